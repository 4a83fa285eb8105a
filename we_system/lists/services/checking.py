"""Marks each row of a list as held or not. It adds nothing to the catalogue."""

from collections import Counter
from collections.abc import Iterator, Sequence

from shared.services.search import indexing
from we_system.lists.services.at_peers import held_at_peers
from we_system.lists.services.finding import find_all
from we_system.lists.services.findings import UNREAD, Finding, Holding
from we_system.lists.services.reading import ADDED, GivenList
from we_system.matching.services.own_rules import load_own_rules


def check_list(given: GivenList) -> list[Finding]:
    """Gives a finding for each entry. Peers count only where there is no doubt that we lack the book."""
    load_own_rules()
    indexing.catch_up()
    records = {at: row.record for at, row in enumerate(given.entries) if row.record}
    found = dict(zip(records, find_all(list(records.values())), strict=True))
    lacking = [at for at in records if found[at].holding == Holding.NOT_HELD]
    for index, url in held_at_peers([records[at] for at in lacking]).items():
        found[lacking[index]] = found[lacking[index]]._replace(holding=Holding.AT_PEER, peer_url=url)
    # To call an unread row not held would have someone buy the book.
    return [found.get(at, Finding(Holding.DOUBTFUL, None, (UNREAD,))) for at in range(len(given.entries))]


def counts_of(findings: Sequence[Finding]) -> dict[Holding, int]:
    counted = Counter(each.holding for each in findings)
    return {holding: counted[holding] for holding in Holding}


def marked_rows(given: GivenList, findings: Sequence[Finding]) -> Iterator[list[str]]:
    """Gives every row of the file, with the two added cells after the last column that any row uses."""
    width, marks, before = given.width, iter(findings), 0
    for row in given.rows:
        yield from ([] for _empty in range(row.number - before - 1))
        # A quoted cell may take several lines of a text.
        before = row.number + (sum(cell.count("\n") for cell in row.cells) if given.is_text else 0)
        added = ADDED if row.is_header else ["", ""]
        if row.is_entry:
            finding = next(marks)
            added = [str(finding.holding), finding.work_url]
        yield [*row.cells, *[""] * (width - len(row.cells)), *added]
