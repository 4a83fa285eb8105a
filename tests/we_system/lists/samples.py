"""A small catalogue of made-up books, and ways to check rows against it."""

import io

import openpyxl
from stdnum import ean

from shared.biblio.records.read_options import ReadOptions
from we_system.catalogue.models import Work
from we_system.lists.services.checking import check_list
from we_system.lists.services.reading import read_list


def isbn(number):
    start = f"978400{number:06}"
    return start + ean.calc_check_digit(start)


HEADER = "資料番号,書名,著者名,出版者,出版年,ISBN,請求記号"
BOOKS = [
    f"1,きつねの郵便屋さん,山川花子作 ; 森田一郎絵,青葉社,1994,{isbn(1)},913-ヤ",
    f"2,灯台守の冬,エマ・リード著 ; 海野広訳,港書房,2001,{isbn(2)},933-リ",
    "3,雪,北村冬子著,青葉社,1960,,451-キ",
    f"4,消える商店街 : 町はなぜ変わるのか,町田良平著,港書房,2014,{isbn(4)},672-マ",
    f"5,銀の森の物語 上,森山緑著,青葉社,2005,{isbn(5)},913-モ-1",
    f"6,銀の森の物語 下,森山緑著,青葉社,2006,{isbn(6)},913-モ-2",
    f"7,海賊船の航海日誌 2,波多野渡著,港書房,2010,{isbn(7)},913-ハ-2",
    "8,昆虫観察入門,虫明太郎著,青葉社,1980,,486-ム",
    "9,昆虫観察入門,草野葉子著,港書房,1999,,486-ク",
]


def marks(tmp_path, *rows, header="書名,著者,出版社,出版年,ISBN"):
    """Gives each row's holding, with the title of its Work."""
    (path := tmp_path / "list.csv").write_text("\n".join([header, *rows]))
    found = check_list(read_list(path, ReadOptions()))
    return [
        (each.holding, each.peer_url or (each.work_id and Work.objects.get(pk=each.work_id).title))
        for each in found
    ]


def sheet_of(response):
    assert response.status_code == 200, response.content.decode()
    return openpyxl.load_workbook(io.BytesIO(response.content)).active
