import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.biblio.grouping import grouper as grouper_module
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.profiles import expression_key, profile_of
from shared.biblio.records.record import Content, Credit, Record


def book(title, creator="Fox, Alice", **fields):
    return Record(title, creators=[Credit(creator)] if creator else [], **fields)


def verdict(one, other, **options):
    grouper = Grouper(**options)
    nodes = [grouper.add(book(text) if isinstance(text, str) else text) for text in (one, other)]
    doubts = grouper.group()
    return "same" if len(set(map(grouper.work_of, nodes))) == 1 else "doubtful" if doubts else "apart"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("The empty house", "Empty house (The)"),
        ("The empty house", "The empty house; or, A winter's lodging"),
        ("Salt & stone, a novel", "Salt and stone"),
        ("The colour of the harbour", "The colour of the harbor"),
        ("Essays : book II", "Essays. Volume 2"),
        ("萬國の思ひ出", "万国の思い出"),
        ("海の色 : 船乗りの記", "海の色"),
        ("Maison vide = The empty house", "The empty house"),
        ("The empty house", book("Das leere Haus", uniform_title="Empty house")),
        ("The empty house", book("空き家", variant_titles=["The empty house"])),
        ("The empty house", book("The empty house", content_type="spoken word")),
        ("こぎつね", book("子狐", title_reading="コギツネ")),
        ("Rain", book("Rain", "Alice M. Fox")),
        ("Rain", book("Rain", "Fox, A. (Alice), 1901-1980")),
        (book("雨", "宮澤, 賢治"), book("雨", "宮沢 賢治")),
        (book("雨", "フォックス アリス"), book("雨", "アリス・フォックス")),
        (book("The song of the fox", ""), book("Song of the fox", "Anonymous")),
        (book("Rain", isbns=["9784003107638"]), book("Rain", "", isbns=["9784003107638"])),
        (book("Rain", identifiers={"work": "w"}), book("Pluie", identifiers={"work": "w"})),
    ],
)
def test_one_work(one, other):
    assert verdict(one, other) == verdict(other, one) == "same"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Essays : book I", "Essays : book II"),
        ("Essays", "Essays. Second series"),
        ("The empty house", "The empty house 2"),
        ("Annual survey : 1990", "Annual survey : 1991"),
        ("The lost heir", "The lost heiress"),
        ("The cat", "The hat"),
        ("Poet", "Poets"),
        ("Algebra", "Algebra : teacher's guide"),
        ("Rain", "Rain, and other stories"),
        ("海の色", "続海の色"),
        ("海の色 上", "海の色 下"),
        ("海の色（一）", "海の色（二）"),
        ("捕物帳 01 雨", "捕物帳 02 雨"),
        ("時評 春の小説", "時評 秋の小説"),
        ("無題", "無題"),
        ("雨の庭", "雨の庭 序"),
        ("雨の庭", Record("雨の庭", creators=[Credit("Fox, Alice"), Credit("Dunn, Cyril", "adapter")])),
        ("Rain", book("Rain", "Dunn, Cyril")),
        ("Rain", book("Rain", content_type="moving image")),
        (book("Maths", volume="Shapes"), book("Maths", volume="Sets")),
        (book("Annual report", ""), book("Annual report", "")),
        (book("Rain", uniform_title="Poems"), book("Snow", uniform_title="Poems")),
        (book("Rain", isbns=["9784003107638"]), book("Snow", isbns=["9784003107638"])),
    ],
)
def test_two_works(one, other):
    assert verdict(one, other) == verdict(other, one) == "apart"


@pytest.mark.parametrize(
    "other",
    [
        book("雨の庭 ある夏の記録"),
        book("雨の庭", ""),
        book("雨の庭", "Fox, Bernard"),
        book("雨の庭", "フォックス"),
    ],
)
def test_left_to_a_cataloguer(other):
    assert verdict("雨の庭", other) == "doubtful"


def test_the_call_number_rule_is_an_option():
    first = book("修身書", call_number="K120.8||51||1")
    assert verdict(first, book("修身教本", call_number="K120.8||51a||1")) == "apart"
    assert verdict(first, book("修身教本", call_number="K120.8||51a||1"), call_numbers=True) == "same"
    assert verdict(first, book("修身書", call_number="K120.8||52||1"), call_numbers=True) == "doubtful"


def test_two_texts_of_one_title_in_one_book_are_two_works():
    in_book = {"manifestation_id": "B1", "manifestation_title": "詩集"}
    assert verdict(book("雲", id="1", **in_book), book("雲", id="2", **in_book)) == "doubtful"
    assert verdict(book("雲", id="1", **in_book), book("雲", id="2", version="旧字", **in_book)) == "same"


@pytest.mark.parametrize(
    "texts",
    [
        [book("Rain", "Fox, Alice"), book("Rain", "Fox, A."), book("Rain", "Fox, Arthur")],
        [book("Saga : the north"), book("Saga"), book("Saga : the return home")],
    ],
)
def test_a_vague_record_does_not_bridge_two_works(texts):
    grouper = Grouper()
    first, _, last = map(grouper.add, texts)
    assert grouper.group()
    assert grouper.work_of(first) != grouper.work_of(last)


