"""Reads from the log which `same_as` links to peers the machine has made, and which ones people have removed."""

from collections.abc import Collection
from typing import Any, NamedTuple

from shared.base.database import values_among
from shared.changes.models import Revision
from we_system.catalogue.models import Work
from we_system.catalogue.models.relation_types import SAME_AS

ACTION = "match"

Pair = tuple[int, str]  # the id of our Work, and the URL of a peer's


class LinkHistory(NamedTuple):
    """Says what last happened to each link that some Works have had."""

    by_machine: set[Pair]
    removed: set[Pair]  # by an edit
    undone: set[Pair]


def same_as_urls(relations: list[dict[str, Any]]) -> set[str]:
    return {each["target_url"] for each in relations if each["type"] == SAME_AS}


def link_history(work_ids: Collection[int]) -> LinkHistory:
    """What was done to a Work that has since been merged counts for its survivor."""
    survivors = newest = {pk: pk for pk in work_ids}
    while merged := values_among(Work.objects.all(), "merged_into_id", newest, "pk", "merged_into_id"):
        newest = {pk: survivors[into] for pk, into in merged}
        survivors = survivors | newest
    revisions = Revision.objects.filter(kind="work", activity=Revision.UPDATE, diff__has_key="relations")
    columns = ("pk", "entity_id", "diff", "change__action", "change__undoes__action")
    history = LinkHistory(set(), set(), set())
    for _pk, work, diff, action, undone in sorted(values_among(revisions, "entity_id", survivors, *columns)):
        if "merge" in (action, undone):  # links only travel with their Works
            continue
        before, after = map(same_as_urls, diff["relations"])
        for url in before ^ after:
            pair = survivors[work], url
            for pairs in history:
                pairs.discard(pair)
            if action == ACTION or undone == "undo":
                history.by_machine.update([pair] if url in after else [])
            elif url in before:
                (history.undone if undone == ACTION else history.removed).add(pair)
    return history
