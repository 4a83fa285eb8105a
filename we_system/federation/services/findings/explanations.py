"""A finding in words, with the remedies that it offers."""

from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from shared.changes.registry import registry
from shared.services.links.models import Link
from we_system.catalogue.api import representations
from we_system.catalogue.models import Expression, Manifestation, RemoteWork, ThemaLink, Work
from we_system.catalogue.models.own_attributes import own_attributes_of
from we_system.catalogue.services.descriptions import known_link
from we_system.catalogue.services.entity_types import EXPRESSION, WORK
from we_system.federation.models import Finding
from we_system.federation.services.findings import source_edits
from we_system.federation.services.peer_values import flattened
from we_system.imports.services import differences
from we_system.matching.models import Decision


@dataclass
class Difference:
    """One field in which our record differs from its source."""

    name: str
    label: object
    ours: str
    before: str
    theirs: str


@dataclass
class Explanation:
    """A finding in words, with its remedy."""

    finding: Finding
    heading: str
    message: str
    remedy: str  # the label of its button
    links: list[tuple[str, str, str]] = field(default_factory=list)  # what it is, its title, its URL
    differences: list[Difference] = field(default_factory=list)


def headings() -> dict[str, str]:
    return {
        Finding.SOURCE_CHANGED: _("Source changed"),
        Finding.FILE_CHANGED: _("Corrected in the library's system"),
        Finding.SAME_AS_CONFLICT: _("No longer the same"),
        Finding.ANSWER_WITHDRAWN: _("Answer withdrawn"),
        Finding.ORPHAN: _("Gone from the hub"),
        Finding.THEMA_CHANGED: _("Subject changed"),
        Finding.EMPTY_WORK: _("Empty Work"),
    }


def explain(finding: Finding) -> Explanation:
    explainers = {
        Finding.SOURCE_CHANGED: _source_changed,
        Finding.FILE_CHANGED: _file_changed,
        Finding.SAME_AS_CONFLICT: _same_as_conflict,
        Finding.ANSWER_WITHDRAWN: _answer_withdrawn,
        Finding.ORPHAN: _orphan,
        Finding.THEMA_CHANGED: _thema_changed,
        Finding.EMPTY_WORK: _empty_work,
    }
    explanation = Explanation(finding, headings()[finding.kind], "", "")
    explanation.message, explanation.remedy = explainers[finding.kind](explanation, finding.facts)
    return explanation


def _shown(name: str, value: Any) -> str:
    if name == "subjects":
        known = {thema.remote_url: str(thema) for thema in ThemaLink.objects.filter(remote_url__in=value)}
        value = [known.get(url, url) for url in value]
    return "; ".join(map(_item, value)) if isinstance(value, list) else str(value)


def _item(item: Any) -> str:
    if not isinstance(item, dict):
        return str(item)
    name, aside = (
        item.get("name") or item["text"],
        item.get("reading") or (item.get("role") and _(item["role"])),
    )
    return f"{name} ({aside})" if aside else name


def _their_work(url: str) -> tuple[str, str, str]:
    return _("Their Work"), str(RemoteWork.objects.filter(remote_url=url).first() or url), url


def _source_changed(explanation: Explanation, facts: dict[str, Any]) -> tuple[str, str]:
    explanation.links.append(_their_work(facts["url"]))
    if facts["event"] == "deleted":
        return _("The other library has deleted its Work."), _("Remove the link to it")
    if facts["event"] == "merged":
        explanation.links.append((_("Merged into"), facts["into"], facts["into"]))
        return _("The other library has merged its Work into another."), _("Link to that Work")
    if facts["event"] == "split":
        explanation.links += [(_("Split off"), url, url) for url in facts["parts"]]
        return _("The other library has split its Work."), _("Record that ours contains each part")
    work = explanation.finding.work
    explanation.differences = [_difference(work, name, *pair) for name, pair in facts["fields"].items()]
    names = {"fields": ", ".join(str(each.label) for each in explanation.differences)}
    return _("The Work that this was copied from has been edited: %(fields)s.") % names, _("Take all")


