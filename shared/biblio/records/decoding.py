"""Finds the encoding of a text file, and refuses to guess between Western code pages."""

import codecs
import re
from pathlib import Path
from typing import TextIO

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.records.limits import MEGABYTE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UNDECODED = re.compile("[\udc00-\udcff]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_KANA = re.compile("[ぁ-んァ-ヶ]")
_JAPANESE_RUN = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uf900-\ufaff\uff01-\uff5e]{2,}|[ｦ-ﾟ]{3,}")


def _mark_undecoded(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return chr(0xDC00 + error.object[error.start]), error.end


# Unlike surrogateescape, this also works for UTF-16.
codecs.register_error("hikobae-mark", _mark_undecoded)


def has_undecoded_bytes(text: str) -> bool:
    return not text.isascii() and _UNDECODED.search(text) is not None


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 20 > len(head) and max(even, odd) > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def open_text(path: Path, encoding: str | None = None) -> TextIO:
    """Opens a file for the csv module. Bytes that do not decode show up in `has_undecoded_bytes`."""
    with path.open("rb") as file:
        marked = marked_encoding(file.read(4096))
    name = marked or codec_name(encoding) or _detected(path)
    return path.open(encoding=name, errors="hikobae-mark", newline="")


def codec_name(encoding: str | None) -> str | None:
    if not encoding:
        return None
    try:
        "a".encode(encoding)
    except (LookupError, ValueError) as error:
        raise InputError(
            phrase("%(encoding)s is not a known encoding", encoding=repr(encoding)), field="encoding"
        ) from error
    # What Windows calls Shift_JIS has more characters than the standard of that name.
    return "cp932" if codecs.lookup(encoding).name == "shift_jis" else encoding


def _detected(path: Path) -> str:
    sample, first_line = _lines_beyond_ascii(path)
    if b"\x1b$B" in sample:
        return "iso2022_jp"
    if _mostly_decodes(sample.decode("utf-8", "hikobae-mark"), tolerance=0.2):
        return "utf-8"
    # Chinese and Korean text also decodes as EUC-JP, but into kanji alone.
    as_euc = sample.decode("euc_jp", "hikobae-mark")
    if _mostly_decodes(as_euc) and _is_japanese(as_euc) and _KANA.search(as_euc):
        return "euc_jp"
    as_cp932 = sample.decode("cp932", "hikobae-mark")
    if _mostly_decodes(as_cp932) and _is_japanese(as_cp932) and has_undecoded_bytes(as_euc):
        return "cp932"
    raise InputError(
        phrase(
            "%(file)s, line %(first_line)s: the text is not UTF-8, UTF-16 or CP932, and its encoding "
            "cannot be told. Save it as UTF-8, or name the encoding (--encoding cp1252)",
            file=path.name,
            first_line=first_line,
        ),
        field="encoding",
    )


def _lines_beyond_ascii(path: Path) -> tuple[bytes, int]:
    sample = bytearray()
    first_line = 0
    with path.open("rb") as file:
        for number, line in enumerate(iter(lambda: file.readline(MEGABYTE), b""), 1):
            if not line.isascii() or b"\x1b" in line:
                first_line = first_line or number
                sample += line
                if len(sample) > MEGABYTE // 4:
                    break
    return bytes(sample), first_line


def _mostly_decodes(text: str, tolerance: float = 0.01) -> bool:
    return len(_UNDECODED.findall(text)) <= tolerance * len(_NOT_ASCII.findall(text))


def _is_japanese(text: str) -> bool:
    """An accented Latin letter can decode as a kanji too, but it stands alone among ASCII letters."""
    return 2 * sum(map(len, _JAPANESE_RUN.findall(text))) > len(_NOT_ASCII.findall(text))
