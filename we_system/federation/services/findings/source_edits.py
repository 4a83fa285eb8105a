"""What has changed in the Work that one of ours was copied from, and how each change is taken over."""

from collections.abc import Iterator
from typing import Any

from shared.changes.editing import Editor
from we_system.catalogue.models import Expression, RemoteWork, ThemaLink, Work
from we_system.catalogue.models.own_attributes import FIELD, own_attributes_of
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import load_expressions
from we_system.catalogue.services.attributes import nested
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.expressions import save_expression
from we_system.catalogue.services.works import save_work
from we_system.federation.queries import lookup_keys
from we_system.federation.services.copying import subject_ids
from we_system.federation.services.remote_works import BASELINE, BOOK_KEYS, State

Edits = dict[str, list[Any]]  # each field, with its value when it was last taken and its value now
_VARIANTS = {"variant_title", "variant_titles"}  # the first and all of them, which are taken together
_OF_AN_EXPRESSION = "expressions."  # followed by the peer's number for it, a dot and the field


def as_last_taken(work: Work, remote: RemoteWork) -> State:
    # An attribute that we defined after the copy was made had no value then.
    unset: State = {name: [] for name in remote.state if name.startswith(f"{FIELD}.")}
    return unset | remote.state.get(BASELINE, {}) | work.source_state


def edits_of(work: Work, remote: RemoteWork) -> Edits:
    before, now = as_last_taken(work, remote), remote.state
    edits = _differing(before, now, [*_attributes(Work), "variant_title", "creators", "subjects"])
    # The first variant title has a field of its own, which is enough if nothing else of the list has changed.
    old, new = edits.pop("variant_titles", ([], []))
    if old[1:] != new[1:] or (old != new and "variant_title" not in edits):
        edits = {name: edits[name] for name in edits if name != "variant_title"} | {
            "variant_titles": [old, new]
        }
    old, new = (_with_roles(each.get("credits", [])) for each in (before, now))
    both = {each["name"] for each in old} & {each["name"] for each in new}
    roles = [[credit for credit in each if credit["name"] in both] for each in (old, new)]
    if sorted(map(str, roles[0])) != sorted(map(str, roles[1])):
        edits["credits"] = roles
    return edits | dict(_expression_edits(work, before.get("expressions", {}), now.get("expressions", {})))


def _attributes(model: Any) -> list[str]:
    return [*model.declared, *(each.field for each in own_attributes_of(model))]


def _differing(before: State, now: State, names: list[str]) -> Edits:
    return {
        name: [before[name], now[name]]
        for name in names
        if name in now and before.get(name, now[name]) != now[name]
    }


def _with_roles(credits: list[State]) -> list[State]:
    return [{"name": each["name"], "role": each["role"]} for each in credits]


def _expression_edits(work: Work, before: State, now: State) -> Iterator[tuple[str, list[Any]]]:
    for number in before.keys() & now.keys():
        old, new = (
            each | {"credits": _with_roles(each["credits"])} for each in (before[number], now[number])
        )
        edits = _differing(old, new, [*_attributes(Expression), "credits"])
        if edits and _our_expression(work, before[number]):
            yield from ((f"{_OF_AN_EXPRESSION}{number}.{name}", pair) for name, pair in edits.items())


def _our_expression(work: Work, theirs: State) -> int | None:
    """Gives the one of our Work's Expressions that is in a book of the source's, if only one fits."""
    ours = load_expressions(sql.active_ids(Expression, by="work_id", among=[work.pk])[work.pk])
    books = sql.described_books({book.id for each in ours for book in each.books})
    shared = {
        pk
        for pk, book in books.items()
        if lookup_keys.of_book([book.url, *book.other_urls], book.description.get("isbns", ())).intersection(
            theirs[BOOK_KEYS]
        )
    }
    found = [each for each in ours if any(book.id in shared for book in each.books)]
    if len(found) > 1:  # a parallel text, or a book with its recording
        found = [
            each
            for each in found
            if (each.language, each.content_type) == (theirs["language"], theirs["content_type"])
        ]
    return found[0].id if len(found) == 1 else None


