"""A MARC 21 record gets a field 758 with the URL in $1, in place of any that we gave it before."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate, chain, islice, pairwise
from pathlib import Path
from xml.sax.saxutils import escape

from shared.base.messages import phrase
from shared.biblio.files.enriching.verbatim import Verbatim, without_its_end
from shared.biblio.readers import iso2709, json_files, marc_json, marc_text, xml_files
from shared.biblio.records.decoding import open_text
from shared.biblio.records.limits import MEGABYTE
from shared.biblio.records.read_options import ReadOptions

TAG = "758"
_LONGEST_BINARY_RECORD = 99_999
_DATAFIELD = re.compile(
    r"(\s*)<([\w.-]+:)?datafield\b[^>]*?\btag=[\"'](\w+)[\"'][^>]*?(?:/>|>.*?</(?:[\w.-]+:)?datafield>)",
    re.DOTALL,
)
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_TITLE_LINE = re.compile(r"(\s*(?:=|\d{6,15}[ \t]+)?)245([\w \t#\\^-]{0,12}?)(\$\$|[$|‡ǂ])[0-9A-Za-z]( ?)")
_TAG_OF_LINE = re.compile(r"\s*(?:=|\d{6,15}[ \t]+)?(\d{3})")
_JSON_FIELDS = re.compile(r'"fields"\s*:\s*\[')
_BEFORE_AN_ITEM = re.compile(r"\s*,?\s*")


def _ours(url: str) -> str:
    """What the URLs of all our Works begin with."""
    return url.rpartition("/")[0] + "/"


def _binary_record(raw: bytes, url: str) -> bytes:
    fields = [
        each
        for each in iso2709.raw_fields(raw)
        if each[0] != TAG.encode() or _ours(url).encode() not in each[1]
    ]
    at = next((at for at, (tag, _content) in enumerate(fields) if tag > TAG.encode()), len(fields))
    fields.insert(at, (TAG.encode(), b"  \x1f1" + url.encode()))
    contents = [content + b"\x1e" for _tag, content in fields]
    starts = accumulate(map(len, contents), initial=0)
    entries = (
        b"%s%04d%05d" % (tag, len(content), start)
        for (tag, _), content, start in zip(fields, contents, starts, strict=False)
    )
    directory, data = b"".join(entries) + b"\x1e", b"".join(contents) + b"\x1d"
    base = 24 + len(directory)
    if base + len(data) > _LONGEST_BINARY_RECORD or len(directory) != 12 * len(fields) + 1:
        return b""
    return b"%05d%s%05d%s%s%s" % (base + len(data), raw[5:12], base, raw[17:24], directory, data)


def binary_with_urls(
    path: Path, urls: Mapping[str, str], on_problem: Callable[[str], None]
) -> Iterator[bytes]:
    """What lies between records, and a record that gets no URL, are copied as they are."""
    with path.open("rb") as file:
        for place, offset, raw in iso2709.raw_records(path):
            if place not in urls:
                continue
            if not (enriched := _binary_record(raw, urls[place])):
                on_problem(phrase("%(place)s: binary MARC has no room for another field in it", place=place))
                continue
            while (gap := offset - file.tell()) > 0:
                yield file.read(min(gap, MEGABYTE))
            while not file.peek(1).startswith(raw[:1]):
                yield file.read(1)
            file.seek(len(raw), 1)
            yield enriched
        yield from iter(lambda: file.read(MEGABYTE), b"")


def _xml_record(text: str, url: str) -> str:
    uncommented = _COMMENT.sub(lambda found: "\0" * len(found[0]), text)
    if not (fields := list(_DATAFIELD.finditer(uncommented))):
        return text
    indent, prefix = fields[0][1], fields[0][2] or ""
    subfield = f'<{prefix}subfield code="1">{escape(url)}</{prefix}subfield>'
    new = f'{indent}<{prefix}datafield tag="{TAG}" ind1=" " ind2=" ">{subfield}</{prefix}datafield>'
    if earlier := next((each for each in fields if each[3] == TAG and escape(_ours(url)) in each[0]), None):
        return text[: earlier.start()] + new + text[earlier.end() :]
    at = next((each.start() for each in fields if each[3] > TAG), fields[-1].end())
    return text[:at] + new + text[at:]


def xml_with_urls(path: Path, urls: Mapping[str, str]) -> Iterator[bytes]:
    verbatim = Verbatim(path)
    with verbatim.open() as file:
        for place, text in xml_files.placed_parts(path, file):
            yield verbatim.encoded(_xml_record(text, urls[place]) if place in urls else text)


def _text_record(lines: list[str], read: list[str], url: str, carried: Callable[[str], str]) -> list[str]:
    """The new line is laid out as the record's 245 is. `read` are the same lines, decoded."""
    title = next(filter(None, map(_TITLE_LINE.match, read)), None)
    if title is None:
        return lines
    before, indicators, mark, space = title.groups()
    blanks = re.sub(r"\d", r"\\" if before.strip() == "=" else " ", indicators)
    new, end = carried(f"{before}{TAG}{blanks}{mark}1{space}{url}"), without_its_end(lines[0])[1]
    tags = [found[1] if (found := _TAG_OF_LINE.match(line)) else "" for line in read]
    earlier = next((at for at, tag in enumerate(tags) if tag == TAG and _ours(url) in read[at]), None)
    if earlier is not None:
        return [*lines[:earlier], new + without_its_end(lines[earlier])[1], *lines[earlier + 1 :]]
    last = max(at for at, line in enumerate(read) if line.strip("\x1a \t\r\n"))
    at = next((at for at, tag in enumerate(tags) if tag > TAG), last + 1)
    return [*lines[:at], new + end if without_its_end(lines[at - 1])[1] else end + new, *lines[at:]]


