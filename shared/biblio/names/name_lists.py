"""Divides a list of names. The marks that stand between people also stand inside one person's name."""

import re

from shared.biblio.names import personal_names as names

_ONE_NAME = re.compile(r"(?!.*(?:ほか|[他等]))(?:[^\W\d]+|[^\W\d]{1,2}\s[^\W\d]+|[^\W\d]+\s[^\W\d]{1,2})")
_OUTSIDE_BRACKETS = r"(?![^(（]{0,80}[)）])"
_OTHERS = re.compile(
    r"\.\.\.|…|,? ?\bet al\b\.?|\band \w* ?others\b|[\s・,、/／]{0,3}(?:ほか|(?<=..)他|(?<=\s)等)(?:\d+名)?\W*$"
)
_DATES = re.compile(
    r"(?:[,，] ?|\s?[(（]|\s)(?:(?:b|d|fl|ca)\. ?\d{3,4}|\d{3,4}\??\s?[-–~〜～－](?: ?[\d?]{1,5})?|-\d{3,4})"
    r"[)）]?\.?(?=$|[,，、\s])"
)
_SLASH = re.compile(r"\s{0,3}(?://|(?<!\b[A-Z])/|[／∥‖|｜])\s*" + _OUTSIDE_BRACKETS)
_COMMA = re.compile(r"\s{0,3}[,，、､]\s*" + _OUTSIDE_BRACKETS)
_AND = re.compile(r"\s{0,3}[&＆]\s*| (?:and|et|und|with) ")
_SPACE = re.compile(r"\s+" + _OUTSIDE_BRACKETS + "(?![(（])")
_DOT = re.compile("[・･]" + _OUTSIDE_BRACKETS)
_NEXT_HEADING = re.compile(r"\s+[^\W\d](?:[^\W\d]|[,，])")
_SPACED_HEADINGS = re.compile(r"(?=.*[^\x00-\x7f])(?:[^\s,，/]+[,，][^\s,，/]+\s+)+[^\s,，/]+[,，][^\s,，/]+")
_GLOSS = re.compile(r"\s{0,3}[(（].*")
_INITIALS = re.compile(r"(?:[A-ZＡ-Ｚ][.．・ -]*){1,4}")
_HONORIFIC = re.compile(r"(?:jr|sr|ii|iii|iv|sir|mrs?|dr|inc|ltd|saint|ph\.?d)\.?|\d+世", re.IGNORECASE)


def split_names(
    listed: str, *, is_transcribed: bool, inverts: bool = False, slashes_names: bool = False
) -> list[str]:
    """`is_transcribed` if they are as on a title page, where a comma seldom follows a family name."""
    if _ONE_NAME.fullmatch(listed):
        return [listed]
    listed, dated = _DATES.subn(_end_of_heading, _OTHERS.sub("", listed))
    inverts = inverts or bool(dated)
    found = []
    if _SPACED_HEADINGS.fullmatch(listed):
        listed, inverts = "\n".join(listed.split()), True
    headings = (heading.strip(" \u3000,，、・/／∥‖|:：") for heading in listed.split("\n"))
    for part in (part for heading in headings for part in _by_slash(heading, slashes_names)):
        for joined in _by_and(part, is_transcribed):
            for name in _by_comma(joined, is_transcribed and not inverts, inverts):
                found += [one for spaced in _by_space(name) for one in _by_dot(spaced)]
    return [name for name in found if name]


def _end_of_heading(dates: re.Match[str]) -> str:
    """What follows life dates and a space is another person: `村井,春彦,1949- 安田,水夫`."""
    return "\n" if _NEXT_HEADING.match(dates.string, dates.start() + len(dates[0].rstrip())) else ""


def _by_slash(listed: str, slashes_names: bool) -> list[str]:
    """`夏目/漱石` is one name."""
    parts = _SLASH.split(listed)
    is_one = (
        listed.isascii() and len(parts) == 2 and not all(" " in part for part in parts) and not slashes_names
    )
    if len(parts) > 1 and is_one and "//" not in listed:
        return [listed]  # AC/DC
    found = parts[:1]
    for part in parts[1:]:
        surname, given = _COMMA.split(found[-1])[-1], _COMMA.split(part)[0]
        # Two names in kana are as likely as the halves of one, unless the first is a family name.
        may_be_half = names.is_surname(surname) or (names.is_native(surname) and len(surname) < 3)
        if " " not in given.strip() and _are_halves(
            surname, given, by_default=may_be_half and not slashes_names and not names.is_katakana(surname)
        ):
            found[-1] += f" {part}"
        else:
            found.append(part)
    return found


