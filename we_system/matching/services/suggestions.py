"""The Works that a book probably belongs to: ours and our peers'."""

import time
from dataclasses import dataclass, field
from functools import partial

from shared.base.errors import RemoteError
from shared.base.outbound import PAGE_DEADLINE, in_parallel
from shared.biblio.grouping.evidence import Match
from shared.biblio.grouping.profiles import profile_of
from shared.biblio.records.record import Credit, Record
from shared.services.links.asking import answer_from
from shared.services.links.models import Link
from shared.services.links.peers import PeerWork, find_works
from we_system.catalogue.models import Manifestation, Work
from we_system.catalogue.queries.loading import load_works
from we_system.matching.queries.candidates import title_queries
from we_system.matching.queries.work_profiles import with_titles
from we_system.matching.services import reasons
from we_system.matching.services.ranking import LEAST_SCORE, match_with, ranked_works

_PEER_HITS = 25
_EDITIONS = 3


@dataclass
class Suggestion:
    """A Work that a book may belong to, with its score and the reasons."""

    url: str
    title: str
    creators: list[str]
    score: float
    reasons: list[str]  # in the reader's language
    work_id: int | None = None  # if it is ours
    peer: Link | None = None  # if it is not
    editions: list[str] = field(default_factory=list)  # of its first few books


@dataclass
class Suggestions:
    """The suggested Works, and the peers that did not answer."""

    found: list[Suggestion]
    unanswered: dict[Link, RemoteError] = field(default_factory=dict)


def suggest(record: Record, *, deadline: float = PAGE_DEADLINE, limit: int = 5) -> list[Suggestion]:
    """Our Works and our peers', best first. Returns by `deadline`, which may be 0, whatever the peers do."""
    return gather(record, deadline=deadline, limit=limit).found


def gather(record: Record, *, deadline: float, limit: int) -> Suggestions:
    """Suggests as `suggest` does, and says which peers did not answer."""
    ends_at = time.monotonic() + deadline
    matches = dict(ranked_works(record)[:limit])
    ours = load_works(matches)
    theirs = _from_peers(record, ends_at - time.monotonic())
    # A peer's Work that we have copied is already on the list as ours.
    copied = {work.source_url for work in ours} | {
        each.target_url for work in ours for each in work.relations
    }
    found = [
        Suggestion(
            Work.url_of(work.id),
            work.title,
            [credit.name for credit in work.credits],
            matches[work.id].score,
            reasons.translated(matches[work.id].reasons),
            work_id=work.id,
            editions=_editions(work.id),
        )
        for work in ours
    ]
    found += [suggestion for suggestion in theirs.found if suggestion.url not in copied]
    return Suggestions(sorted(found, key=lambda each: -each.score)[:limit], theirs.unanswered)


def _editions(work_id: int) -> list[str]:
    held = Manifestation.objects.filter(
        embodiments__expression__work=work_id, embodiments__expression__status=Work.ACTIVE
    )
    return list(dict.fromkeys(filter(None, (book.imprint for book in held.order_by("pk")[:_EDITIONS]))))


def _from_peers(record: Record, deadline: float) -> Suggestions:
    peers = list(Link.objects.filter(kind=Link.PEER))
    if deadline <= 0:  # no fault of theirs, so it does not count against their health
        return Suggestions([], dict.fromkeys(peers, RemoteError("there was no time left to ask it")))
    questions = [("manifestation_url", record.url)] if record.url else []
    questions += [("query", query) for query in title_queries(record)[:2]]
    calls = {
        (peer, by, value): partial(find_works, peer, by, value, limit=_PEER_HITS, deadline=deadline)
        for peer in peers
        for by, value in questions
    }
    result = Suggestions([])
    best: dict[str, Suggestion] = {}
    for (peer, by, _value), reply in in_parallel(calls, deadline).items():
        answer = answer_from(peer, reply)
        if answer.error:
            result.unanswered[peer] = answer.error
        for work in answer.value.works if answer.value else []:
            match = _peer_match(record, work, has_this_book=by == "manifestation_url")
            if match.score >= LEAST_SCORE and (work.url not in best or match.score > best[work.url].score):
                why = reasons.translated(match.reasons)
                best[work.url] = Suggestion(work.url, work.title, work.creators, match.score, why, peer=peer)
    result.found = list(best.values())
    return result


def _peer_match(record: Record, work: PeerWork, *, has_this_book: bool) -> Match:
    if has_this_book:
        return Match(1.0, (reasons.AT_PEER,))
    creators = list(map(Credit, work.creators))
    described = Record(
        work.title, title_reading=work.title_reading, creators=creators, content_type=record.content_type
    )
    variants = [
        work.variant_title,
        *(str(each.get("text", "")) for each in work.extras.get("variant_titles", [])),
    ]
    return match_with(profile_of(record), with_titles(profile_of(described), variants))
