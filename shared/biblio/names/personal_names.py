"""What a string looks like as a name: a family name, a given name, a whole name or a body's."""

import re
from functools import lru_cache

from shared.base import analyser

KANJI = "々〆〓\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f"
PARTICLES = {"de", "van", "von", "der", "den", "del", "la", "le", "du", "da", "di", "dos", "bin", "ibn", "y"}
_KANJI_AND_KANA = re.compile(f"[{KANJI}][{KANJI}ぁ-ゟァ-ヶー\ufe00-\ufe0f\U000e0100-\U000e01ef]*")
_HIRAGANA = re.compile("[ぁ-ゟ]")
_KATAKANA = re.compile("[ァ-ヶー・･=＝゠A-Za-zＡ-Ｚ.． \u3000-]+")
_BODY = re.compile(
    "(?:会|部|局|課|室|省|庁|所|班|館|社|院|学校|大学|書店|書房|出版|新聞|機構|財団|法人|組合|連盟|センター|グループ|チーム"
    "|プロジェクト|プロダクション|スタジオ|クラブ|オフィス)$"
    r"|\b(?:of|for|the|on|universit\w+|librar\w+|societ\w+|institut\w*|associat\w+|dep(?:t|artment)|ministry|museum|council"
    r"|committee|commission|office|bureau|cent(?:er|re)|press|company|co|inc|ltd|sons|faculty|school|division|agency)\b",
    re.IGNORECASE,
)
# The dictionary does not tell a foreign given name from a family name.
_FORENAMES = re.compile(
    "アーサー|アーネスト|アガサ|アストリッド|アルベール|アレクサンドル|アン|アンドレ|アントン|"
    "アントワーヌ|アンリ|ウィリアム|ヴィクトル|ヴィルヘルム|エーリヒ|エーリッヒ|エドガー|エドワード|"
    "エミール|エミリー|エリザベス|エリック|オスカー|カール|サミュエル|ジェイン|ジェーン|ジェイムズ|"
    "ジェームズ|シャーロット|ジャック|シャルル|ジャン|ジュール|ジョージ|ジョナサン|ジョルジュ|ジョン"
    "|スティーヴン|ダニエル|チャールズ|デイヴィッド|トーベ|トーマス|トマス|ハインリヒ|ハンス|"
    "ピーター|ピエール|フィリップ|フョードル|フランソワ|フランツ|フリードリヒ|ヘルマン|ヘンリー|"
    "ポール|マーガレット|マーク|マイケル|マックス|ミシェル|ミヒャエル|メアリー|ヤーコプ|ヨハン|"
    "ヨハンナ|リチャード|ルイ|ルイス|ルーシー|レオ|レフ|ロアルド|ロバート"
)


def is_body(name: str) -> bool:
    # 阿部 and 田所 end as bodies do.
    return len(name) > 3 and _BODY.search(name) is not None and not is_surname(name)


def is_japanese(name: str) -> bool:
    return any(character >= "\u3040" for character in name)


def is_katakana(name: str) -> bool:
    return not name.isascii() and _KATAKANA.fullmatch(name) is not None


def is_surname(word: str) -> bool:
    return not word.isascii() and any(kind[3] == "姓" for kind in analyser.parts_of_speech(word))


def is_given_name(word: str) -> bool:
    if is_katakana(word):
        return _FORENAMES.fullmatch(word) is not None
    return not word.isascii() and any(kind[3] == "名" for kind in analyser.parts_of_speech(word))


def is_common_noun(word: str) -> bool:
    """Says whether the word is a common noun, or several of them together."""
    if len(word) > 12 or is_body(word) or is_surname(word) or is_given_name(word):
        return False
    return all(one.is_known and one.part_of_speech[1] != "固有名詞" for one in analyser.words(word))


def given_name_in(name: str) -> str:
    """The 周作 of 遠藤周作, if the dictionary knows both it and what stands before it."""
    *before, last = name.split() or [""]
    if before:
        return last if is_given_name(last) else ""
    cuts = range(1, min(len(name), 6))
    return next((name[at:] for at in cuts if is_surname(name[:at]) and is_given_name(name[at:])), "")


def is_famous(name: str) -> bool:
    """Whether the dictionary has the whole name as one word, as it has 森鴎外 and 魯迅."""
    return any(kind[2:4] == ("人名", "一般") for kind in analyser.parts_of_speech("".join(name.split())))


@lru_cache(maxsize=16384)
def is_whole_name(name: str) -> bool:
    """Says whether a Japanese or Chinese name is more than a family name or a given name alone."""
    if name.isascii() or is_katakana(name) or len(name) < 2:
        return False
    if len(name.split()) > 1:
        return True
    if is_surname(name) or is_given_name(name):
        return False
    if _HIRAGANA.match(name):
        return len(name) > 5 or (len(name) > 4 and bool(given_name_in(name)))
    return (
        is_famous(name)
        or (len(name) > 2 and bool(given_name_in(name)))
        or (len(name) > 3 and is_native(name))
    )


def is_native(name: str) -> bool:
    return _KANJI_AND_KANA.fullmatch(name) is not None
