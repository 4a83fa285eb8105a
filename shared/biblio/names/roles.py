"""The words and codes by which catalogues say what a person did."""

import re
from functools import lru_cache

from shared.base import text

# The author of what others have made a version of. It stands in a Credit only until the credits are sorted.
ORIGINATOR = "originator"

_JAPANESE = {  # with the Chinese and Korean words that Japanese catalogues transcribe
    ORIGINATOR: "原作 原作者 原著 原著者 原案 げんさく げんあん",
    "author": "著 著者 作 作者 文 編著者 編著 著作 執筆 執筆者 述 口述 講述 口授 講 講演 談 撰 撰述 詩 作詞 詞 文章 遺稿 "
    "さく ぶん ちょ ことば おはなし 编著 지음 저",
    "compiler": "編纂 篇纂 撰集 選 選者 自選 纂 纂修 纂輯 輯 編輯 集",
    "composer": "作曲 曲 音楽",
    "artist": "漫画 まんが マンガ 作画 劇画",
    "director": "監督",
    "adapter": "脚色 脚本 翻案 再話 さいわ ノベライズ シナリオ きゃくほん",
    "translator": "訳 訳者 譯 翻訳 翻譯 翻訳者 監訳 監訳者 監譯 抄訳 抄譯 補訳 重訳 再訳 口訳 全訳 新訳 改訳 意訳 和訳 英訳 "
    "対訳 現代語訳 口語訳 英語訳 日本語訳 訳詩 訳詞 訳文 やく 译 옮김",
    "editor": "編 篇 編者 編修 編集 編集者 責任編集 編集委員 編集責任 総編集 原書編集 主編 編さん 校 訂 校訂 校訂者 "
    "校注 校註 校閲 校正 参校 補 補訂 改訂 増補 増訂 訓 訓点 点 點校 翻刻 へん 编 主编 合编 编写 편 편집",
    "illustrator": "絵 繪 画 畫 画家 挿絵 挿画 さし絵 さしえ 原画 版画 切り絵 貼り絵 はり絵 きりえ はりえ 装画 描画 イラスト "
    "イラストレーション イラストレーター 写真 撮影 しゃしん え キャラクター原案 キャラクターデザイン 筆 書 彫刻 그림",
    "narrator": "朗読 語り",
    "performer": "演奏 出演 主演 指揮 歌",
    "commentator": "解説 解說 注 註 注釈 註釈 注解 註解 標註 評釈 解題 評伝 かいせつ",
    "supervisor": "監修 監修者 総監修 日本語版監修 日本版監修 医学監修 医療監修 料理監修 学術監修 英語監修 監 かんしゅう "
    "指導 監閲 顧問 アドバイザー スーパーバイザー",
    "contributor": "協力 編集協力 企画 制作 製作 地図製作 構成 取材 調査 分析 序 閲 記 筆記 筆述 聞き手 主催 司会 進行 "
    "デザイン アートディレクション プロデュース 絵コンテ コーディネーター ナビゲーター ファシリテータ ファシリテーター "
    "インタビュー インタビュアー こうせい その他",
}
_JAPANESE_ROLES = {word: role for role, words in _JAPANESE.items() for word in words.split()}
_WORD = re.compile("|".join(sorted(_JAPANESE_ROLES, key=len, reverse=True)))
# A rank among those who share a role, as in 著者代表.
_RANKS = ("代表者", "代表", "主幹", "統括", "幹事", "担当", "委員長", "責任者", "責任")
# Such as 著, ほか共訳, 作・絵 or 譯並解説.
ROLE_PHRASE = re.compile(
    rf"(?:ほか|他|等)?[共合]?(?:{_WORD.pattern})(?:(?:[・･&＆と]|並びに|並に?|及び?)?(?:{_WORD.pattern})){{0,3}}"
    rf"(?:{'|'.join(_RANKS)})?"
)
ROLE_ENDINGS = "".join(sorted({word[-1] for word in (*_JAPANESE_ROLES, *_RANKS)}))
ROLE_LETTERS = "".join(word for word in _JAPANESE_ROLES if len(word) == 1 and word != "え")
# The words that stand for a role by themselves after a name in Latin letters.
ROLE_TERM = re.compile(
    r"(?:authors?|editors?|eds?|translators?|trans|tr|illustrators?|illus|ill|compilers?|comp|narrator|photographer"
    r"|adapter|composer|artist|director|performer|commentator|supervisor|consultant|hrsg|hg)\.?",
    re.IGNORECASE,
)

