"""Copying a peer's Work."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from shared.base import outbound, vocabulary
from shared.base.errors import InputError, RemoteError, RemoteMissing
from shared.biblio.urls.canonical import canonical_or_empty
from shared.changes.editing import Editor
from shared.services.links import sc_client
from shared.services.links.asking import answer_from
from shared.services.links.models import Link
from shared.services.links.peers import PeerWork, Said, fetch_work
from we_system.catalogue.models import Cached, Expression, RemoteWork, Work
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.catalogue.services import themata, values
from we_system.catalogue.services.descriptions import Book, known_link
from we_system.catalogue.services.relations import add_relations
from we_system.catalogue.services.works import save_work
from we_system.federation.queries import lookup_keys
from we_system.federation.services.peer_values import PeerValues, book_in, credits_in
from we_system.federation.services.remote_works import StateReader, as_source

RELATIONS = (SAME_AS, "has_part", "part_of", "contains", "contained_in")


@dataclass
class FetchedWork:
    """A peer's Work as it has been fetched, ready to be copied."""

    work: PeerWork
    expressions: list[dict[str, Any]] = field(default_factory=list)  # those in the book that was asked about
    values: dict[str, Any] = field(default_factory=dict)  # of the Work's attributes
    left_out: list[str] = field(default_factory=list)  # a sentence for each value that cannot be copied


def fetch_source(url: str, book: Book | None = None) -> FetchedWork:
    url = values.record_url(url, "source")
    peer = Link.holding(Link.PEER, url)
    if peer is None:
        raise InputError(_("%(url)s is not in a linked WE system.") % {"url": url}, field="source")
    parallel = outbound.ParallelCalls(2 * outbound.PAGE_DEADLINE)
    answer = answer_from(
        peer, parallel.result(parallel.start(partial(fetch_work, peer, url, parallel.deadline)))
    )
    if answer.value is None:
        if isinstance(answer.error, RemoteMissing):
            raise InputError(_("There is no Work at %(url)s.") % {"url": url}, field="source")
        raise answer.error or AssertionError
    if book is None or "expression_details" in answer.value.said.fields:
        return _source(answer.value, _expressions_in(answer.value.said, book) if book else [])
    expressions = parallel.result(parallel.start(partial(_asked_for_expressions, peer, url, book.url)))
    # Another vendor's system may have no Expressions to give.
    return _source(answer.value, [] if isinstance(expressions, RemoteError) else expressions)


def _source(work: PeerWork, expressions: list[Said]) -> FetchedWork:
    of_work, of_expressions = (
        PeerValues.of(Work, work.said),
        [PeerValues.of(Expression, each) for each in expressions],
    )
    return FetchedWork(
        work,
        [
            each.given | {"credits": credits_in(said, vocabulary.EXPRESSION_ROLES, work.said)}
            for each, said in zip(of_expressions, expressions, strict=True)
        ],
        of_work.given,
        [sentence for each in (of_work, *of_expressions) for sentence in each.left_out],
    )


def _expressions_in(work: Said, book: Book) -> list[Said]:
    """Gives the Work's Expressions in this book, which the peer may know only by its ISBN."""
    ours = known_link(book.urls)
    record = book.record or (ours and ours.record)
    wanted = lookup_keys.of_book(
        [*book.urls, *([ours.remote_url, *ours.other_urls] if ours else [])], record.isbns if record else ()
    )
    books = (book_in(Said.of(each)) for each in work.objects("book_details"))
    urls = {url for each in books if wanted & lookup_keys.of_stored_book(each) for url in each["urls"]}
    texts = map(Said.of, work.objects("expression_details"))
    return [
        each
        for each in texts
        if not urls.isdisjoint(map(canonical_or_empty, each.texts("manifestation_urls")))
    ]


def _asked_for_expressions(peer: Link, work_url: str, book_url: str) -> list[Said]:
    criteria = {"work_url": work_url, "manifestation_url": book_url}
    data = outbound.get(f"{peer.url}/expressions.json", linked=[peer.url], params=criteria).json()
    return [Said.of(item) for item in Said.of(data).objects("results") if item.get("work") == work_url]


def subject_ids(urls: list[str], details: list[dict[str, Any]] | None = None) -> list[int]:
    """A Thema in an SC system that we do not link to keeps the name that the peer gave, and is never fetched."""
    given = {each.first("url"): each for each in map(Said.of, details or [])}

    def thema(url: str) -> sc_client.Thema:
        term, scheme, label = map(given.get(url, Said()).first, ("term", "scheme", "label"))
        return sc_client.Thema(themata.canonical(url), term, scheme, label)

    return [themata.unchecked_link(thema(url)).pk for url in urls]


def _as_ours(source: FetchedWork, state: dict[str, Any]) -> dict[str, Any]:
    work = source.work
    return source.values | {
        "variant_title": work.variant_title,
        "credits": credits_in(work.said, vocabulary.WORK_ROLES) or [{"name": name} for name in work.creators],
        "subjects": subject_ids(work.subjects, work.said.objects("subject_details")),
        "source_url": work.url,
        "source_state": state,
    }


def copy(editor: Editor, source: FetchedWork, relation: str = SAME_AS, our_work_url: str = "") -> Work:
    """Returns the Work that now stands for the source. Copying it a second time makes no second copy.

    `relation` runs from the copy to the source, or from `our_work_url` to the copy. If that Work of ours is
    the same as the source, it needs no copy beside it.
    """
    if relation not in RELATIONS:
        names = {"value": relation, "types": ", ".join(RELATIONS)}
        raise InputError(_("“%(value)s” is not a relation. Choose from: %(types)s") % names, field="relation")
    url, cached = source.work.url, StateReader()(source.work)
    state = as_source(cached)
    # The copy is compared with the cached Work, so that must be no older.
    RemoteWork.objects.update_or_create(
        remote_url=url,
        defaults={"host": Cached.host_of(url), "state": cached, "due_at": Cached.AT_ONCE, "fetched_at": None},
    )
    ours = values.our(Work, our_work_url, "work") if our_work_url else None
    if ours and relation == SAME_AS:
        if not ours.source_url:
            editor.update(ours, {"source_url": url, "source_state": state})
        add_relations(editor, ours, (SAME_AS, url))
        return ours
    work = Work.objects.active().exclude(source_url="").filter(source_url=url).first()
    if work is None and (ours or relation == SAME_AS):
        work = (
            Work.objects.active()
            .filter(relations__type=SAME_AS, relations__target_url=url)
            .order_by("pk")
            .first()
        )
    if work is None:
        editor.change.note = " ".join(source.left_out)
        work = save_work(
            editor, None, _as_ours(source, state) | {"relations": [(SAME_AS if ours else relation, url)]}
        )
    elif not ours and not work.relations.filter(target_url=url).exists():
        add_relations(editor, work, (relation, url))
    if ours:
        add_relations(editor, ours, (relation, work.url))
    return work
