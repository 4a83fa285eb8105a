import pytest

from shared.biblio.records.record import Content, Copy, Credit, Record, Subject


def catp(fields):
    return fields.replace(" | ", "\n").strip() + "\n"


BOOK = catp("""
_DBNAME_=BOOK | ID=BA1234567X | GMD= | <YEAR> | YEAR1=1999 | </YEAR> | TTLL=jpn | TXTL=jpn | ORGL=fre
<VOLG> | VOL=上 : 新装版 | ISBN=4003107632 | XISBN=9780306406157 | </VOLG> | NBN=JP99012345
<TR> | TRD=空き家 : 小説 / アンヌ・ルフェーヴル著 ; 山川花子訳 | TRR=アキヤ : ショウセツ | </TR> | ED=改版
<PUB> | PUBL=川端販売 | PUBF=d | </PUB> | <PUB> | PUBP=東京 | PUBL=水車書房 | PUBDT=1999.5 | </PUB>
<PHYS> | PHYSP=240p | PHYSS=15cm | </PHYS> | <VT> | VTK=OR | VTD=La maison vide | </VT>
<CW> | CWT=あとの祭 | CWA=森田一郎著 | </CW> | NOTE=E=mc2の解説つき
<PTBL> | PTBTR=水車文庫 | PTBNO=赤12 | PTBK=a | </PTBL>
<AL> | AFLG=* | AHDNG=Lefèvre, Anne, 1901-1980 | AID=DA00000011 | </AL>
<AL> | AHDNG=山川, 花子(1950-) | AHDNGR=ヤマカワ, ハナコ | </AL>
<CLS> | CLSK=NDC9 | CLSD=953.7 | </CLS> | <SH> | SHT=BSH | SHD=住居 | SHK=K | </SH>
""")
OTHER = catp("_DBNAME_=BOOK | ID=L0002 | <TR> | TRD=海の色 / 山川花子著 | </TR>")
HOLDINGS = catp("""
_DBNAME_=BHOLD | ID=CC0000000001 | BID=BA1234567X
<HOLD> | CLN=953.7||L | RGTN=0011,0012 | </HOLD> | <HOLD> | RGTN=0013 | </HOLD>
""")


def test_fields(read):
    (record, _), problems = read(BOOK + OTHER + HOLDINGS)
    assert problems == []
    assert Record.from_stored(record.as_stored()) == Record(
        "空き家 : 小説",
        id="BA1234567X",
        bib_id="BA1234567X",
        copy_ids=["0011", "0012", "0013"],
        call_number="953.7||L",
        copies=[Copy("0011", call_number="953.7||L"), Copy("0012", call_number="953.7||L"), Copy("0013")],
        url="https://ci.nii.ac.jp/ncid/BA1234567X",
        other_urls=["https://id.ndl.go.jp/jpno/99012345"],
        title_reading="アキヤ : ショウセツ",
        uniform_title="La maison vide",
        volume="上",
        responsibility="アンヌ・ルフェーヴル著 ; 山川花子訳",
        creators=[
            Credit("Lefèvre, Anne", "author", uri="https://ci.nii.ac.jp/author/DA00000011", dates="1901-1980")
        ],
        contributors=[Credit("山川, 花子", "translator", "ヤマカワ, ハナコ", dates="1950-")],
        languages=["jpn"],
        original_language="fre",
        content_type="text",
        edition="改版",
        publisher="水車書房",
        publication_place="東京",
        date="1999-05",
        extent="240p",
        series=["水車文庫 ; 赤12"],
        notes=["E=mc2の解説つき"],
        isbns=["9784003107638"],
        identifiers={"ncid": "BA1234567X", "jpno": "99012345"},
        subjects=[Subject("953.7", "ndc9"), Subject("住居", "bsh")],
        contents=[Content("あとの祭", [Credit("森田一郎", "author")])],
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "euc_jp", "utf-16"])
@pytest.mark.parametrize(
    "wrapped", ["{}", "{}\n", "<RECORD>\n{}</RECORD>\n", "--NACSIS-CATP--\n{}--NACSIS-CATP--\n", "【】\n{}"]
)
def test_whatever_stands_between_records(read, wrapped, encoding):
    saved = "".join(wrapped.format(OTHER.replace("L0002", number)) for number in "123")
    records, problems = read(saved.replace("\n", "\r\n").encode(encoding))
    assert ([(record.id, record.title) for record in records], problems) == (
        [(n, "海の色") for n in "123"],
        [],
    )


def test_a_record_of_several_volumes_is_no_one_of_them(read):
    [record], _ = read(BOOK + catp("<VOLG> | VOL=下 | ISBN=0306406152 | </VOLG>"))
    assert (record.volume, len(record.isbns)) == ("", 2)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (catp("_DBNAME_=NAME | ID=DA00000011 | <HDNG> | HDNGD=山川, 花子 | </HDNG>"), "an authority record"),
        (HOLDINGS, "holdings record of BA1234567X, which is not in this file"),
        (catp("_DBNAME_=BOOK | ID=L1"), "no title"),
        (catp("_DBNAME_=BOOK | NOTE=" + "x" * 1_100_000), "longer than"),
        ("a stray line\n", "no CATP field"),
    ],
    ids=range(5),
)
def test_what_is_no_book_is_named_and_the_rest_are_read(read, bad, cause):
    records, [problem] = read(OTHER + bad + OTHER)
    assert len(records) == 2
    assert "line 6" in problem
    assert cause in problem


def test_a_file_that_was_cut_short_says_so(read):
    records, [problem] = read(OTHER + OTHER[: OTHER.index("の色")])
    assert (len(records), "ends in the middle" in problem) == (1, True)


def test_a_holdings_record_says_where_its_copies_stand(read):
    held = catp("_DBNAME_=BHOLD | BID=L0002 | LIBABL=若葉大 | LOC=図 | <HOLD> | CLN=913 | RGTN=7 | </HOLD>")
    [record], _ = read(OTHER + held)
    assert record.copies == [Copy("7", "若葉大", "図", "913")]
