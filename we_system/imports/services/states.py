"""What is stored for a new Work or Expression, from the record that calls for it."""

from shared.base.sequences import distinct
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.grouping.generic_titles import names_one_work
from shared.biblio.grouping.profiles import is_in_another_script, profile_of, version_of
from shared.biblio.records.record import Credit, Record
from shared.changes.types import State


def rank_as_head(record: Record) -> tuple[bool, int]:
    """A Work is named by a uniform title if there is one, else by its shortest title.

    Of equals, the record that says most about its creator wins.
    """
    is_vague = not any(each.dates or each.qualifier or each.uri for each in record.creators[:1])
    return not names_one_work(record.uniform_title), 2 * len(record.full_title) + is_vague


def work_credits(record: Record) -> list[Credit]:
    return [credit for credit in record.creators if not credit.role or credit.role in WORK_ROLES]


def work_state(record: Record) -> State:
    title, *parallel = record.full_title.split(" = ") if not record.volume else [record.full_title]
    # The uniform title of a volume or a selection is that of the whole.
    is_uniform = names_one_work(record.uniform_title) and not (
        record.volume or profile_of(record).titles[0].numbering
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


def expression_state(record: Record, work_title: str) -> State:
    title = record.full_title if record.volume else record.title.partition(" = ")[0]
    return {
        "title": title if title != work_title else "",
        "title_reading": record.title_reading if title != work_title else "",
        "language": "".join(record.languages[:1]),
        "content_type": record.content_type or "text",
        "version": version_of(record),
    }
