import pytest

from tests.support.peer_catalogue import peer_book, publish
from tests.we_system.imports.catalogues import book, work
from tests.we_system.lists.samples import BOOKS, HEADER, isbn, marks
from we_system.federation.services import peer_catalogues

FOX, WINTER, SHOPS = "きつねの郵便屋さん", "灯台守の冬", "消える商店街 : 町はなぜ変わるのか"
FOREST, LOG = "銀の森の物語", "海賊船の航海日誌 2"
CASES = {
    "title and author": (f"{FOX},山川 花子", "held", FOX),
    "title in another spelling": ("キツネの郵便屋さん,山川花子", "held", FOX),
    "title and publisher": ("雪,,青葉社", "held", "雪"),
    "telling title alone": (FOX, "held", FOX),
    "short title alone": ("雪", "doubtful", "雪"),
    "title of two Works": ("昆虫観察入門", "doubtful", "昆虫観察入門"),
    "title of two Works, with a publisher": ("昆虫観察入門,,港書房", "held", "昆虫観察入門"),
    "title and another publisher": (f"{FOX},,岬出版", "doubtful", FOX),
    "title and an edition that is not ours": (f"{FOX} 第15版", "doubtful", FOX),
    "title by someone else": ("雪,南野夏男", "not-held", None),
    "surname only": (f"{FOX},山川", "doubtful", FOX),
    "only the artist": (f"{FOX},森田一郎", "held", FOX),
    "no subtitle": ("消える商店街,町田良平,港書房,2014", "held", SHOPS),
    "another book by the author": ("たぬきの郵便屋さん,山川花子,青葉社", "not-held", None),
    "a collection named after it": (f"{FOX} : 他九篇 : 童話集,山川花子", "doubtful", FOX),
    "another publisher": (f"{FOX},山川花子,岬出版", "other-edition", FOX),
    "another year": (f"{FOX},山川花子,青葉社,2020", "other-edition", FOX),
    "another artist": (f"{FOX},山川花子作 ; 林次郎絵", "other-edition", FOX),
    "its translator": (f"{WINTER},エマ・リード著 ; 海野広訳", "held", WINTER),
    "another translator": (f"{WINTER},エマ・リード著 ; 岸辺歩訳", "other-edition", WINTER),
    "a revision": (f"{FOX} 改訂版,山川花子,青葉社", "other-edition", FOX),
    "ISBN and title": (f"{FOX},,,,{isbn(1)}", "held", FOX),
    "ISBN alone": (f",,,,{isbn(2)}", "held", WINTER),
    "unknown ISBN alone": (f",,,,{isbn(99)}", "not-held", None),
    "another ISBN": (f"{FOX},山川花子,,,{isbn(99)}", "other-edition", FOX),
    "an ISBN where our book has none": (f"雪,北村冬子,青葉社,,{isbn(99)}", "other-edition", "雪"),
    "ISBN of another title": (f"星の図鑑,,,,{isbn(1)}", "doubtful", FOX),
    "ISBN of another held title": (f"{WINTER},エマ・リード,,,{isbn(1)}", "other-edition", WINTER),
    "ISBN reused for a translation": (
        f"{WINTER},エマ・リード著 ; 岸辺歩訳,,,{isbn(2)}",
        "other-edition",
        WINTER,
    ),
    "a volume": (f"{FOREST}(下),森山緑", "held", f"{FOREST} 下"),
    "a volume that is lacking": (f"{FOREST} 中,森山緑", "not-held", None),
    "a volume by its ISBN": (f"{FOREST},,,,{isbn(6)}", "held", f"{FOREST} 下"),
    "a whole": (f"{FOREST},森山緑", "held", FOREST),
    "a whole with its first year": (f"{FOREST},森山緑,青葉社,2005", "held", FOREST),
    "a whole from another publisher": (f"{FOREST},森山緑,岬出版", "other-edition", FOREST),
    "both volumes": (f"{FOREST} 上・下,森山緑", "held", FOREST),
    "all volumes": (f"{FOREST}（全2巻）,森山緑", "held", FOREST),
    "more volumes than are held": (f"{FOREST} 全三巻,森山緑", "doubtful", FOREST),
    "several volumes, where one book is held": (f"{WINTER} 全3巻,エマ・リード", "doubtful", WINTER),
    "both halves of a book in one volume": (f"{WINTER}(上)(下),エマ・リード", "other-edition", WINTER),
    "title and publisher, with another ISBN": (f"{WINTER},,港書房,,{isbn(99)}", "other-edition", WINTER),
    "a count that is no number": ("星の図鑑 全十百巻", "not-held", None),
    "title alone, with no subtitle": ("消える商店街", "doubtful", SHOPS),
    "a whole of which one volume is held": ("海賊船の航海日誌,波多野渡", "doubtful", LOG),
    "another volume": ("海賊船の航海日誌 3,波多野渡", "not-held", None),
    "half of a book in one volume": (f"{WINTER} 上,エマ・リード", "other-edition", WINTER),
    "what may be a sequel": (f"{WINTER} 2,エマ・リード", "doubtful", WINTER),
}