def test_a_name_with_no_dates_does_not_bridge_two_namesakes():
    grouper = Grouper()
    credits = [Credit("Fox, Alice", dates=dates) for dates in ("1801-1870", "", "1960-")]
    first, _, last = (grouper.add(Record("Rain", creators=[credit])) for credit in credits)
    grouper.group()
    assert grouper.work_of(first) != grouper.work_of(last)


@pytest.mark.parametrize(("other_authors", "is_one"), [(0, True), (3, False)])
def test_a_title_that_many_authors_use_says_little(other_authors, is_one):
    grouper = Grouper()
    pair = [grouper.add(book("Spring tides", "", publisher=name)) for name in ("Heron", "")]
    for name in ["Dunn, Cyril", "Moss, Ida", "Reed, Jo"][:other_authors]:
        grouper.add(book("Spring tides", name))
    grouper.group()
    assert (len(set(map(grouper.work_of, pair))) == 1) is is_one


@pytest.mark.parametrize(("titles_with_its_words", "is_one"), [(0, True), (60, False)])
def test_rare_words_make_up_for_a_missing_creator(titles_with_its_words, is_one):
    title, grouper = "Lantern keepers beyond northern marshes", Grouper()
    pair = [grouper.add(book(title, creator)) for creator in ("Fox, Alice", "")]
    for number in range(titles_with_its_words):
        grouper.add(book(f"{number} northern lantern marshes", "Dunn, Cyril"))
    grouper.group()
    assert (len(set(map(grouper.work_of, pair))) == 1) is is_one


@given(st.text(max_size=30), st.text(max_size=12), st.text(max_size=30))
def test_any_text_can_be_grouped(title, creator, statement):
    assert verdict(book(f"雨{title}", creator, responsibility=statement), book(f"雨{statement}", "Anon")) in (
        "same",
        "doubtful",
        "apart",
    )


@pytest.mark.parametrize(("translators", "is_asked"), [(["南田明"], True), (["南田明", "北野修"], False)])
def test_two_titles_of_one_translator_are_two_works(translators, is_asked):
    grouper = Grouper()
    for title, name in [*(("丘の上のテオ", name) for name in translators), ("テオの青春", "北野修")]:
        grouper.add(book(title, "アン・リー", contributors=[Credit(name, "translator")]))
    assert bool(grouper.group()) is is_asked


def test_existing_works_take_texts_and_are_never_merged():
    grouper = Grouper()
    first, second = (grouper.add_existing(profile_of(book("Rain"))) for _ in range(2))
    text = grouper.add(book("The rain"))
    grouper.group()
    assert [grouper.work_of(node) for node in (first, second, text)] == [first, second, first]


def test_an_anthology_holds_its_works_and_a_textbook_not_its_chapters():
    chapters = [Content("Rain", is_work=False), Content("Snow", is_work=False)]
    assert [text.title for text in texts_of(book("Weather", contents=chapters))] == ["Weather"]
    assert [text.title for text in texts_of(book("Six tales", contents=chapters))] == [
        "Six tales",
        "Rain",
        "Snow",
    ]
    assert [text.title for text in texts_of(book("雨 他三篇"))] == ["雨 他三篇", "雨"]


def test_what_makes_an_expression():
    differences = [
        {},
        {"languages": ["fre"]},
        {"version": "旧字旧仮名"},
        {"edition": "2nd rev. ed."},
        {"content_type": "spoken word"},
        {"contributors": [Credit("Reed, Jo", "translator")]},
    ]
    assert len({expression_key(book("Rain", **fields)) for fields in differences}) == len(differences)
    reprint = book("Rain", edition="Reprint", content_type="text", contributors=[Credit("Bo", "illustrator")])
    assert expression_key(reprint) == expression_key(book("Rain"))


def test_comparisons_grow_linearly_for_a_prolific_author(monkeypatch):
    compared = []
    real = grouper_module.compare
    monkeypatch.setattr(
        grouper_module, "compare", lambda *pair, **how: compared.append(1) or real(*pair, **how)
    )
    grouper = Grouper()
    for number in range(400):
        grouper.add(book(f"Adventures : episode of the {number:b}".replace("0", "x").replace("1", "yz")))
    grouper.group()
    assert 0 < len(compared) < 400 * 30


@given(st.permutations(["Rain", "The rain", "Rain : a novel", "Rain 2", "Snow", "Snow; or, Winter", "Hail"]))
def test_the_order_of_the_records_does_not_matter(titles):
    grouper = Grouper()
    nodes = {title: grouper.add(book(title)) for title in titles}
    grouper.group()
    works = [grouper.work_of(nodes[title]) for title in sorted(titles)]
    assert [works.index(work) for work in works] == [0, 1, 2, 1, 4, 4, 1]
