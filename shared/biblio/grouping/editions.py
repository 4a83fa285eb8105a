"""Words inside a title that speak of the edition or the series, and not of the Work. They work on plain text."""

import re

_KINDS = (
    "新装|改訂|増補|増訂|新訂|補訂|全訂|[三四五]訂|改装|改|新|復刻|覆刻|文庫|新書|愛蔵|普及|決定|完全|特装|豪華|限定|縮刷|軽装|"
    r"ワイド|大型|小型|ミニ|大判|大活字|拡大|点字|携帯|電子|電子書籍|オンデマンド|新編集|新編輯|最新|完訳|新訳|再|重|初|原書|(?:\w{0,4}?\d+周年)?記念|第?\d+"
)
_JAPANESE = (
    rf"(?:{_KINDS}){{1,4}}[版板]|(?:新装|改訂|増補|増訂|新訂|補訂){{1,3}}|[完新全改対]訳注?|(?:現代語|口語)訳"
    "|大型(?:絵本|えほん|本)|ビッグブック|大活字本|ボードブック|電子(?:書籍|資料)"
)
_SERIES_WORDS = (
    "文庫|新書|叢書|選書|双書|ブックス|クラシックス|"
    "ライブラリー?|コミックス|ノベル[スズ]|本シリーズ|(?<=\\w{4})傑作集"
)
_JAPANESE_SERIES = rf"[^()\[\]]{{0,20}}(?:{_SERIES_WORDS})(?:[ ;][^()\[\]]{{0,14}})?"
_WESTERN = (
    r"(?:(?:an? |the )?(?:(?:\d+(?:st|nd|rd|th|e|d)|first|second|third|fourth|fifth|new|revised|rev\.|enlarged"
    r"|illustrated|annotated|anniversary|deluxe|special|collector'?s|definitive|unabridged|abridged|kindle"
    r"|expanded|updated|paperback|library|movie tie-in|large[ -](?:print|type)|nouvelle|and),? ){1,4}(?:edition|ed\.?)"
    r"|large[ -](?:print|type)|unabridged|e-?book|paperback|hardcover|board book|big book|gros caracteres|grossdruck)"
)
_WESTERN_SERIES = r"[\w' ]{1,30} (?:classics|library|paperbacks|editions)(?:[ ;,]+(?:no\. ?)?\d+)?"
_SET_APART = re.compile(
    rf"[(\[【〔〈<](?:{_JAPANESE}|{_JAPANESE_SERIES}|{_WESTERN}|{_WESTERN_SERIES})[)\]】〕〉>]"
    rf"|(?<![^ /:・])(?:{_JAPANESE})(?:[ /・]+(?!:)|$)"
    r"|(?<=\w) [^ :/]{2,10}(?:文庫|新書)$"
    rf"|[:;,.-] {_WESTERN}\.?$"
)
_MAY_HAVE_ONE = re.compile(
    r"[(\[【〔〈<版板訳訂装補本]|ほん|ブック|文庫|新書|電子|ed\.?$|edition|large|unabr|book|paperback|hardcover|gros"
)
# These also begin titles that are about them, so a title is compared both with and without.
_OF_OLD_BOOKS = "[新重再改増補校訂精翻][編撰刊刻訂正補校注註鐫板]|定本|点註|頭書|首書|[^ /]{2}[新再]刻"
_JOINED = re.compile(
    rf"^(?:(?:{_JAPANESE}|{_OF_OLD_BOOKS})[ /・]?){{1,3}}(?![のとをにはがで])(?=\w\w)|(?<=\w\w)(?:{_KINDS}){{1,4}}版$"
)
_MAY_BE_JOINED = re.compile("[版板訳訂装補本編撰刊刻正校注註鐫書]")
_REVISED = re.compile(r"\b(rev|abridged|enl|expanded|augm|abreg)|改訂|増補|増訂|新訂|補訂|全訂|抄")


def without_edition_words(title: str) -> str:
    """`こころ` for `こころ 改版` and `こころ(新潮文庫)`."""
    if not _MAY_HAVE_ONE.search(title):
        return title
    return _SET_APART.sub(" ", title).strip(" :/") or title


def without_joined_words(title: str) -> str:
    """`緋文字` for `完訳緋文字`."""
    return _JOINED.sub("", title) if _MAY_BE_JOINED.search(title) else title


def is_revision(edition: str) -> bool:
    """A revised or abridged edition has a text of its own. A reprint has not."""
    return _REVISED.search(edition) is not None


def revision_in(title: str) -> str:
    found = (
        (match[0].strip(" :;,.-/・()[]【】〔〕〈〉<>") for match in _SET_APART.finditer(title))
        if _MAY_HAVE_ONE.search(title)
        else ()
    )
    return next(filter(is_revision, found), "")
