"""Records from a catalogue kept as a table."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from shared import vocabulary
from shared.errors import InputError
from shared.hubs.urls import canonical_url, identifier_urls
from shared.records import dates, values
from shared.records.reading import Reading
from shared.records.record import Credit, Record
from shared.records.responsibility import assign_credits, named_credit
from shared.records.tables import Row, read_table

_HEADINGS = {
    "title": "タイトル 書名 標題 本タイトル 題名 作品名 資料名 図書名 book_title titles",
    "id": "書誌ID 書誌番号 レコードID 作品ID record_id bib_id identifier 識別子 資料番号 登録番号 管理番号",
    "creator": "著者 著者名 作者 作者名 作成者 編著者 creators author authors",
    "contributor": "寄与者 協力者 contributors",
    "translator": "訳者 翻訳者 訳者名 translators",
    "responsibility": "責任表示 statement_of_responsibility",
    "title_reading": "タイトルよみ 書名よみ タイトル読み 書名読み 作品名読み 書名かな よみ 読み",
    "subtitle": "副題 副書名 サブタイトル タイトル関連情報",
    "uniform_title": "統一タイトル 原タイトル 原題 原書名 original_title",
    "volume": "巻次 巻 巻号 巻数 vol",
    "language": "言語 本文の言語 言語コード languages lang",
    "original_language": "原文の言語 原言語",
    "content_type": "表現種別 内容種別",
    "version": "文字遣い 文字遣い種別 バージョン",
    "edition": "版 版表示 版次",
    "series": "シリーズ シリーズ名 叢書名",
    "publisher": "出版者 出版社 発行者 発行所 出版者名 出版社名",
    "date": "出版年 出版年月 出版年月日 出版日 発行年 発行年月 発行年月日 発行日 刊行年 日付 year "
    "publication_date",
    "isbn": "isbn13 isbn10 isbns ISBNコード",
    "ncid": "NII書誌ID",
    "ndl": "NDL書誌ID ndl_bib_id 国立国会図書館書誌ID",
    "jpno": "全国書誌番号 JP番号",
    "lccn": "",
    "call_number": "請求記号 請求番号 call_no shelfmark",
    "subject": "件名 主題 subjects",
    "class_number": "分類 分類記号 分類番号 classification",
    "ndc": "ndc9 ndc10 ndc8",
    "url": "書誌URL uri permalink manifestation_url",
    "manifestation_id": "体現形ID 底本ID",
    "manifestation_title": "体現形タイトル 底本名 収録書名",
}
COLUMNS = {name: headings.split() for name, headings in _HEADINGS.items()}
_AS_WRITTEN = (
    *("title_reading", "uniform_title", "volume", "responsibility", "version"),
    *("edition", "publisher", "manifestation_title"),
)
_CODES = ("id", "call_number", "manifestation_id")
_SEPARATOR = re.compile("[;；]")


def read_catalogue_table(path: Path, on_problem: Callable[[str], None], reading: Reading) -> Iterator[Record]:
    for row in read_table(path, COLUMNS, ["title"], on_problem, encoding=reading.encoding):
        try:
            yield _record(row, on_problem)
        except InputError as error:
            on_problem(f"{row.place}: {error}")


def _record(row: Row, on_problem: Callable[[str], None]) -> Record:
    cells = row.cells
    record = Record(cells.get("title", ""), place=row.place)
    for name, value in cells.items():
        if name in _AS_WRITTEN:
            setattr(record, name, value)
        elif name in _CODES:
            setattr(record, name, values.narrow(value))
        elif name in ("ncid", "ndl", "jpno", "lccn"):
            record.identifiers[name] = values.narrow(value)
        elif name in ("subject", "class_number", "ndc"):
            record.subjects += [values.subject(term, "ndc" * (name == "ndc")) for term in _several(value)]
    if record.title and "subtitle" in cells:
        record.title += f" : {cells['subtitle']}"
    record.series = _several(cells.get("series", ""))
    _read_credits(record, cells)
    urls = [canonical_url(values.narrow(cells["url"]))] if "url" in cells else []
    if urls or record.identifiers:
        record.url, *record.other_urls = values.distinct(urls + identifier_urls(record.identifiers)) or [""]
    for warning in _read_controlled_values(record, cells):
        on_problem(f"{row.place}: {warning}; the rest of the record is kept")
    return record


def _several(cell: str) -> list[str]:
    return [name for part in _SEPARATOR.split(cell) if (name := part.strip())] if cell else []


def _read_credits(record: Record, cells: dict[str, str]) -> None:
    for credit in map(named_credit, _several(cells.get("creator", ""))):
        contributes = credit.role in vocabulary.EXPRESSION_ROLES and credit.role != "editor"
        (record.contributors if contributes else record.creators).append(credit)
        if credit.role == "editor":
            credit.role = "compiler"
    if not record.creators and not record.contributors and record.responsibility:
        assign_credits(record, [])
    record.contributors += map(named_credit, _several(cells.get("contributor", "")))
    for name in _several(cells.get("translator", "")):
        record.contributors.append(Credit(named_credit(name).name, "translator"))


def _read_controlled_values(record: Record, cells: dict[str, str]) -> Iterator[str]:
    """Yields what could not be understood."""
    if value := cells.get("isbn"):
        record.isbns = values.isbns(value)
        if "E+" in value.upper():
            yield f"a spreadsheet has rounded the ISBN to {value}. Format the column as text"
        elif not record.isbns:
            yield f"{value!r} is not a valid ISBN"
    if value := cells.get("language"):
        record.languages = values.languages(value)
        if not record.languages and not values.is_no_language(value):
            yield f"{value!r} is not a known language"
    if value := cells.get("original_language"):
        record.original_language = "".join(values.languages(value)[:1])
    if value := cells.get("content_type"):
        record.content_type = vocabulary.content_type(value) or ""
        if not record.content_type:
            yield f"{value!r} is not a known content type"
    if value := cells.get("date"):
        record.date = dates.iso_date(value)
        if dates.is_ambiguous(value):
            yield f"day and month cannot be told apart in {value!r}, so only its year is read"
