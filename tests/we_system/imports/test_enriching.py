import csv
import io
import re

import openpyxl
import pymarc
import pytest

from shared.base.errors import InputError
from tests.shared.biblio.samples import MARC_SYNTAXES, binary_marc, collection, workbook, xml_marc, zipped
from tests.we_system.imports.catalogues import command, work

RECORDS = [
    ["001 A1", "100 1 $a宮沢, 賢治", "245 10$a銀河鉄道の夜", "260   $b岩波書店", "852   $h913"],
    ["001 A2", "100 1 $a新美, 南吉", "245 10$aごん狐", "758   $1http://www.wikidata.org/entity/Q1"],
]
TABLE = '資料番号,書名,著者名,備考\r\n1,銀河鉄道の夜,宮沢賢治,"髙い棚\r\n二段目"\r\n\r\n2,ごん狐,新美南吉\r\n'


@pytest.fixture
def enrich(db, tmp_path, capsysbinary):
    """Gives what was written. Its `warnings` are those of the last run."""

    def run(name, content, *options, imported=True):
        (tmp_path / name).write_bytes(content)
        if imported:
            command("import", tmp_path / name, *options)
        capsysbinary.readouterr()
        command("enrich", tmp_path / name, *options)
        written, warnings = capsysbinary.readouterr()
        run.warnings = warnings.decode()
        return written

    return run


def urls():
    return [work("銀河鉄道の夜").url, work("ごん狐").url]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
@pytest.mark.parametrize("delimiter", [",", "\t"])
def test_a_table_keeps_its_bytes_and_gains_a_column(enrich, encoding, delimiter):
    written = enrich("export.csv", TABLE.replace(",", delimiter).encode(encoding))
    first, second = urls()
    expected = TABLE.replace("備考", "備考,work_url").replace('目"', f'目",{first}')
    assert written == expected.replace("南吉", f"南吉,,{second}").replace(",", delimiter).encode(encoding)
    assert enrich("again.csv", written, imported=False) == written


def test_a_workbook_gains_a_column(enrich):
    rows = [["蔵書一覧"], ["資料番号", "書名"], ["001", "銀河鉄道の夜"], ["002", "ごん狐"]]
    written = enrich("export.xlsx", workbook(*rows))
    cells = list(openpyxl.load_workbook(io.BytesIO(written)).active.values)
    assert cells[1:] == [(*row, url) for row, url in zip(rows[1:], ["work_url", *urls()], strict=True)]


def test_binary_marc_gains_758_and_keeps_the_rest(enrich):
    given = b"".join(binary_marc(*fields) for fields in RECORDS)
    written = enrich("export.mrc", given)
    records = list(pymarc.MARCReader(written))
    assert [field.tag for field in records[0]] == ["001", "100", "245", "260", "758", "852"]
    ours = [record.get_fields("758")[-1] for record in records]
    assert [field["1"] for field in ours] == urls()
    for record, field in zip(records, ours, strict=True):
        record.remove_field(field)
    assert b"".join(record.as_marc() for record in records) == given
    assert enrich("again.mrc", written, imported=False) == written


@pytest.mark.parametrize("syntax", ["XML", *MARC_SYNTAXES])
def test_marc_as_text_gains_758_and_keeps_the_rest(enrich, syntax):
    spell = MARC_SYNTAXES.get(syntax, lambda *records: collection(*(xml_marc(*each) for each in records)))
    given = spell(*RECORDS)
    written = enrich("export.txt", given.encode()).decode()
    ours = re.escape(urls()[0].removesuffix(str(work("銀河鉄道の夜").pk))) + r"\d+"
    assert re.findall(ours, written) == urls()
    if syntax == "XML":
        field = rf'<m:datafield tag="758" ind1=" " ind2=" "><m:subfield code="1">{ours}</m:subfield></m:datafield>'
    elif syntax.startswith("JSON"):
        item = rf'\{{"758": \{{"ind1": " ", "ind2": " ", "subfields": \[\{{"1": "{ours}"\}}\]\}}\}}'
        field = f"{item}, |, {item}"
    else:
        field = rf".*758.*1 ?{ours}\n"
    assert re.sub(field, "", written) == given
    assert enrich("again.txt", written.encode(), imported=False).decode() == written


def urls_in(written):
    return [row["work_url"] for row in csv.DictReader(io.StringIO(written.decode()))]


def test_a_volume_and_an_anthology_get_their_own_works(enrich):
    volumes = "資料番号,書名,巻次,著者名\n1,次郎物語,上,下村湖人\n2,次郎物語,下,下村湖人\n"
    first, second = urls_in(enrich("volumes.csv", volumes.encode()))
    assert len({first, second, work("次郎物語").url} - {""}) == 3
    anthology = binary_marc(
        "001 B1", "100 1 $a新美, 南吉", "245 10$a童話集", "505 00$tごん狐 --$t手袋を買いに"
    )
    (record,) = pymarc.MARCReader(enrich("anthology.mrc", anthology))
    assert record["758"]["1"] == work("童話集").url


def test_a_book_of_two_stories_gets_its_own_work_and_not_a_storys(enrich):
    written = enrich(
        "export.csv",
        "資料番号,書名,著者名\n1,たけくらべ,樋口一葉\n2,にごりえ ; たけくらべ,樋口一葉\n".encode(),
    )
    assert urls_in(written) == [work("たけくらべ").url, work("にごりえ ; たけくらべ").url]


def test_a_merged_work_gives_way_to_its_survivor(enrich, catalogue):
    enrich("export.csv", TABLE.encode())
    survivor, merged = urls()
    catalogue.merge(merged, survivor)
    assert urls_in(enrich("export.csv", TABLE.encode(), imported=False)) == [survivor, survivor]


def test_a_record_that_was_never_imported_is_kept_and_named(enrich):
    enrich("export.csv", TABLE.encode())
    written = enrich("export.csv", f"{TABLE}3,風の又三郎,宮沢賢治,\r\n".encode(), imported=False)
    assert urls_in(written) == [*urls(), ""]
    assert "line 6: its book is not in the catalogue" in enrich.warnings


def test_two_sources_may_use_the_same_numbers(enrich):
    for source, title in (("main", "銀河鉄道の夜"), ("branch", "ごん狐")):
        written = enrich("export.csv", f"資料番号,書名\n1,{title}\n".encode(), f"--source={source}")
        assert urls_in(written) == [work(title).url]
    with pytest.raises(InputError, match="'main', 'branch'"):
        enrich("export.csv", TABLE.encode(), imported=False)


def test_an_archive_is_refused(enrich):
    with pytest.raises(InputError, match="Unpack it"):
        enrich("export.zip", zipped({"export.csv": TABLE}), imported=False)


def test_a_table_with_no_header_gains_a_cell_in_every_row(enrich):
    content = "銀河鉄道の夜,宮沢賢治\nごん狐,新美南吉\n".encode()
    written = enrich("list.csv", content, "--no-header", "--column=#1=title", "--column=#2=creator")
    assert [row[2] for row in csv.reader(io.StringIO(written.decode()))] == urls()
    assert enrich("list.csv", content, imported=False) == written