def _difference(work: Work, name: str, before: Any, theirs: Any) -> Difference:
    model: Any
    labels: dict[str, Any]
    if of_expression := source_edits.expression_field(work, name):
        model, (pk, field) = Expression, of_expression
        said, labels = representations.expressions([pk]), dict(EXPRESSION.field_labels)
    else:
        model, field, said = Work, name, representations.works([work.pk])
        labels = {**WORK.field_labels, "variant_title": _("Variant title"), "creators": _("Creators")}
        labels["credits"] = _("Roles of the creators")
    ours = flattened(next(iter(said), {}))
    for each, links in model.declared.links.items():
        ours[each] = [item["name"] for item in ours.get(links.details_name, [])]
    label = (labels | {each.field: str(each) for each in own_attributes_of(model)}).get(field, field)
    shown = (_shown(field, value) for value in (ours.get(field, ""), before, theirs))
    return Difference(name, f"{EXPRESSION.label}: {label}" if of_expression else label, *shown)


def _file_changed(explanation: Explanation, facts: dict[str, Any]) -> tuple[str, str]:
    link = Manifestation.objects.get(pk=facts["manifestation"])
    explanation.links.append((_("Manifestation"), str(link), link.url))
    entity_type = registry().type_named(facts["kind"])
    ours = entity_type.read([facts["id"]])[facts["id"]]
    explanation.differences = [
        Difference(
            name,
            entity_type.field_labels[name],
            *(differences.shown(entity_type, name, value) for value in (ours[name], *pair)),
        )
        for name, pair in facts["fields"].items()
    ]
    names = {"fields": ", ".join(str(each.label) for each in explanation.differences)}
    message = _("An imported file has changed what a cataloguer had decided, and ours was kept: %(fields)s.")
    return message % names, _("Take all")


def _book(label: str, url: str) -> tuple[str, str, str]:
    link = known_link([url])
    return label, str(link or url), url


def _same_as_conflict(explanation: Explanation, facts: dict[str, Any]) -> tuple[str, str]:
    explanation.links.append(_their_work(facts["url"]))
    explanation.links += [_book(_("Only in ours"), url) for url in facts["only_ours"][:10]]
    explanation.links += [_book(_("Only in theirs"), url) for url in facts["only_theirs"][:10]]
    if not facts["only_theirs"]:
        return _("Marked the same as a Work that lacks some of our books."), _(
            "Change to “ours contains theirs”"
        )
    if not facts["only_ours"]:
        return _("Marked the same as a Work that is in more books than ours."), _(
            "Change to “theirs contains ours”"
        )
    return _("Marked the same as a Work, but each is in books that the other is not."), _("Remove “same as”")


def _answer_withdrawn(explanation: Explanation, facts: dict[str, Any]) -> tuple[str, str]:
    names = {"name": Link.holding(Link.PEER, facts["url"]) or facts["url"]}
    for decision in Decision.objects.active().filter(source_url=facts["url"]):
        explanation.links.append((_("What we followed"), str(decision), decision.url))
    if facts["same"]:
        return _("%(name)s no longer says that these books are one Work.") % names, _("Undo it here too")
    return _("%(name)s no longer says that these books are different Works.") % names, _("Undo it here too")


def _orphan(explanation: Explanation, facts: dict[str, Any]) -> tuple[str, str]:
    explanation.links.append(_book(_("Manifestation"), facts["url"]))
    if facts["moved_to"]:
        explanation.links.append((_("Merged into"), facts["moved_to"], facts["moved_to"]))
        return _("The hub has merged %(url)s into another record.") % facts, _("Link to that record")
    return _("The hub no longer has %(url)s.") % facts, _("Remove the link to it")


def _thema_changed(explanation: Explanation, facts: dict[str, Any]) -> tuple[str, str]:
    thema = ThemaLink.objects.get(pk=facts["thema"])
    explanation.links.append((_("Subject"), str(thema), thema.remote_url))
    explanation.links += [(_("Successor"), _shown("subjects", [url]), url) for url in facts["successors"]]
    if facts["successors"]:
        return _("The subject “%(thema)s” has been replaced.") % {"thema": thema}, _("Use its successor")
    message = (
        _("The subject “%(thema)s” has been deleted.")
        if facts["deleted"]
        else _("The subject “%(thema)s” has been withdrawn.")
    )
    return message % {"thema": thema}, _("Remove the subject")


def _empty_work(explanation: Explanation, facts: dict[str, Any]) -> tuple[str, str]:
    return _("No Expression realises this Work."), _("Delete the Work")
