import json

import pytest

from shared.biblio.records.record import Credit, Record, Subject


def person(number, name, *roles):
    return {"SequenceNumber": number, "ContributorRole": list(roles), "PersonName": {"content": name}}


BOOK = {
    "onix": {
        "DescriptiveDetail": {
            "TitleDetail": {
                "TitleElement": {
                    "TitleText": {"content": "空き家", "collationkey": "アキヤ"},
                    "Subtitle": {"content": "小説"},
                }
            },
            "Collection": {
                "TitleDetail": {"TitleElement": [{"TitleText": {"content": "水車文庫"}, "PartNumber": "12"}]}
            },
            "Contributor": [person("2", "山川 花子", "B06"), person("1", "アンヌ・ロワ", "A01")],
            "Language": [{"LanguageRole": "01", "LanguageCode": "jpn"}],
            "Extent": [{"ExtentValue": "240"}],
        },
    },
    "hanmoto": {"genshomei": "La maison vide", "ndccode": "953"},
    "summary": {
        "isbn": "9784003107638",
        "title": "空き家",
        "volume": "12",
        "publisher": "水車書房",
        "pubdate": "19990520",
        "author": "アンヌ・ロワ／著 山川花子／翻訳",
    },
}


def test_fields(read):
    [record], [problem] = read(json.dumps([None, BOOK]))
    assert problem.startswith("export.dat, record 1 at line 1: it is null")
    assert Record.from_stored(record.as_stored()) == Record(
        "空き家 : 小説",
        id="9784003107638",
        title_reading="アキヤ",
        uniform_title="La maison vide",
        responsibility="アンヌ・ロワ／著 ; 山川花子／翻訳",
        creators=[Credit("アンヌ・ロワ", "author")],
        contributors=[Credit("山川 花子", "translator")],
        languages=["jpn"],
        publisher="水車書房",
        date="1999-05-20",
        extent="240p",
        series=["水車文庫 ; 12"],
        isbns=["9784003107638"],
        subjects=[Subject("953", "ndc")],
    )


def test_a_summary_alone_will_do(read):
    [record], _ = read(json.dumps({"summary": BOOK["summary"]}))
    assert (record.title, record.volume) == ("空き家", "12")
    assert (record.creators, record.contributors) == (
        [Credit("アンヌ・ロワ", "author")],
        [Credit("山川花子", "translator")],
    )


def test_headings_from_ndl_give_their_dates_apart(read):
    book = {"onix": {"DescriptiveDetail": {"Contributor": [person("1", "山川, 花子, 1950-")]}}}
    [record], _ = read(json.dumps([book | {"summary": {"title": "海の色", "author": "山川,花子,1950-"}}]))
    assert record.creators == [Credit("山川, 花子", dates="1950-")]


def test_an_answer_that_knows_no_book(read):
    records, problems = read("[null, null]")
    assert (records, len(problems)) == ([], 2)


@pytest.mark.parametrize(
    ("names", "kept"),
    [
        (["Carle, Eric", "カール, エリック"], 1),
        (["Rowling,J.K", "ローリングJ.K."], 1),
        (["Saint-Exupéry,Antoinede", "サン=テグジュペリ"], 1),
        (["トーベ・ヤンソン", "Jansson, Tove"], 1),
        (["Boswell,Dustin", "Foucher,Trevor", "ダスティン・ボズウェル", "トレバー・フーシェ"], 2),
        (["Lindgren, Astrid", "アストリッド・リンドグレーン"], 1),
        (["Christie, Agatha", "アガサ・クリスティー"], 1),
        (["Shakespeare, William", "ウィリアム・シェイクスピア"], 1),
        (["山川 花子", "やまかわ はなこ"], 1),
        (["村上 春樹", "Haruki Murakami"], 1),
        (["Reed, Jo", "ヨシタケ シンスケ", "山川 花子"], 3),
        (["Reed, Jo", "アン・フォックス"], 2),
    ],
)
def test_one_person_in_two_scripts_is_one_credit(read, names, kept):
    people = [person(str(number), name, "A01") for number, name in enumerate(names)]
    listed = {"onix": {"DescriptiveDetail": {"Contributor": people}}, "summary": {"title": "本"}}
    [record], _ = read(json.dumps(listed))
    assert [credit.name for credit in record.creators] == names[:kept]