_CODES = {  # MARC relator codes, then the numbers of UNIMARC that converted records still carry
    "author": "aut cre lyr lbt dis ive 070",
    "compiler": "com 220",
    "composer": "cmp 230",
    "artist": "art ctg 040",
    "director": "drt fmd 300",
    "adapter": "adp aus 010 690",
    "translator": "trl 730",
    "editor": "edt edc abr 340",
    "illustrator": "ill pht 440 600",
    "narrator": "nrt spk 550",
    "performer": "prf act cnd sng mus itr voc 590 005",
    "commentator": "cmm cwt ann aui aft win wpr wam wac wst 080 075 212",
    "supervisor": "csl sad 255 695",
}
_CODE_ROLES = {code: role for role, codes in _CODES.items() for code in codes.split()}
# Tried in order, on folded text: "translated and edited by" names a translator.
_WESTERN = {
    "translator": r"transl|\btr\b|\btrans\b|\btrad|ubers|ubertr|vertaal|overs[ae]tt|perev|rendered",
    ORIGINATOR: r"original (?:story|work|novel|author|concept|creator)|based (?:up)?on",
    "adapter": r"adapt|retold|dramati[sz]ed|screenpl|scenari",
    "narrator": r"narrat|\bread by|\breader|\blu par|gelesen",
    "illustrator": r"\billus|\bill\b|\bilustr|pictures|drawings|dessin|photo",
    "compiler": r"compil|\bcomp\b|selected|collected",
    "editor": r"\bedit(?!h)|\beds?\b|\bhrsg|herausg|\bhg\b|revised|abridged|etabli|a cura",
    "supervisor": r"supervis|consult|\badvis[eo]r",
    "commentator": r"introd|\bpref|foreword|afterword|postf|\bnotes\b|annot|comment|present|vorwort|nachwort",
    "composer": r"compos|\bmusic by",
    "director": r"direct|realisat",
    "performer": r"perform|\bactor|interpr|conduct|singer",
    "artist": r"\bartist|\bart by",
    "author": r"author|auteur|\bautor|verfasser|creator|written|\btext",
}
_WESTERN_PATTERNS = {role: re.compile(pattern) for role, pattern in _WESTERN.items()}


def _foremost(words: list[str]) -> str:
    """Whoever wrote the text is its author, whatever else they did. The 述 of 訳述 is not such writing."""
    roles = [_JAPANESE_ROLES[word] for word in words]
    if ORIGINATOR in roles:
        return ORIGINATOR
    if any(
        role == "author" and word not in ("述", "詩", "詞") for word, role in zip(words, roles, strict=True)
    ):
        return "author"
    if "translator" in roles:
        return "translator"
    return min(roles, key=lambda role: (role == "contributor", role == "supervisor"))


def role_of(term: str) -> str:
    """One of shared.base.vocabulary.ROLES for a relator code, a term or a phrase. Empty if it names none."""
    role = credited_role(term)
    return "author" if role == ORIGINATOR else role


@lru_cache(maxsize=4096)
def credited_role(term: str) -> str:
    """The same as `role_of`, but it tells ORIGINATOR from author."""
    term = term.strip(" .,[]()")
    if role := _JAPANESE_ROLES.get(term) or _CODE_ROLES.get(term.rpartition("/")[2].lower()):
        return role
    if ROLE_PHRASE.fullmatch(term):
        return _foremost(_WORD.findall(term))
    folded = text.fold(term)
    return next((role for role, pattern in _WESTERN_PATTERNS.items() if pattern.search(folded)), "")
