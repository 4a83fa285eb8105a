"""Matches the cells of a column in OpenRefine to Themata. A scheme is a type."""

from collections.abc import Mapping, Sequence

from django.conf import settings
from django.utils.translation import gettext as _
from rapidfuzz import fuzz

from sc_system.themata import models
from sc_system.themata.models import Scheme, Thema, notations, thema_items
from sc_system.themata.queries import addresses, finding, hierarchy, representation, sql
from shared.base import text
from shared.base.rdf_terms import SKOS
from shared.services.reconciliation.matcher import Candidate, Described, Matcher, Named, Query, Value
from shared.services.search.hits import search

COMPARED = 60
# What an equal text is worth. Lesser likeness scores in proportion, and never as much as these.
_WORTH = {
    thema_items.PREFERRED: 100,
    thema_items.ALTERNATIVE: 95,
    thema_items.INDEX: 90,
    thema_items.HIDDEN: 90,
}
_EQUAL_READING, _BUILT_NUMBER, _ALIKE = 85, 80, 75


def _described(ids: Sequence[int]) -> dict[int, Described]:
    types = {scheme.pk: Named(scheme.code, scheme.title) for scheme in Scheme.objects.all()}

    def one(thema: Thema, trail: list[Thema]) -> Described:
        place = " › ".join([types[thema.scheme_id].id, *map(str, trail)])
        description = f"{place} ({_('Withdrawn')})" if thema.withdrawn else place
        return Described(thema.path[1:], str(thema), description, [types[thema.scheme_id]])

    return {thema.pk: one(thema, trail) for thema, trail in hierarchy.in_context(ids)}


def _likeness(typed: str, thema: Thema, nomens: list[thema_items.Item]) -> float:
    if thema.notation and notations.key(typed) in (
        thema.notation_key,
        *(notations.key(thema.notation + each[1]) for each in thema.captions),
    ):
        return 100
    scores: list[float] = [_BUILT_NUMBER] if thema.notation in notations.shortenings(typed) else [0]
    wanted = text.key(typed)
    for nomen in (each for each in nomens if each["type"] in _WORTH):
        alike = fuzz.ratio(wanted, text.key(nomen["text"])) / 100
        scores.append(_WORTH[nomen["type"]] if alike == 1 else _ALIKE * alike)
        scores.append(_EQUAL_READING if wanted and wanted == text.key(nomen["reading"]) else 0)
    return max(scores)