@pytest.fixture
def shelves(export):
    export(*BOOKS, header=HEADER)


def test_each_kind_of_row_alone_and_among_the_others(shelves, tmp_path):
    expected = {name: case[1:] for name, case in CASES.items()}
    assert {name: marks(tmp_path, case[0])[0] for name, case in CASES.items()} == expected
    assert dict(zip(CASES, marks(tmp_path, *(case[0] for case in CASES.values())), strict=True)) == expected


def test_a_work_with_no_book_left_is_not_held(shelves, catalogue, tmp_path):
    catalogue.edit(work(FOX).url, note="Ask for a new copy")
    catalogue.delete(book("1").url)
    catalogue.work("星の図鑑", creators=["天野光"])
    assert marks(tmp_path, f"{FOX},山川花子", f",,,,{isbn(1)}", "星の図鑑,天野光") == [("not-held", None)] * 3


def test_a_set_that_has_lost_a_volume_is_doubtful(shelves, catalogue, tmp_path):
    catalogue.delete(book("6").url)
    assert marks(tmp_path, f"{FOREST},森山緑", f"{FOREST} 上,森山緑", f"{FOREST} 下,森山緑") == [
        ("doubtful", FOREST),
        ("held", f"{FOREST} 上"),
        ("not-held", None),
    ]


def test_a_long_set_with_a_gap(export, tmp_path):
    export(*(f"{n},海賊船の航海日誌 {n},波多野渡著,港書房,2010," for n in range(1, 91) if n != 40))
    rows = (f"海賊船の航海日誌{each},波多野渡" for each in (" 第77巻", " 40", "", " 1-3", " 39-41"))
    assert [holding for holding, _title in marks(tmp_path, *rows)] == [
        "held",
        "not-held",
        "doubtful",
        "held",
        "doubtful",
    ]


def test_a_volume_inside_an_omnibus(export, tmp_path):
    export("1,海賊船の航海日誌 1-3,波多野渡著,港書房,2010,")
    found = marks(tmp_path, "海賊船の航海日誌 2,波多野渡", "海賊船の航海日誌 4,波多野渡")
    assert found == [("other-edition", "海賊船の航海日誌 1-3"), ("not-held", None)]


def test_a_story_in_an_anthology(load, tmp_path):
    load("1,ごん狐,新美 南吉,jpn,B1,南吉の森の童話集", "2,手袋を買いに,新美 南吉,jpn,B1,南吉の森の童話集")
    assert marks(
        tmp_path, "ごんぎつね,新美南吉", "てぶくろを買いに,新美南吉", "南吉の森の童話集,新美南吉"
    ) == [
        ("held", "ごん狐"),
        ("held", "手袋を買いに"),
        ("doubtful", "ごん狐"),
    ]


def test_an_isbn_that_two_works_have(export, tmp_path):
    export(f"1,星の図鑑,天野光著,港書房,1990,{isbn(1)}", f"2,川の魚,水野清著,港書房,2010,{isbn(1)}")
    assert marks(tmp_path, f",,,,{isbn(1)}", f"川の魚,,,,{isbn(1)}") == [
        ("doubtful", "星の図鑑"),
        ("held", "川の魚"),
    ]


def test_what_we_lack_is_looked_for_at_the_peers(shelves, linked, tmp_path):
    peer, code = linked("peer"), "9784000000994"
    stars, moon, _fox, _empty = publish(
        peer,
        ("星の図鑑", "星野次郎", peer_book("星の図鑑", code, creator="星野次郎")),
        ("月夜の散歩道", "森田太郎", peer_book("月夜の散歩道", creator="森田太郎", publisher="文庫社")),
        (FOX, "", peer_book(FOX)),
        ("本のない作品", "森田太郎"),
    )
    peer_catalogues.keep_a_copy(peer.link)
    rows = [
        FOX,
        f",,,,{code}",
        f"別の本,,,,{code}",
        "月夜の散歩道,森田 太郎,青葉社",
        "月夜の散歩道,谷口みどり",
        "本のない作品,森田太郎",
    ]
    assert marks(tmp_path, *rows) == [
        ("held", FOX),
        ("at-peer", stars),
        ("not-held", None),
        ("at-peer", moon),
        ("not-held", None),
        ("not-held", None),
    ]
