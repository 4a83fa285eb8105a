import pytest

from shared.biblio.tables.catalogue_table import SAMPLE_ROWS


@pytest.fixture
def column(read):
    def of(header, cells):
        records, problems = read(f"書名\t{header}\n" + "".join(f"本\t{cell}\n" for cell in cells.split()))
        shown = (
            [subject.term for subject in one.subjects]
            + one.isbns
            + [one.id, one.date, one.volume, one.call_number]
            for one in records
        )
        return " ".join("".join(values) or "-" for values in shown), problems

    return of


@pytest.mark.parametrize(
    ("header", "cells", "values", "remarks"),
    [
        ("NDC", "7.6", "007.6", ["7.6 is read as 007.6"]),
        (
            "NDC",
            "10 913.6 7.6 2 19.9",
            "010 913.6 007.6 002 019.9",
            ["10 is read as 010", "first of 2", "2 is read"],
        ),
        ("分類", "91 48 10", "91 48 10", []),
        ("分類", "91 48 7", "91 48 7", ["it stands for 07"]),
        ("NDC", "913.6 410 10", "913.6 410 10", ["it stands for 010"]),
        ("NDC", "913.6 007 10", "913.6 007 10", []),
        ("NDC", "913.0 913,6", "913 913.6", ["913,6 is read as 913.6"]),
        ("分類", "91 " * 10 + "91.3", "91 " * 10 + "91.3", ["91.3 is kept"]),
        ("請求記号", "913.6 410 7.6", "913.6 410 007.6", ["007.6"]),
        ("請求記号", "1.2 1.3", "1.2 1.3", []),
        ("ISBN", "306406152 306406152.0", "9780306406157 9780306406157", ["first of 2"]),
        ("ISBN", "306406153", "-", ["not a valid ISBN"]),
        ("ISBN", "9.784003107638E+12 9784003107638.0", "9784003107638 9784003107638", []),
        ("ISBN", "9.78E+12 9.78E+12 9.784E+12", "- - -", ["first of 3"]),
        ("ISBN", "9784000000000", "-", ["rounded"]),  # its check digit happens to be right
        ("資料番号", "12.0 13.0", "12 13", ["12.0 is read as 12"]),
        ("資料番号", "12.0 12.1", "12.0 12.1", []),
        ("資料番号", "999 1,000 12,345,678", "999 1000 12345678", ["1,000 is read as 1000"]),
        ("資料番号", "1.23457E+12", "-", ["rounded"]),
        ("出版年", "39504 39505 1967.0", "2008-02-26 2008-02-27 1967", ["number for a day"]),
        ("出版年", "May-67", "1967-05", ["century"]),
        ("出版年", "1967.05 1967.1", "1967-05 1967-10", ["October"]),
        ("出版年", "1967.5 1967.1 1967.10", "1967-05 1967-01 1967-10", []),
        ("出版年", "1967.5 " * 10 + "1967.1", "1967-05 " * 10 + "1967", ["only its year"]),
        ("出版年", "1905/5/20 1905/6/11 1905/7/2", "1967 1989 2010", ["each year as a day"]),
        ("出版年", "1905/5/20 1989", "1905-05-20 1989", []),
        ("出版年", "明7-10 明45-大2 昭和42-5 明13.8序", "1874-1877 1912-1913 1967-05 1880-08", []),
        ("巻次", "1月2日 2-Jan 3 4.0", "1-2 1-2 3 4", ["first of 2"]),
        ("巻次", "2024/1/2", "2024/1/2", ["is kept"]),
        ("巻次", "1月2日 " * 10, " ".join(["1月2日"] * 10), []),
        ("巻次", "#N/A", "-", ["error"]),
    ],
)
def test_what_a_spreadsheet_did_is_mended_or_told_once(column, header, cells, values, remarks):
    found, problems = column(header, cells)
    assert found == values
    assert len(problems) == len(remarks)
    assert all(remark in problem for remark, problem in zip(remarks, problems, strict=True))


def test_the_whole_column_is_evidence(column):
    assert column("NDC", "10 " + "913 " * SAMPLE_ROWS + "7.6")[0].startswith("010 ")
