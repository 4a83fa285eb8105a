"""`hikobae group`: sorts records into Works and Expressions, with no instance."""

import argparse
import csv
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from shared.base import text
from shared.base.errors import InputError
from shared.biblio.files.batch import add_file_arguments, read_files, read_options_of, warn
from shared.biblio.grouping.aggregates import in_each_language, texts_of
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.profiles import expression_key
from shared.biblio.grouping.review_files import Labelled, read_decisions, write_review
from shared.biblio.grouping.rules.active import use_rules
from shared.biblio.grouping.rules.rulebook import rules_from
from shared.biblio.records.record import Record


class _Text(NamedTuple):
    id: str
    node: int
    expression: str


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument(
        "--call-numbers", action="store_true", help="take K120.8||51||1 and K120.8||51a||1 for one Work"
    )
    parser.add_argument(
        "--rules",
        type=Path,
        metavar="FILE",
        help="add words and weights, as an instance's grouping.toml does",
    )
    parser.add_argument("--review", type=Path, metavar="FILE", help="write the doubtful pairs here, as CSV")
    parser.add_argument(
        "--decisions",
        type=Path,
        metavar="FILE",
        action="append",
        default=[],
        help="a review file with its answers",
    )


def run(options: argparse.Namespace) -> int:
    if options.review and options.review.resolve() in [
        p.resolve() for p in filter(None, [*options.files, *options.decisions, options.rules])
    ]:
        raise InputError(f"{options.review}: --review would overwrite this input; name another file")
    use_rules(rules_from(options.rules) if options.rules else None)
    decisions = {pair: same for path in options.decisions for pair, same in read_decisions(path).items()}
    grouper = Grouper(call_numbers=options.call_numbers)
    decided: dict[str, int | None] = {name: None for pair in decisions for name in pair}
    labels: dict[int, Labelled] = {}
    texts = []
    for record_id, name, record in _named_texts(
        read_files(options.files, reading=read_options_of(vars(options)))
    ):
        node = grouper.add(record, alone=name in decided)
        for expressed in in_each_language(record):
            texts.append(_Text(record_id, node, sys.intern(expression_key(expressed))))
        if name in decided:
            decided[name] = node
        if options.review and node not in labels:
            labels[node] = (name, " / ".join([record.full_title, *(c.name for c in record.creators[:1])]))
    _apply(decisions, decided, grouper)
    doubts = grouper.group()
    if options.review:
        write_review(options.review, ((labels[one], labels[other], match) for one, other, match in doubts))
    works, expressions = _write(texts, grouper)
    hint = "" if options.review or not doubts else " (--review FILE lists them)"
    warn(f"{works:,} Works, {expressions:,} Expressions, {len(doubts):,} doubtful pairs left apart{hint}")
    return 0


def _named_texts(records: Iterable[Record]) -> Iterator[tuple[str, str, Record]]:
    """Each text with its record's id and its own. A record with no id is known by its URL or its number."""
    for number, record in enumerate(tqdm(records, unit=" records", delay=2, disable=None), 1):
        record_id = record.id or record.url or str(number)
        for position, contained in enumerate(texts_of(record)):
            yield record_id, f"{record_id}#{position}" if position else record_id, contained


def _apply(decisions: dict[tuple[str, str], bool], nodes: dict[str, int | None], grouper: Grouper) -> None:
    for (left, right), same in decisions.items():
        one, other = nodes[left], nodes[right]
        if one is None or other is None:
            warn(f"a decision names {left if one is None else right!r}, and no record has that id")
        else:
            grouper.decide(one, other, same)


def _write(texts: list[_Text], grouper: Grouper) -> tuple[int, int]:
    works: dict[int, int] = {}
    expressions: dict[tuple[int, str], int] = {}
    output = csv.writer(sys.stdout, lineterminator="\n")
    output.writerow(["id", "work", "expression"])
    current, written = "", set[int]()
    for record_id, node, key in texts:
        work = works.setdefault(grouper.work_of(node), len(works) + 1)
        expression = expressions.setdefault((work, key), len(expressions) + 1)
        if record_id != current:
            current, written = record_id, set()
        if expression not in written:
            written.add(expression)
            output.writerow([text.as_spreadsheet_cell(record_id), f"w{work}", f"e{expression}"])
    return len(works), len(expressions)
