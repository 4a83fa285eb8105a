"""Dialects of MARC: their habits where they are read, and their names where they are not."""

import pytest

from shared.base.errors import InputError
from tests.shared.biblio.samples import binary_marc


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("### 00123nM2.01200024      h\n001 123\n331 Die stille Stadt\n", "MAB2"),
        ("003@ $0123456789\n021A $aDie stille Stadt\n", "PICA"),
        ("001 00 *a 12345678\n245 00 *a Den stille by\n", "danMARC2"),
        ("001 123\n245.10:0/0$aTide tables\n", "UKMARC"),
        ("*** DOCUMENT BOUNDARY ***\nFORM=MARC\n.245. 10|aTide tables\n", "SirsiDynix flat ASCII"),
        ("080A01 12345678\n251A01 海の色\n270B01 青葉社\n", "TRC MARC"),
        ("001\t123\n100\t1\ta\tFox, Al\n245\t10\ta\tTide tables\n", "looks like MARC"),
    ],
)
def test_one_that_is_not_read_is_refused_by_name(read, text, name):
    with pytest.raises(InputError, match=name):
        read(text)


def test_a_table_whose_rows_begin_with_class_numbers_is_no_marc(read):
    records, _ = read("分類,書名\n007,情報\n245,アフリカ\n331,経済\n")
    assert [record.title for record in records] == ["情報", "アフリカ", "経済"]


@pytest.mark.parametrize(
    ("agency", "number", "uri"),
    [
        ("JTNDL", "00123456", "http://id.ndl.go.jp/auth/ndlna/00123456"),
        ("DLC", "n  79012345", "http://id.loc.gov/authorities/names/n79012345"),
        ("OCoLC", "00123456", ""),
    ],
)
def test_a_bare_authority_number_is_the_agencys_own(read, agency, number, uri):
    [record], _ = read(binary_marc(f"003 {agency}", "245 00$a海の色", f"700 1 $a山川, 花子$0{number}"))
    assert record.creators[0].uri == uri


@pytest.mark.parametrize(
    ("stated", "number"),
    [
        ("ocm123\\", "ocm123"),
        ("\\\\\\85012345\\", "85012345"),
        ("sn\\85012345", "sn 85012345"),
        ("A{bsol}1", "A\\1"),
        ("IT\\ICCU\\CFI\\001", "IT\\ICCU\\CFI\\001"),
    ],
)
def test_a_backslash_in_the_number_of_a_mrk_record(read, stated, number):
    [record], _ = read(f"=LDR  00000nam\\a2200000\\a\\4500\n=001  {stated}\n=245  00$aTides\n")
    assert record.id == number


def test_aleph_sequential_with_almas_numbers(read):
    numbers = ["990001234560203941", "990001234570203941"]
    records, _ = read("".join(f"{n} LDR   L 00000nam^a22\n{n} 24500 L $$aTides\n" for n in numbers))
    assert [(record.id, record.title) for record in records] == [(number, "Tides") for number in numbers]
