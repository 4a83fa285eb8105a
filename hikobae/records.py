"""`hikobae records`: shows how files are read, as one JSON object a line."""

import argparse
import json
from dataclasses import asdict
from typing import Any

from shared.records.batch import add_file_arguments, read_files, reading_of
from shared.records.record import Record


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)


def run(options: argparse.Namespace) -> int:
    for record in read_files(options.files, reading=reading_of(vars(options))):
        print(json.dumps(_shown(record), ensure_ascii=False))
    return 0


def _shown(record: Record) -> dict[str, Any]:
    """Names and subjects as plain strings, with their details under keys of their own."""
    always = {
        "id": record.id,
        "url": record.url,
        "title": record.title,
        "creators": [credit.name for credit in record.creators],
        "contributors": [credit.name for credit in record.contributors],
        "publisher": record.publisher,
        "date": record.date,
        "isbns": record.isbns,
        "languages": record.languages,
        "subjects": list(dict.fromkeys(subject.term for subject in record.subjects)),
    }
    details = {
        **{name: value for name, value in record.as_stored().items() if name not in always},
        "credits": [asdict(credit) for credit in record.creators + record.contributors],
        "subject_details": [asdict(subject) for subject in record.subjects],
    }
    return always | {name: value for name, value in details.items() if value}
