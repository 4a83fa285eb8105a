"""However a file is damaged, it gives records or an InputError, and the records can be grouped and stored."""

import gzip
import json
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from shared.base.errors import InputError
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.records.record import Record
from tests.shared.biblio.hubs import replies
from tests.shared.biblio.readers import test_catp, test_openbd
from tests.shared.biblio.readers.test_marc import TRANSLATION
from tests.shared.biblio.readers.test_marc_syntaxes import UNIMARC
from tests.shared.biblio.samples import MARC_SYNTAXES, binary_marc, collection, workbook, xml_marc, zipped
from tests.shared.biblio.tables.test_tables import CLEAN

SAMPLES = {
    "csv": CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "xlsx": workbook(["title"], ["One"]),
    "marc": binary_marc(*TRANSLATION) * 2,
    "marc-8": binary_marc("245 00$aM\xe8unchen \x1b$1!0d\x1b(B", encoding="latin-1"),
    "marcxml": collection(xml_marc(*TRANSLATION)).encode(),
    **{name: MARC_SYNTAXES[name](TRANSLATION).encode() for name in ("Aleph", "dump", "mrk", "JSON lines")},
    "unimarc": binary_marc(*UNIMARC),
    "catp": (test_catp.BOOK + test_catp.HOLDINGS).encode(),
    "openbd": json.dumps([test_openbd.BOOK]).encode(),
    **{name: getattr(replies, name).encode() for name in ("CINII_BOOK", "NDL_RECORD", "LOC_RECORD")},
    "zip": zipped({"books.csv": CLEAN}),
    "gzip": gzip.compress(CLEAN.encode()),
}
REPLIES = ["cinii-books/12.xml", "cinii-research/07.xml", "ndl-search/17.xml", "loc-sru/03.xml"]
EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 9), st.binary(max_size=3)), min_size=1, max_size=3
)
TEXT = st.text(st.sampled_from("aAiv19２十〇元上巻の著訳 　.,:;=/()[]-?\"'$²İ\x00"), max_size=12)
JSON = st.recursive(
    st.none() | st.integers() | TEXT,
    lambda values: (
        st.lists(values, max_size=2) | st.dictionaries(st.sampled_from(["key", "name", "docs"]), values)
    ),
    max_leaves=4,
)
quick = settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])


def check(read, content):
    grouper = Grouper(call_numbers=True)
    with suppress(InputError):
        for record in read(content)[0]:
            stored = json.loads(json.dumps(record.as_stored(), ensure_ascii=False).encode())
            assert Record.from_stored(stored).title == record.title != ""
            for text in texts_of(record):
                grouper.add(text)
    grouper.group()


def damaged(content, edits):
    for position, length, inserted in edits:
        at = position % len(content)
        content = content[:at] + inserted + content[at + length :]
    return content


@pytest.mark.parametrize("name", SAMPLES)
@quick
@given(edits=EDITS)
def test_damaged_files(read, name, edits):
    check(read, damaged(SAMPLES[name], edits))


@pytest.mark.parametrize("name", REPLIES)
@quick
@given(edits=EDITS)
def test_damaged_replies(read, shared_data, name, edits):
    check(read, damaged((shared_data / "hubs" / name).read_bytes(), edits))


@quick
@given(rows=st.lists(st.lists(TEXT, min_size=9, max_size=9), max_size=4))
def test_odd_cells(read, rows):
    header = [
        "title",
        "creator",
        "responsibility",
        "date",
        "isbn",
        "language",
        "volume",
        "call_number",
        "原題",
    ]
    check(read, "\n".join("\t".join(row) for row in [header, *rows]))


@quick
@given(
    st.lists(
        st.tuples(st.sampled_from(["100", "700", "245", "240", "505", "260", "880", "010"]), TEXT), max_size=6
    )
)
def test_odd_marc_fields(read, fields):
    check(read, binary_marc(*(f"{tag} 12$a{value}" for tag, value in fields), "245 00$aTitle"))


@quick
@given(
    st.dictionaries(st.sampled_from(["authors", "docs", "entries", "identifiers", "subjects", "works"]), JSON)
)
def test_odd_json(read, values):
    check(read, json.dumps({"key": "/books/OL1M", "title": "Title", **values}))
    check(read, json.dumps(values))
