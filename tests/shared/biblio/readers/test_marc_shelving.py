import pytest

from shared.biblio.records.record import Copy
from tests.shared.biblio.samples import binary_marc


@pytest.mark.parametrize(
    ("fields", "copies"),
    [
        (["852   $aCity$bEast$cChildren$kR$h913$iミ$p１"], [("1", "East", "Children", "R 913 ミ")]),
        (
            ["852   $aEast$h913", "852   $aWest$cStacks"],
            [("", "East", "", "913"), ("", "West", "Stacks", "")],
        ),
        (
            ["952   $aEAST$bWEST$cJUV$o913$p1", "952   $bWEST$p2"],
            [("1", "EAST", "JUV", "913"), ("2", "WEST", "", "")],
        ),
        (["952   $aEAST$yBK", "952   $aEAST$yBK"], [("", "EAST", "", "")] * 2),
        (["090   $a913$bミ", "952   $aEAST$p1"], [("1", "EAST", "", "913 ミ")]),
        (["949   $aBH81$i1$lSTACKS$mMAIN"], [("1", "MAIN", "STACKS", "BH81")]),
        (["945   $a904.7 You$i1$l3cwan", "945   $aReloaded in 2003"], [("1", "", "3cwan", "904.7 You")]),
        (["952   $aChecked by the second shift"], []),
        (
            ["852   $bEast$cOpen$h913", "876   $p1", "876   $p2$lDisplay"],
            [("1", "East", "Open", "913"), ("2", "East", "Display", "913")],
        ),
        (
            ["852   $81$bEast", "852   $82$bWest", "876   $82.1$p1", "876   $81.1$p2"],
            [("1", "West", "", ""), ("2", "East", "", "")],
        ),
        (
            ["852   $bEAST$h913", "852   $bWEST", "952   $aEAST$p1"],
            [("", "WEST", "", ""), ("1", "EAST", "", "913")],
        ),
        (["952   $01$aEAST$p1", "952   $aWEST$p2"], [("2", "WEST", "", "")]),
        (["852   $bEast$xhidden", "852   $bWest"], [("", "West", "", "")]),
    ],
)
def test_where_each_copy_stands(read, fields, copies):
    [record], problems = read(binary_marc("245 00$aLedger", *fields))
    assert (record.copies, problems) == (copies, [])


def test_each_holdings_record_places_its_own_copies(read):
    book = binary_marc("001 B1", "245 00$aLedger", "852   $bEast")
    east = binary_marc("004 B1", "852   $bEast$h913", "876   $p1", "876   $p2$jwithdrawn", kind="x")
    west = binary_marc("004 B1", "852   $bWest$cStacks$hB913", kind="x")
    hidden = binary_marc("004 B1", "852   $bOffice$p3", "942   $n1", kind="x")
    [record], _ = read(book + east + west + hidden)
    assert record.copies == [Copy("1", "East", "", "913"), Copy("", "West", "Stacks", "B913")]


def test_mods_says_the_same(read):
    [record], _ = (
        read("""<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Ledger</title></titleInfo>
        <location><physicalLocation>East</physicalLocation><holdingSimple><copyInformation>
        <subLocation>Open</subLocation><shelfLocator>913</shelfLocator><itemIdentifier>1</itemIdentifier>
        </copyInformation></holdingSimple></location></mods>""")
    )
    assert record.copies == [Copy("1", "East", "Open", "913")]
