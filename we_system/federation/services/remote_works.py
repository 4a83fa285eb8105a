"""Our copies of peers' Works."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from shared.base.database import batches, insert_rows, values_among
from shared.base.errors import RemoteError
from shared.base.vocabulary import EXPRESSION_ROLES, WORK_ROLES
from shared.biblio.urls.canonical import canonical_or_empty
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.services.links.peers import PeerWork, Said
from we_system.catalogue.models import Cached, Expression, RemoteBook, RemoteWork, Work, WorkRelation
from we_system.catalogue.models.own_attributes import own_attributes_of
from we_system.catalogue.models.relation_types import HAS_PART, SAME_AS
from we_system.federation.models import PeerWorkToMatch
from we_system.federation.queries import lookup_keys
from we_system.federation.services.peer_values import PeerValues, book_in, credits_in, flattened

State = dict[str, Any]
BASELINE = "baseline"  # in a state: the fields that an earlier release did not keep, as we first saw them
BOOK_KEYS = "book_keys"  # in the state of an Expression: by which we know ours for it
_LATER_FIELDS = ("variant_titles", "note", "credits", "expressions")
_NOT_FOLLOWED = (
    "books",
    "parts",
    "same_as",
    "manifestation_urls",
)  # of a source, and so not kept with its copy


class StateReader:
    """Turns peers' Works into the states that we keep of them."""

    def __init__(self) -> None:
        self._own = {model: own_attributes_of(model) for model in (Work, Expression)}

    def __call__(self, work: PeerWork) -> State:
        said = work.said
        state: State = self._values(Work, said) | {
            "variant_title": work.variant_title,
            "creators": work.creators,
            "subjects": work.subjects,
            "credits": credits_in(said, WORK_ROLES),
            "split_into": work.split_into,
            "parts": [url for name, url in work.relations if name == HAS_PART],
            "same_as": [url for name, url in work.relations if name == SAME_AS],
        }
        if work.manifestation_urls is not None:
            state["manifestation_urls"] = _canonical(work.manifestation_urls)
        if "book_details" in said.fields:
            state["books"] = [book_in(Said.of(each)) for each in said.objects("book_details")]
            texts = map(Said.of, said.objects("expression_details"))
            state["expressions"] = {
                each.first("id"): self._expression(each, said, state["books"]) for each in texts
            }
        return state

    def _values(self, model: Any, said: Said) -> State:
        """A note is not copied, but the source's later changes to it are reported."""
        note = model.declared["note"].salvaged(said.values("note"))
        return flattened(PeerValues.of(model, said, self._own[model]).given) | {"note": note}

    def _expression(self, said: Said, work: Said, books: list[State]) -> State:
        urls = set(_canonical(said.texts("manifestation_urls")))
        in_books = (each for each in books if not urls.isdisjoint(each["urls"]))
        return self._values(Expression, said) | {
            "credits": credits_in(said, EXPRESSION_ROLES, work),
            BOOK_KEYS: sorted(key for each in in_books for key in lookup_keys.of_stored_book(each)),
        }


def _canonical(urls: Iterable[str]) -> list[str]:
    return sorted(set(filter(None, map(canonical_or_empty, urls))))


def as_source(state: State) -> State:
    """Gives what a copy remembers of its source."""
    return {name: value for name, value in state.items() if name not in _NOT_FOLLOWED}


def watch(urls: Collection[str]) -> dict[str, RemoteWork]:
    """Starts to follow these Works. Those that are new to us are fetched at once, in the background."""
    known = _cached(urls)
    new = [
        RemoteWork(remote_url=url, host=Cached.host_of(url), due_at=Cached.AT_ONCE)
        for url in urls
        if url not in known
    ]
    RemoteWork.objects.bulk_create(new, ignore_conflicts=True)
    return known


def _cached(urls: Iterable[str]) -> dict[str, RemoteWork]:
    found = (RemoteWork.objects.filter(remote_url__in=batch) for batch in batches(urls))
    return {work.remote_url: work for some in found for work in some}


def remember(
    remote: RemoteWork, result: PeerWork | RemoteError, elsewhere: dict[str, list[str]] | None = None
) -> None:
    """`elsewhere` gives the peer's other Works for books that we have under the same Work and it has not."""
    if isinstance(result, RemoteError):
        columns = remote.after_error(result)
    else:
        is_merged = result.url.partition("://")[2] != remote.remote_url.partition("://")[2]
        state = StateReader()(result) | ({"elsewhere": elsewhere} if elsewhere else {})
        columns = {"state": _with_baseline(remote, state)} | remote.after_answer(result.url * is_merged)
    with editing("", Change.REFRESH) as editor:
        RemoteWork.objects.filter(pk=remote.pk).update(**columns)
        if "state" in columns:
            write_keys({remote.pk: columns["state"]})
        if remote.differs_from(columns) or (remote.fetched_at is None and "state" in columns):
            _to_be_matched([remote.pk])
            editor.touch(Work, works_watching([remote.remote_url]))


def remember_all(states: Mapping[str, State]) -> None:
    """Keeps these Works, by their URLs, as the peer has just listed them."""
    fresh, keys = Cached.after_answer(), {url: lookup_keys.of_state(each) for url, each in states.items()}
    with editing("", Change.REFRESH) as editor:
        known, changed = _cached(states), {}
        for url, remote in known.items():
            columns = {"state": _with_baseline(remote, states[url])} | fresh
            if remote.differs_from(columns) or remote.fetched_at is None:
                RemoteWork.objects.filter(pk=remote.pk).update(**columns)
                changed[url] = remote.pk
        for ids in batches(each.pk for each in known.values()):
            RemoteWork.objects.filter(pk__in=ids).update(**fresh)
        editor.touch(Work, works_watching(changed))
        new = RemoteWork.objects.bulk_create(
            RemoteWork(remote_url=url, host=Cached.host_of(url), state=state, **fresh)
            for url, state in states.items()
            if url not in known
        )
        changed |= {each.remote_url: each.pk for each in new}
        _replace_keys({pk: keys[url] for url, pk in changed.items()})
        _to_be_matched(list(changed.values()))


def _with_baseline(remote: RemoteWork, state: State) -> State:
    unseen = {name: state[name] for name in _LATER_FIELDS if name in state and name not in remote.state}
    baseline = (unseen if remote.state else {}) | remote.state.get(BASELINE, {})
    return state | {BASELINE: baseline} if baseline else state


def write_keys(states: Mapping[int, State]) -> None:
    _replace_keys({pk: lookup_keys.of_state(state) for pk, state in states.items()})


def _replace_keys(keys: Mapping[int, set[str]]) -> None:
    for ids in batches(keys):
        RemoteBook.objects.filter(remote_work__in=ids).delete()
    insert_rows(RemoteBook, ("remote_work_id", "key"), [(pk, key) for pk in keys for key in keys[pk]])


def _to_be_matched(ids: Sequence[int]) -> None:
    insert_rows(PeerWorkToMatch, ("remote_work_id",), [(pk,) for pk in ids])


def works_watching(urls: Collection[str]) -> set[int]:
    related = WorkRelation.objects.filter(work__status=Work.ACTIVE)
    copies = Work.objects.active().exclude(source_url="")
    rows = values_among(related, "target_url", urls, "work_id") + values_among(
        copies, "source_url", urls, "pk"
    )
    return {pk for (pk,) in rows}
