"""Every title by which a record's text may be known."""

from collections.abc import Iterator

from shared.base import text
from shared.biblio.grouping import notes
from shared.biblio.grouping.aggregates import joined_titles, names_other_works
from shared.biblio.grouping.generic_titles import names_one_work
from shared.biblio.grouping.numbering import numbers_in
from shared.biblio.grouping.publications import LAST_EARLY_YEAR
from shared.biblio.grouping.rules.active import pattern
from shared.biblio.grouping.segments import Kind
from shared.biblio.grouping.titles import Title, TitleOrigin, parse_title, words_of_kind, written_of_kind
from shared.biblio.grouping.western_spelling import without_umlauts
from shared.biblio.records.limits import MAX_TITLE_LENGTH
from shared.biblio.records.record import Record

_MOST_VARIANTS = 12
# A hero's name has two capitals where the words before it have none, unlike `The history of Rome`.
_BEFORE_A_HERO = pattern(
    r"(?:The <before_a_hero>|(?=\w+ [a-z])(?!History)(?i:<before_a_hero>)) (?:the )?(?=[A-Z]\w*\.? [A-Z])"
)


def full_title(record: Record) -> str:
    """Gives the title with its volume, which may stand only in the edition or in a series of the same name."""
    title = record.full_title
    if not record.volume and (stated := record.series or words_of_kind(title, Kind.SERIES)):
        series, number = notes.series_and_number(stated[0])
        if number and _is_named_as(parse_title(title), series):
            return f"{title}. {number}"
    if "年" in record.edition and numbers_in(text.plain(record.edition).replace(" ", "")):
        return f"{title}. {record.edition.replace(' ', '')}"
    return (
        f"{title} ({record.edition})"
        if record.edition and notes.is_omnibus(text.plain(record.edition))
        else title
    )


def titles_of(record: Record) -> tuple[Title, ...]:
    """Gives the title proper, then the uniform title if there is one, then the others."""
    stated = full_title(record)
    proper = _proper(record, stated)
    reading = record.title_reading.replace(" ", "").replace("\u3000", "").partition(":")[0]
    if reading and proper.written and not text.key(reading).isascii():
        proper, reading = proper._replace(reading=parse_title(reading).whole.rstrip("0123456789")), ""
    others = [parse_title(title, source) for title, source in _others(record, stated, reading) if title]
    found = [
        of_the_volume(each, proper)
        for each in others
        if each.source in (TitleOrigin.UNIFORM, TitleOrigin.COLLECTIVE) or each.whole != proper.whole
    ]
    if own := proper.subtitles_of_the_volume:
        subtitles = " : ".join(words_of_kind(stated, Kind.SUBTITLE)[-own:])
        found += [parse_title(subtitles, TitleOrigin.OF_A_VOLUME)] if subtitles else []
    if record.series and not proper.numbering and (name := notes.own_name_of_series(record.series[0])):
        found.append(Title(parse_title(f"{name} : {stated}").whole, source=TitleOrigin.IN_A_SERIES))
    # Other records list the same titles with dots, or with nothing between them.
    if several := joined_titles(stated):
        found.append(parse_title("・".join(several), TitleOrigin.RESPELT))
    return (proper, *dict.fromkeys(found))


def parallel_titles(title: str) -> list[str]:
    return [each for stretch in written_of_kind(title, Kind.PARALLEL) for each in stretch.split(" = ", 4)]


def is_in_another_script(variant: str, title: str) -> bool:
    """Says whether the variant is in another script. As a rule it is then the original title, and is trusted more."""
    return text.key(variant).isascii() != text.key(title).isascii()


def _is_named_as(title: Title, series: str) -> bool:
    name = text.key(title.written_main or title.main)
    return not (title.numbering or title.subtitles) and series.removeprefix("the") in (
        name,
        f"{name}series",
        f"{name}しりーず",
    )


def of_the_volume(other: Title, proper: Title) -> Title:
    """A volume's other titles are often those of the whole set, so they get its number and the name of its part."""
    if proper.part and not other.part:
        other = other._replace(part=proper.part, subtitles=(*other.subtitles, proper.part))
    return other._replace(numbering=proper.numbering or other.numbering)


def _proper(record: Record, stated: str) -> Title:
    """`The gold bug, and other stories` is not the story that it is named after."""
    if several := joined_titles(stated):
        mains = "+".join(sorted(parse_title(each).main for each in several))
        title = parse_title(mains)
    else:
        title = parse_title(stated)
    if (
        record.volume
        and not (title.numbering or title.part)
        and not notes.is_edition(text.plain(record.volume))
    ):
        part = parse_title(record.volume).whole
        title = title._replace(part=part, subtitles=title.subtitles + (part,) * (part not in title.whole))
    if several or names_other_works(record.title):
        return title._replace(numbering=f"{title.numbering} +".strip())
    return title


def _others(record: Record, stated: str, reading: str) -> Iterator[tuple[str, TitleOrigin]]:
    if record.uniform_title:
        yield (
            record.uniform_title,
            TitleOrigin.UNIFORM if names_one_work(record.uniform_title) else TitleOrigin.COLLECTIVE,
        )
    yield from ((each, TitleOrigin.PARALLEL) for each in parallel_titles(stated))
    for title in record.variant_titles[:_MOST_VARIANTS]:
        yield title, TitleOrigin.PARALLEL if is_in_another_script(title, stated) else TitleOrigin.VARIANT
    yield reading, TitleOrigin.READING
    if record.nonfiling:
        yield stated[record.nonfiling :], TitleOrigin.RESPELT
    if hero := _BEFORE_A_HERO().match(stated):
        yield stated[hero.end() :], TitleOrigin.RESPELT
    if stated.isascii():
        return
    if (respelt := without_umlauts(stated)) != stated:
        yield respelt, TitleOrigin.RESPELT
    plain, proper = text.plain(stated[:MAX_TITLE_LENGTH]), " ".join(words_of_kind(stated, Kind.TITLE))
    if (shortened := notes.without_joined_edition(proper)) != proper:
        after = plain.partition(proper.rpartition(" ")[2])[2]
        yield shortened + after, TitleOrigin.SHORTENED
    if (shortened := notes.without_prefix(plain, may_be_early=record.date[:4] < LAST_EARLY_YEAR)) != plain:
        yield shortened, TitleOrigin.UNPREFIXED