def _by_and(listed: str, is_transcribed: bool) -> list[str]:
    parts = _AND.split(listed)
    are_people = all(_is_western_name(part) or "," in part or names.is_whole_name(part) for part in parts[1:])
    if (
        len(parts) > 1
        and not names.is_body(listed)
        and not (names.is_katakana(parts[-1]) and "・" not in parts[-1])  # リサーチ&コンサルティング
        and (is_transcribed or (are_people and len(parts[0]) > 2))
    ):
        return [part.strip(" ,") for part in parts]
    return [listed]


def _by_comma(listed: str, is_transcribed: bool, inverts: bool) -> list[str]:
    parts, commas = _COMMA.split(listed), _COMMA.findall(listed)
    if listed.isascii() and not is_transcribed and len(parts) > 2 and not all(map(_is_western_name, parts)):
        return [listed]  # a heading with a title or an epithet
    if (
        len(parts) % 2
        and listed.isascii()
        and " " not in "".join(parts)
        and not _HONORIFIC.fullmatch(parts[-1])
    ):
        return parts  # Aeschylus, Sophocles, Euripides
    found = parts[:1]
    has_both_halves = False
    for comma, part in zip(commas, parts[1:], strict=True):
        is_listing = is_transcribed or "、" in comma or len(parts) == 3
        if _HONORIFIC.fullmatch(part):
            found[-1] += comma + part
        elif not has_both_halves and _is_inverted(found[-1], _GLOSS.sub("", part), is_listing, inverts):
            found[-1] += comma + part
            has_both_halves = True
        else:
            found.append(part)
            has_both_halves = False
    return found


def _is_inverted(left: str, right: str, is_listing: bool, inverts: bool) -> bool:
    if _INITIALS.fullmatch(right):
        return True
    if not names.is_japanese(left) and not names.is_japanese(right):
        if is_listing:
            return " " not in left and left != ""
        return inverts or not (_is_western_name(left) and _is_western_name(right))
    if names.is_katakana(left) and names.is_katakana(right):
        if "・" in left and not inverts:
            return "・" not in right and not is_listing
        return names.is_given_name(right.partition("・")[0]) and "・" not in right if is_listing else True
    return _are_halves(_GLOSS.sub("", left), right, by_default=not is_listing, inverts=inverts)


def _are_halves(left: str, right: str, *, by_default: bool, inverts: bool = False) -> bool:
    if names.is_body(left) or names.is_body(right) or names.is_whole_name(left):
        return inverts and not names.is_whole_name(right)
    if names.is_given_name(right) and (names.is_surname(left) or names.is_katakana(left)):
        return True
    return by_default and (names.is_surname(left) or not names.is_whole_name(right))


def _by_space(listed: str) -> list[str]:
    """`山田太郎 鈴木花子` is two names, and so is `山田 太郎　鈴木 花子`."""
    if not names.is_japanese(listed) or _COMMA.search(listed):
        return [listed]
    for parts in (listed.split("\u3000"), _SPACE.split(listed)):
        if len(parts) > 1 and all(map(_stands_alone, parts)) and not all(map(names.is_katakana, parts)):
            return parts
    if (
        len(parts) in (4, 6)
        and all(map(names.is_surname, parts[::2]))
        and all(map(names.is_given_name, parts[1::2]))
    ):
        return [" ".join(pair) for pair in zip(parts[::2], parts[1::2], strict=True)]
    return [listed]


def _by_dot(listed: str) -> list[str]:
    """`山田太郎・鈴木花子` is two names, and `ジョン・万次郎` is one."""
    parts = [part.strip() for part in _DOT.split(listed)]
    return parts if len(parts) > 1 and all(map(_is_person, parts)) else [listed]


def _stands_alone(part: str) -> bool:
    return _is_person(part) or (names.is_katakana(part) and "・" in part.strip("・"))


def _is_person(part: str) -> bool:
    name = _GLOSS.sub("", part)
    if not names.is_whole_name(name) or names.is_body(name):
        return False
    if not names.is_native(name.replace(" ", "")) or names.given_name_in(name) or names.is_famous(name):
        return True
    return len(name) < 7 and any(names.is_surname(name[:length]) for length in (2, 3))


def _is_western_name(name: str) -> bool:
    """Whether it reads as a given name and then a family name."""
    words = name.split()
    if not 1 < len(words) < 5 or names.is_body(name) or words[0].lower() in names.PARTICLES:
        return False
    capitalised = all(word[0].isupper() or word in names.PARTICLES for word in words)
    return capitalised and words[-1][0].isupper() and not _INITIALS.fullmatch(words[-1])
