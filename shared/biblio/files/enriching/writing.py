from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.files.archives import unpacked
from shared.biblio.files.enriching import marc, tables
from shared.biblio.files.formats import TABLE, WORKBOOK, format_of
from shared.biblio.readers import iso2709, marc_json, marc_text, xml_files
from shared.biblio.readers.entries import Head, OnProblem
from shared.biblio.records.read_options import ReadOptions

# It is given a URL for the `place` of each record that has one.
Writer = Callable[[Mapping[str, str]], Iterator[bytes]]


def writer_of(path: Path, reading: ReadOptions, on_problem: OnProblem) -> Writer:
    try:
        is_an_archive = next(iter(unpacked(path, on_problem)), None) != path
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error
    if is_an_archive:
        raise InputError(
            phrase("%(file)s: this is an archive. Unpack it, and enrich each file", file=path.name)
        )
    found = format_of(path)
    if found in (TABLE, WORKBOOK):
        write = tables.text_with_urls if found is TABLE else tables.workbook_with_urls
        return lambda urls: write(path, reading, urls)
    if found.read is iso2709.read:
        return lambda urls: marc.binary_with_urls(path, urls, on_problem)
    if found.read is marc_text.read:
        return lambda urls: marc.text_with_urls(path, reading, urls)
    if found.read is marc_json.read:
        return lambda urls: marc.json_with_urls(path, urls)
    if found.read is xml_files.read and "datafield" in Head.of(path).text:
        return lambda urls: marc.xml_with_urls(path, urls)
    raise InputError(
        phrase(
            "%(file)s: a Work's URL can be added only to a table, or to MARC. "
            "`export --format csv` lists the URLs for any catalogue",
            file=path.name,
        )
    )