def text_with_urls(path: Path, reading: ReadOptions, urls: Mapping[str, str]) -> Iterator[bytes]:
    verbatim = Verbatim(path)
    with open_text(path, reading.encoding) as file, open_text(path, reading.encoding) as decoded:
        encoding = "utf-8" if file.encoding == "utf-8-sig" else file.encoding

        def carried(text: str) -> str:
            return text if verbatim.is_wide else text.encode(encoding).decode("latin-1")

        lines = verbatim.lines()
        for (place, start), (_next, end) in pairwise(
            chain([("", 1)], marc_text.starts(path, file), [("", 0)])
        ):
            own, read = (list(islice(each, end - start if end else None)) for each in (lines, decoded))
            yield verbatim.encoded(
                "".join(_text_record(own, read, urls[place], carried) if place in urls else own)
            )


def _json_record(text: str, url: str) -> str:
    new = json.dumps({TAG: {"ind1": " ", "ind2": " ", "subfields": [{"1": url}]}})
    if not (opening := _JSON_FIELDS.search(text)):
        return text
    decode, end = json.JSONDecoder(strict=False).raw_decode, opening.end()
    while (gap := _BEFORE_AN_ITEM.match(text, end)) and text[gap.end()] != "]":
        field, end = decode(text, gap.end())
        tag = next(iter(field), "") if isinstance(field, dict) else ""
        if tag == TAG and _ours(url) in json.dumps(field):
            return text[: gap.end()] + new + text[end:]
        if tag > TAG:
            return f"{text[: gap.end()]}{new}, {text[gap.end() :]}"
    return f"{text[:end]}, {new}{text[end:]}"


def json_with_urls(path: Path, urls: Mapping[str, str]) -> Iterator[bytes]:
    verbatim, at = Verbatim(path, "utf-8"), 0
    with verbatim.open() as cut, verbatim.open() as file:
        for place, start, end in json_files.placed_spans(path, cut, marc_json.FIRST_KEYS):
            between, record, at = file.read(start - at), file.read(end - start), end
            yield verbatim.encoded(between + (_json_record(record, urls[place]) if place in urls else record))
        yield from map(verbatim.encoded, iter(lambda: file.read(MEGABYTE), ""))