def _found(typed: str, scheme: Scheme | None) -> list[int]:
    """Searches for the text. With no hit, any one word will do, or the start of a misspelt one."""
    if ids := list(finding.find(typed, scheme)[:COMPARED]):
        return ids
    filters = [[f"scheme:{scheme.pk}"]] if scheme else []
    pieces = [*typed.split()[:5], typed[: max(2, len(typed) // 2)]]
    return [
        pk
        for piece in dict.fromkeys(pieces)
        for pk in search(Thema, piece, filters, typing=True)[: COMPARED // 3]
    ]


class ThemaMatcher(Matcher):
    """Finds Themata for the reconciliation API."""

    schema_space = SKOS.Concept.value

    @property
    def identifier_space(self) -> str:
        return f"{settings.BASE_URL}/"

    def types(self) -> Sequence[Named]:
        return [Named(scheme.code, scheme.title) for scheme in Scheme.objects.active().order_by("pk")]

    def properties(self) -> Sequence[Named]:
        names = {
            **{
                name: thema_items.NOMEN_TYPES[name]
                for name in (
                    thema_items.NOTATION,
                    thema_items.PREFERRED,
                    thema_items.ALTERNATIVE,
                    thema_items.INDEX,
                )
            },
            **{"reading": _("Reading"), "notes": _("Notes"), "url": "URL", "source": _("Source")},
            **{"broader": _("Broader"), "narrower": _("Narrower"), "replaced_by": _("Replaced by")},
            **thema_items.MAPPING_TYPES,
        }
        return [Named(name, str(label)) for name, label in names.items()]

    def candidates(self, query: Query) -> Sequence[Candidate]:
        """`notation` and `broader` (any ancestor) tell namesakes apart."""
        schemes = list(Scheme.objects.active().filter(code__in=query.types)) if query.types else [None]
        numbers = query.properties.get(thema_items.NOTATION, ())
        ids = list(
            dict.fromkeys(
                pk
                for scheme in schemes
                for typed in (query.text, *numbers)
                if typed
                for pk in _found(typed, scheme)
            )
        )
        themata, nomens = (
            Thema.objects.in_bulk(ids),
            sql.items(models.Nomen, ("type", "text", "reading"), ids),
        )
        scored = []
        for pk in (pk for pk in ids if pk in themata):
            likeness = max(
                _likeness(typed, themata[pk], nomens[pk])
                for typed in ([query.text] if query.text else numbers)
            )
            agreements = self._agreements(themata[pk], query)
            score = (
                likeness
                * 0.6 ** list(agreements.values()).count(False)
                * (0.8 if themata[pk].withdrawn else 1)
            )
            scored.append((round(score, 1), pk, {"likeness": round(likeness, 1), **agreements}))
        scored = sorted((each for each in scored if each[0]), key=lambda each: -each[0])
        is_sure = (
            bool(scored)
            and scored[0][0] >= _WORTH[thema_items.INDEX]
            and (len(scored) == 1 or scored[1][0] < scored[0][0])
        )
        described = _described([pk for _score, pk, _features in scored[: query.limit]])
        return [
            Candidate(described[pk], score, is_sure and place == 0, features)
            for place, (score, pk, features) in enumerate(scored[: query.limit])
        ]

    def _agreements(self, thema: Thema, query: Query) -> dict[str, bool]:
        found = {}
        if numbers := query.properties.get(thema_items.NOTATION):
            found[thema_items.NOTATION] = thema.notation_key in map(notations.key, numbers)
        if wanted := query.properties.get("broader"):
            above = Thema.objects.filter(
                pk__in=hierarchy.ancestors(thema.pk, hierarchy.parents_above([thema.pk]))
            )
            names = {
                name
                for each in above
                for name in (each.path, each.url, each.notation, str(each), *(c[1] for c in each.captions))
            }
            found["broader"] = bool({text.key(name) for name in names if name} & set(map(text.key, wanted)))
        return found

    def suggest(self, prefix: str, start: int, stop: int) -> Sequence[Described]:
        return list(_described(finding.find(prefix)[start:stop]).values())

    def describe(self, entity_id: str) -> Described | None:
        ids = addresses.ids_by_url([self.identifier_space + entity_id]) if "themata/" in entity_id else {}
        return next(iter(_described(list(ids.values())).values()), None)

    def values(self, entity_ids: Sequence[str]) -> Mapping[str, Mapping[str, Sequence[Value]]]:
        ids = addresses.ids_by_url([self.identifier_space + each for each in entity_ids])
        themata = {each["id"]: each for each in representation.themata(list(ids.values()))}
        references = ("broader", "narrower", "replaced_by")
        others = addresses.ids_by_url(
            {url for each in themata.values() for name in references for url in each[name]}
        )
        named = {
            pk: Named(each.path[1:], str(each)) for pk, each in Thema.objects.in_bulk(others.values()).items()
        }
        return {
            url.removeprefix(self.identifier_space): {
                **{
                    name: [n["text"] for n in themata[pk]["nomens"] if n["type"] == name]
                    for name in thema_items.NOMEN_TYPES
                },
                **{
                    name: [m["url"] for m in themata[pk]["mappings"] if m["type"] == name]
                    for name in thema_items.MAPPING_TYPES
                },
                **{name: [named[others[other]] for other in themata[pk][name]] for name in references},
                **{name: [themata[pk][name]] for name in ("url", "source") if themata[pk][name]},
                "reading": [
                    n["reading"]
                    for n in themata[pk]["nomens"]
                    if n["type"] == thema_items.PREFERRED and n["reading"]
                ],
                "notes": [note["text"] for note in themata[pk]["notes"]],
            }
            for url, pk in ids.items()
        }
