"""What is stored for a new Work or Expression, from the record that calls for it."""

from shared.base.sequences import distinct
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.grouping.generic_titles import names_one_work
from shared.biblio.grouping.profiles import version_of
from shared.biblio.grouping.record_titles import full_title, is_in_another_script, parallel_titles, titles_of
from shared.biblio.grouping.titles import title_of_work
from shared.biblio.records.record import Credit, Record
from shared.changes.types import State


def rank_as_head(record: Record, title: str = "") -> tuple[bool, int]:
    """A Work is named by a uniform title if there is one, else by its shortest title.

    Of equals, the record that says most about its creator wins.
    """
    is_vague = not any(each.dates or each.qualifier or each.uri for each in record.creators[:1])
    return not names_one_work(record.uniform_title), 2 * len(title or own_title(record)) + is_vague


def work_credits(record: Record) -> list[Credit]:
    return [credit for credit in record.creators if not credit.role or credit.role in WORK_ROLES]


def work_state(record: Record, title: str = "") -> State:
    """Gives the state of a new Work. Here and below, `title` is the record's `own_title` if that is known."""
    title, parallel = title or own_title(record), parallel_titles(record.title)
    # The uniform title of a volume or a selection is that of the whole.
    is_uniform = names_one_work(record.uniform_title) and not (
        record.volume or titles_of(record)[0].numbering
    )
    variants = parallel + [each for each in record.variant_titles if is_in_another_script(each, title)]
    state: State = {"title": title, "title_language": "", "title_reading": record.title_reading}
    if is_uniform and record.uniform_title != title:
        state = {
            "title": record.uniform_title,
            "title_language": record.original_language,
            "title_reading": "",
        }
    kept = [variant for variant in distinct(variants) if variant != state["title"]]
    return state | {"variant_titles": [{"text": variant, "language": "", "reading": ""} for variant in kept]}


def expression_state(record: Record, work_title: str, title: str = "") -> State:
    title = title or own_title(record)
    return {
        "title": title if title != work_title else "",
        "title_reading": record.title_reading if title != work_title else "",
        "language": "".join(record.languages[:1]),
        "content_type": record.content_type or "text",
        "version": version_of(record),
    }


def own_title(record: Record) -> str:
    """Gives the title without the edition, the series and a seller's words, which stay with the book."""
    return title_of_work(full_title(record))