def expression_field(work: Work, name: str) -> tuple[int, str] | None:
    """Gives our Expression and its field, if the name of an edit is one of an Expression's."""
    if not name.startswith(_OF_AN_EXPRESSION):
        return None
    _prefix, number, field = name.split(".", 2)
    remote = RemoteWork.objects.filter(remote_url=work.source_url).first() or RemoteWork()
    theirs = as_last_taken(work, remote).get("expressions", {}).get(number)
    return (theirs and _our_expression(work, theirs)) or 0, field


def take(editor: Editor, work: Work, edits: Edits) -> None:
    """What we have added to a list ourselves stays."""
    remote = RemoteWork.objects.get(remote_url=work.source_url)
    taken, given = as_last_taken(work, remote), {}
    for name, (before, theirs) in edits.items():
        if of_expression := expression_field(work, name):
            number, field = name.split(".", 2)[1:]
            stated = remote.state["expressions"][number][field]
            _take_for_an_expression(
                editor, Expression.objects.get(pk=of_expression[0]), field, before, stated
            )
            taken["expressions"] = taken["expressions"] | {
                number: taken["expressions"][number] | {field: stated}
            }
        elif name not in ("creators", "credits"):
            given[name], taken[name] = _after(work, name, before, theirs), theirs
    if edits.keys() & _VARIANTS:
        taken |= {name: remote.state[name] for name in _VARIANTS & remote.state.keys()}
    if edits.keys() & {"creators", "credits"}:
        names = _names_to_take(edits)
        old = taken.get("credits") or [{"name": name, "role": ""} for name in taken["creators"]]
        stated = remote.state.get("credits") or [
            {"name": name, "role": ""} for name in remote.state["creators"]
        ]
        old, new = ([each for each in credits if each["name"] in names] for credits in (old, stated))
        given["credits"] = _credits_after(work, old, new)
        if "credits" in taken:  # an earlier release kept no roles
            taken["credits"] = [each for each in taken["credits"] if each["name"] not in names] + new
        taken["creators"] = edits.get("creators", [taken["creators"]])[-1]
    save_work(editor, work, nested(given) | {"source_state": taken})


def _names_to_take(edits: Edits) -> set[str]:
    """Gives those who have come or gone, if that is being taken, and those whose role has changed, if that is."""
    old, new = edits.get("creators", ([], []))
    old_roles, new_roles = edits.get("credits", ([], []))
    return set(old) ^ set(new) | {
        each["name"] for each in old_roles + new_roles if (each in old_roles) != (each in new_roles)
    }


def _after(work: Work, name: str, before: Any, theirs: Any) -> Any:
    if name == "subjects":
        dropped = set(
            ThemaLink.objects.filter(remote_url__in=set(before) - set(theirs)).values_list("pk", flat=True)
        )
        kept = [pk for pk in WORK.state(work)["subjects"] if pk not in dropped]
        return [*kept, *subject_ids([url for url in theirs if url not in before])]
    if name == "variant_titles":
        of_the_source = {each["text"] for each in before + theirs}
        return [*theirs, *(each for each in work.variant_titles if each["text"] not in of_the_source)]
    return theirs


def _take_for_an_expression(
    editor: Editor, expression: Expression, field: str, before: Any, theirs: Any
) -> None:
    if field == "credits":
        old, new = before, _with_roles(theirs)
        names = {each["name"] for each in old + new if (each in old) != (each in new)}
        changed = ([each for each in credits if each["name"] in names] for credits in (before, theirs))
        theirs = _credits_after(expression, *changed)
    save_expression(editor, expression, nested({field: theirs}))


def _credits_after(entity: Work | Expression, old: list[State], new: list[State]) -> list[State]:
    """Puts the source's new credits in place of its old ones. An Agent whom we have keeps their place."""
    credits, left = [], list(new)
    for credit in entity.credits.select_related("agent"):
        names = (credit.agent.name, *credit.agent.variant_names)
        is_the_sources = any(each["name"] in names and each["role"] in ("", credit.role) for each in old)
        successors = [each for each in left if each["name"] in names] if is_the_sources else []
        left = [each for each in left if each not in successors]
        roles = [each["role"] for each in successors] if is_the_sources else [credit.role]
        credits += [{"agent": credit.agent.url, "role": role} for role in roles]
    return credits + left
