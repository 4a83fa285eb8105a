"""The fields that a column of a catalogue can fill, and the headings that stand for each."""

from typing import NamedTuple


class _Field(NamedTuple):
    description: str
    headings: str = ""  # besides its name. Where a table has several, the earlier one is read


_FIELDS = {
    "title": _Field(
        "title",
        "タイトル 書名 標題 本タイトル 題名 作品名 資料名 図書名 book_title titles 本書名 本の名前 本の題名 書籍名 "
        "表題 資料タイトル 書名・巻次 書名・叢書名 タイトル・巻次 書名・副書名 誌名 title_proper main_title full_title "
        "title/subtitle publication_title 書誌名 書籍タイトル 本のタイトル 商品名 書誌情報 書誌事項 書誌データ "
        "資料情報 citation",
    ),
    "subtitle": _Field(
        "subtitle", "副題 副書名 サブタイトル タイトル関連情報 副タイトル 副標題 副題名 remainder_of_title"
    ),
    "title_reading": _Field(
        "reading of the title", "タイトルよみ 書名よみ タイトル読み 書名読み 作品名読み 書名カナ title_kana"
    ),
    "volume": _Field(
        "volume",
        "巻次 巻 巻号 巻数 vol 巻次・部編番号 巻冊次 巻次等 部編番号 volume_number_string volume_number "
        "part_number volume_no monograph_volume enumchron",
    ),
    "issue": _Field("issue, within a volume", "号 号数 号次 issue_number_string issue_number issue_no"),
    "volume_title": _Field(
        "title of the volume",
        "部編名 巻の書名 各巻書名 各巻タイトル 巻書名 多巻タイトル 多巻書名 各巻名 巻タイトル 各巻の書名 各巻のタイトル "
        "巻名 part_title part_name",
    ),
    "uniform_title": _Field(
        "uniform or original title",
        "統一タイトル 原タイトル 原題 原書名 original_title unititle 原著タイトル 原書タイトル",
    ),
    "variant_title": _Field("other title", "別タイトル 別書名 代替タイトル 並列タイトル title_alternative"),
    "creator": _Field(
        "authors, with or without roles",
        "著者 著者名 作者 作者名 作成者 編著者 creators author authors 著編者 著作者 著者・編者 著者標目 著者表示 "
        "責任者 書いた人 編著 著者氏名 primary_author main_author first_author author_name "
        "author_(last,_first) author_l-f personal_author",
    ),
    "creator_reading": _Field("reading of the authors' names"),
    "surname": _Field("author's family name", "著者姓 author_last_name author_surname"),
    "forename": _Field("author's given name", "author_first_name"),
    "role": _Field(
        "role of the person in the column before",
        "役割 役割フラグ 役割表示 著作区分 著者区分 著者役割 著作種別 primary_author_role author_role "
        "secondary_author_roles secondary_author_role",
    ),
    "contributor": _Field(
        "other contributors",
        "寄与者 協力者 contributors additional_authors secondary_author secondary_authors other_authors added_author",
    ),
    "translator": _Field("translators", "訳者 翻訳者 訳者名 translators 訳 翻訳"),
    "illustrator": _Field("illustrators", "画家 絵 画 挿絵 画者 イラスト illustrators"),
    "editor": _Field("editors", "編者 編集者 editors first_editor"),
    "supervisor": _Field("supervisors", "監修 監修者 supervisors"),
    "originator": _Field("authors of the original", "原作 原作者 原著者 原案 original_author"),
    "responsibility": _Field(
        "statement of responsibility", "責任表示 statement_of_responsibility 著者等 著者事項"
    ),
    "language": _Field("language", "言語 本文の言語 言語コード languages lang 本文言語"),
    "original_language": _Field("language of the original", "原文の言語 原言語 original_languages"),
    "content_type": _Field("content type", "表現種別 内容種別"),
    "version": _Field("version of the text", "文字遣い 文字遣い種別 仮名遣い種別 バージョン"),
    "edition": _Field("edition", "版 版表示 版次 版事項 edition_string edition_statement monograph_edition"),
    "series": _Field(
        "series",
        "シリーズ シリーズ名 叢書名 叢書 シリーズタイトル series_title series_original_title "
        "series_name collection_title series_statement",
    ),
    "series_number": _Field(
        "number in the series",
        "シリーズ番号 叢書番号 シリーズ巻次 叢書巻次 シリーズ巻号 叢書巻号 シリーズ巻数 シリーズNo 叢書No シリーズ内番号 "
        "シリーズ名番号 series_volume_number_string series_volume series_no series_index number_in_series "
        "series_position collection_volume",
    ),
    "publisher": _Field(
        "publisher",
        "出版者 出版社 発行者 発行所 出版者名 出版社名 発行元 出版元 版元 publishers publishercode publisher_name "
        "imprint 出版事項 出版・頒布事項 pub_info publication_info publication",
    ),
    "publication_place": _Field("place of publication", "出版地 発行地 place_of_publication place"),
    "date": _Field(
        "date of publication",
        "出版年 出版年月 出版年月日 出版日 発行年 発行年月 発行年月日 発行日 刊行年 日付 year publication_date "
        "刊年 刊行年月 刊行日 出版日付 pub_date date_of_publication year_of_publication year_published "
        "publication_year pub_year date_published published_date publish_date published copyright_date copyright_year "
        "date_monograph_published_print 刊行年月日 発売日 sales_date",
    ),
    "extent": _Field(
        "number of pages",
        "ページ数 頁数 冊数（ページ数・大きさ） 形態 形態事項 大きさ・容量 大きさ、容量等 pages page_count number_of_pages "
        "num_pages physical_description 頁 ページ",
    ),
    "isbn": _Field(
        "ISBN",
        "isbn13 isbn10 isbns ISBNコード 13桁ISBN 10桁ISBN 国際標準図書番号 ISBN・ISSN ean_isbn13 upc_isbn10 print_identifier",
    ),
    "id": _Field("number of no stated kind", "作品ID identifier 識別子 管理番号"),
    "bib_id": _Field(
        "bibliographic number, which copies share",
        "書誌ID 書誌番号 レコードID record_id タイトルコード 書誌コード 書誌No 書誌レコード番号 書誌管理番号 タイトル番号 "
        "manifestation_identifier biblionumber bib_number mms_id",
    ),
    "copy_id": _Field(
        "number or bar code of a copy",
        "資料番号 登録番号 資料コード バーコード 資料ID 資料No 登録No 図書番号 図書ID 図書コード "
        "蔵書番号 蔵書コード 所蔵番号 所蔵ID 受入番号 原簿番号 台帳番号 個別資料ID 資料バーコード "
        "item_identifier item_id barcode item_barcode accession_number",
    ),
    "status": _Field(
        "status, which may say that the copy is weeded",
        "状態 資料状態 所蔵状態 蔵書状態 circulation_status item_status copy_status ステータス 資料状況 所蔵状況 状態区分",
    ),
    "weeded_on": _Field(
        "date on which the copy was weeded", "除籍日 除籍年月日 廃棄日 廃棄年月日 withdrawn_on"
    ),
    "weeded": _Field(
        "flag that says that the copy is weeded",
        "除籍 除籍区分 除籍フラグ 除籍済 廃棄 廃棄フラグ withdrawn withdrawn_status discarded deaccessioned",
    ),
    "hidden": _Field(
        "flag that hides the row from the public",
        "非公開 非表示 OPAC非表示 OPAC非公開 非公開フラグ 非表示フラグ suppress suppressed opac_suppress suppress_in_opac "
        "suppress_from_opac suppress_from_discovery suppressed_from_discovery discovery_suppress hide_in_opac "
        "hide_from_opac shadowed staff_only",
    ),
    "public": _Field(
        "flag without which the row is hidden from the public",
        "公開 公開区分 公開フラグ 公開可否 OPAC表示 OPAC公開 OPAC表示区分 opac_visible display_in_opac show_in_opac "
        "required_role manifestation_required_role item_required_role",
    ),
    "skip": _Field("any value here leaves the row out", "インポート省略"),
    "ncid": _Field("NCID", "NII書誌ID"),
    "ndl": _Field("NDL's bibliographic number", "NDL書誌ID ndl_bib_id 国立国会図書館書誌ID"),
    "jpno": _Field("JP number", "全国書誌番号 JP番号"),
    "lccn": _Field("LCCN"),
    "issn": _Field("ISSN", "国際標準逐次刊行物番号"),
    "url": _Field(
        "URL of the book's record",
        "書誌URL uri permalink manifestation_url 図書カードURL NDLサーチ書誌詳細画面URL 書誌詳細画面URL OPAC_URL",
    ),
    "call_number": _Field(
        "call number",
        "請求記号 請求番号 call_no shelfmark 背ラベル 所在記号 配架記号 "
        "itemcallnumber permanent_call_number local_call_number other_call_number",
    ),
    "branch": _Field(
        "branch or school that holds the copy",
        "所蔵館 所蔵館名 所蔵図書館 所蔵校 所蔵学校 所蔵先 配架館 所在館 館名 図書館名 分館 分館名 学校名 所蔵館コード "
        "branch_name home_branch home_library owning_library owning_branch library library_name sublibrary "
        "holding_branch holding_library current_library branch_code",
    ),
    "location": _Field(
        "place of the copy within its branch",
        "配架場所 排架場所 配置場所 所蔵場所 保管場所 所在場所 配架場所名 配架位置 配架先 配架区分 配架 排架 所在 "
        "置き場所 場所 書架 本棚 棚 配架場所コード shelving_location shelf_location permanent_location home_location "
        "item_location copy_location location_name sublocation shelf location_code",
    ),
    "subject": _Field("subject headings", "件名 主題 subjects 一般件名 個人件名 件名標目 学習件名"),
    # Not 備考 or a bare "note", which staff may keep for themselves.
    "public_note": _Field("note or contents", "注記 一般注記 内容注記 内容細目 contents_note general_note"),
    "class_number": _Field(
        "class number", "分類 分類記号 分類番号 classification 分類コード 書誌分類 class_no"
    ),
    "ndc": _Field("NDC number", "ndc9 ndc10 ndc8 日本十進分類 日本十進分類法"),
    "manifestation_id": _Field("number of the book that holds this text", "体現形ID 底本ID"),
    "manifestation_title": _Field("title of the book that holds this text", "体現形タイトル 底本名 収録書名"),
}
FIELDS = {name: field.description for name, field in _FIELDS.items()}
HEADINGS = {name: field.headings.split() for name, field in _FIELDS.items()}

# Stored books are known by `id`, so the column that gives it must never change: the earliest of these.
ID_HEADINGS = [
    "id",
    "書誌ID",
    "書誌番号",
    "レコードID",
    "作品ID",
    "record_id",
    "bib_id",
    "identifier",
    "識別子",
    "資料番号",
    "登録番号",
    "管理番号",
]
# Any of these may say that a row's copy is not for the public.
ABSENCES = ("status", "weeded_on", "weeded", "hidden", "public")
# Every column of these is read.
GATHERED = {
    "copy_id",
    "isbn",
    "subject",
    "class_number",
    "ndc",
    "variant_title",
    "role",
    "public_note",
    *ABSENCES,
}
# These can have numbered columns: 著者1, 著者2.
NUMBERED = {
    "creator",
    "creator_reading",
    "contributor",
    "translator",
    "illustrator",
    "editor",
    "supervisor",
    "originator",
    "responsibility",
    "series",
    "series_number",
}
