"""The marks by which library systems hide a record or take a copy away."""

import pytest

from tests.shared.biblio.samples import binary_marc


@pytest.mark.parametrize(
    "fields",
    [
        ["942   $cBK$n1"],
        ["STA   $aSUPPRESSED"],
        ["999 ff$iabc$t1"],
        ["907   $a.b12345678", "998   $es"],
        ["990   $a非公開"],
    ],
)
def test_a_hidden_record(read, fields):
    records, [problem] = read(binary_marc("245 00$aLedger", *fields))
    assert (records, problem.rpartition(": ")[2]) == ([], "it is marked as hidden from the public")


@pytest.mark.parametrize(
    ("gone", "kept"),
    [
        ("952   $02$p1", "952   $00$p2"),
        ("876   $p1$jWithdrawn", "876   $p2$jOn shelf"),
        ("852   $p1$xhidden", "852   $p2$xvisible"),
        ("945   $i1$on$y.i12345678", "945   $i2$o-$y.i12345679"),
        ("999   $i1$kDISCARD$lSTACKS", "999   $i2$lSTACKS"),
    ],
)
def test_a_copy_that_is_gone(read, gone, kept):
    [record], _ = read(binary_marc("245 00$aLedger", gone, kept))
    assert (record.copy_ids, record.gone_copy_ids) == (["2"], ["1"])
    records, [problem] = read(binary_marc("245 00$aLedger", gone))
    assert (records, "all its copies" in problem) == ([], True)


def test_a_holdings_record_may_have_the_last_copy(read):
    book = binary_marc("001 B1", "245 00$aLedger", "876   $p1$jwithdrawn")
    [record], _ = read(book + binary_marc("004 B1", "852   $h913$p2", kind="x"))
    assert (record.copy_ids, record.gone_copy_ids, record.call_number) == (["2"], ["1"], "913")


def test_what_hides_nothing(read):
    [record], problems = read(binary_marc("245 00$aHidden", "942   $n0", "970   $l1$tHidden", "999   $c1$d1"))
    assert (record.title, problems) == ("Hidden", [])
