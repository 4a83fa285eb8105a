"""Series, volumes and originals, which MARC 21 states in several places."""

import pytest

from tests.shared.biblio.samples import binary_marc


@pytest.fixture
def record(read):
    def of(*fields, **leader):
        [found], _ = read(binary_marc("245 10$aFox tales.", *fields, **leader))
        return found

    return of


@pytest.mark.parametrize(
    ("field", "series"),
    [
        ("490 0 $aMill books$v12", "Mill books ; 12"),
        ("830  0$aMill books.$pRiver series ;$vno. 3.", "Mill books. River series ; no. 3"),
        ("830  0$aMill books.$nSeries B,$pRivers$v3", "Mill books. Series B, Rivers ; 3"),
        ("490 1 $aMill books ;$v12.$aRivers ;$v3", "Mill books ; 12. Rivers ; 3"),
        ("800 1 $aFox, Al.$tMill books.$pRivers ;$v3.", "Mill books. Rivers ; 3"),
    ],
)
def test_series(record, field, series):
    assert record(field).series == [series]


@pytest.mark.parametrize(
    ("fields", "volume"),
    [
        (["020   $a0306406152 (v. 2 : pbk.)", "020   $a9780306410031 (set)"], "v. 2"),
        (["020   $a0306406152$q(上巻)"], "上巻"),
        (["020   $a0306406152$q(v. 1)", "020   $a9780306410031$q(v. 2)"], ""),
        (["020   $a0306406152$q(v. 1)", "300   $a3 v."], ""),
        (["020   $a0306406152$q(v. 7)", "490 0 $aMill books ;$v7"], ""),
        (["020   $a0306406152 (pbk.)"], ""),
    ],
)
def test_a_volume_that_only_the_isbn_names(record, fields, volume):
    assert record(*fields).volume == volume


@pytest.mark.parametrize(
    ("field", "original"),
    [
        ("700 12$iTranslation of (work):$aRey, Ines.$tCuentos del zorro.", "Cuentos del zorro"),
        ("730 0 $iÜbersetzung von:$aFuchsmärchen.", "Fuchsmärchen"),
        ("765 0 $aRey, Ines.$sCuentos del zorro", "Cuentos del zorro"),
        ("500   $aOriginally published as: The red tail. London : Mill Press, 1950.", "The red tail"),
        ("500   $aFirst published in 1950 under the title The red tail.", "The red tail"),
        ('500   $aPublished in the U.K. as "The red tail" in 1950.', "The red tail"),
        ("500   $a「赤い尾」(青葉社 1990年刊)の改題", "赤い尾"),
        ("500   $a「赤い尾」と「白い尾」の改題・合本", ""),
        ("500   $aOriginally published as a serial in Mill Monthly.", ""),
        ("500   $aOriginally published: London : Mill Press, 1950.", ""),
    ],
)
def test_the_original(record, field, original):
    found = record(field)
    assert (found.uniform_title, found.contents, found.creators) == (original, [], [])


@pytest.mark.parametrize(
    ("field", "content_type"),
    [
        ("300   $a1 online resource (xii, 406 pages)", "text"),
        ("655  4$aElectronic books.", "text"),
        ("300   $a1 computer optical disc", "computer program"),
    ],
)
def test_an_e_book_is_text(record, field, content_type):
    assert record(field, kind="m").content_type == content_type


@pytest.mark.parametrize(
    ("stated", "publisher"),
    [
        ("[Mill Press],", "Mill Press"),
        ("Mill Press],", "Mill Press"),
        ("[for] Mill [Press],", "[for] Mill [Press]"),
    ],
)
def test_brackets_stay_paired(record, stated, publisher):
    assert record(f"260   $b{stated}").publisher == publisher
