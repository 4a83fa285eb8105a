"""A checked list's rows, as its page shows them."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from shared.services.links.models import Link
from we_system.lists.queries.listed_works import ListedWork, listed_works
from we_system.lists.services.findings import Finding, Holding
from we_system.lists.services.labelling import living
from we_system.lists.services.reading import GivenList, ListRow
from we_system.matching.services.reasons import translated

MOST_COLUMNS = 30
STYLES = {Holding.HELD: "good", Holding.DOUBTFUL: "warn", Holding.NOT_HELD: "bad"}


class Mark(NamedTuple):
    """What is said of one entry."""

    found_id: int | None  # of the Work, which may since have been merged
    label: str
    style: str
    work: ListedWork | None
    reasons: list[str]
    is_ticked: bool
    peer_url: str
    peer: str


def shown_rows(
    given: GivenList, findings: Sequence[Finding], ticked: Collection[str] | None
) -> list[tuple[ListRow, list[str], Mark | None]]:
    """Until the form has been sent, the rows that are held in any edition are ticked."""
    now = living(each.work_id for each in findings if each.work_id)
    works = {work.id: work for work in listed_works(set(now.values()))}

    def mark(row: ListRow, finding: Finding) -> Mark:
        holding, url = Holding(finding.holding), finding.peer_url
        return Mark(
            finding.work_id,
            str(holding.label),
            STYLES.get(holding, ""),
            works.get(now.get(finding.work_id or 0, 0)),
            [row.fault] if row.fault else translated(finding.reasons),
            finding.is_ours if ticked is None else str(finding.work_id) in ticked,
            url,
            str(Link.holding(Link.PEER, url) or url) if url else "",
        )

    marks = (mark(*pair) for pair in zip(given.entries, findings, strict=True))
    width = min(given.width, MOST_COLUMNS)
    return [
        (row, (row.cells + [""] * width)[:width], next(marks) if row.is_entry else None) for row in given.rows
    ]
