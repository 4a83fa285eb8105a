import gzip
import tempfile

import pytest

from shared.base.errors import InputError, TooLarge
from shared.biblio.records import limits
from tests.shared.biblio.samples import binary_marc, collection, mrk, workbook, xml_marc, zipped

TABLE = "書名,著者名\n海の色,山川花子\n"
FIELD = "245 00$a海の色"
FILES = {
    "csv": TABLE.encode("cp932"),
    "xlsx": workbook(["書名"], ["海の色"]),
    "marc": binary_marc(FIELD),
    "xml": collection(xml_marc(FIELD)).encode(),
    "mrk": mrk([FIELD]).encode(),
}
PACKINGS = {
    "gzip": gzip.compress,
    "zip": lambda content: zipped({"folder/books": content}),
    "gzip in zip": lambda content: zipped({"books.gz": gzip.compress(content)}),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("packing", PACKINGS)
def test_any_format_is_read_inside_an_archive(read, name, packing):
    records, problems = read(PACKINGS[packing](FILES[name]))
    assert ([record.title for record in records], problems) == (["海の色"], [])


@pytest.mark.parametrize("encoding", ["cp932", "utf-8"])
def test_a_place_names_the_member(read, encoding):
    [record], _ = read(zipped({"蔵書一覧表.csv": TABLE}, encoding))
    assert record.place == "export.dat, 蔵書一覧表.csv, line 2"


def test_what_is_no_catalogue_is_passed_over_with_a_word(read):
    others = {
        "__MACOSX/._a.csv": b"\0\5\26\7",
        "README.txt": "Title\nHow to use these files\n",
        "notes.txt": "Exported on Monday\n",
        "guide": b"%PDF-1.4",
        "empty": b"",
        "codes.xlsx": workbook(["code", "meaning"], ["1", "on loan"]),
    }
    records, problems = read(zipped({"a.csv": TABLE, "b.mrc": FILES["marc"], **others}))
    assert len(records) == 2
    assert sorted(problem.split(":")[0] for problem in problems) == sorted(
        f"export.dat, {name}" for name in others
    )
    assert all("passed over" in problem for problem in problems)


def with_password(content):
    at = content.index(b"PK\x01\x02") + 8
    return content[:at] + b"\x01" + content[at + 1 :]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({}), "holds no catalogue"),
        (zipped({"readme.txt": "Nothing"}), "holds no catalogue"),
        (zipped({"a.csv": "one,two\n1,2\n"}), "a.csv: no header row"),
        (zipped({"a.csv": TABLE, "b.csv": "title\nCafé noir\n".encode("cp1252")}), "--encoding"),
        (zipped({"a.csv": TABLE, "b.csv": "書名,書名\n海,山\n"}), "two columns"),
        (zipped({"a.csv": TABLE})[:-30], "cut short"),
        (gzip.compress(TABLE.encode())[:-12], "cut short"),
        (with_password(zipped({"a.csv": TABLE})), "password"),
        (gzip.compress(gzip.compress(gzip.compress(TABLE.encode()))), "nested"),
        (b"7z\xbc\xaf\x27\x1c", "other than zip or gzip"),
    ],
    ids=range(10),
)
def test_refusals(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("packing", PACKINGS)
def test_a_bomb_is_refused_and_leaves_nothing(read, packing, monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", limits.MEGABYTE)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(TooLarge, match="unpacks to more than 1 MB"):
        read(PACKINGS[packing](b"title\n" + b"a" * 3 * limits.MEGABYTE))
    assert [path.name for path in tmp_path.iterdir()] == ["export.dat"]


def test_too_many_members_are_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MEMBERS", 2)
    with pytest.raises(TooLarge, match="more than 2 files"):
        read(zipped(dict.fromkeys("abc", TABLE)))


def test_a_member_cannot_be_written_outside_its_folder(read, tmp_path):
    [record], _ = read(zipped({f"../..{tmp_path}/escaped.csv": TABLE}))
    assert record.title == "海の色"
    assert not (tmp_path / "escaped.csv").exists()
