"""Works for OpenRefine, scored by the matcher that imports and the desk use."""

import re
from collections.abc import Mapping, Sequence

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.database import values_among
from shared.biblio.grouping.evidence import SAME
from shared.biblio.records.record import Credit, Record
from shared.biblio.records.values import isbns
from shared.services.reconciliation.matcher import Candidate, Described, Matcher, Named, Query, Value
from shared.services.search.hits import search
from we_system.catalogue.models import Isbn, Work
from we_system.catalogue.queries.loading import WorkView, expressions_of, load_works
from we_system.catalogue.services.entity_types import WORK
from we_system.matching.services.ranking import ranked_works

_LEAD = 0.05  # over the runner-up, for a match that needs no look


class WorkMatcher(Matcher):
    """Finds Works for the reconciliation API."""

    schema_space = WORK.rdf_class

    @property
    def identifier_space(self) -> str:
        return f"{settings.BASE_URL}/{Work.collection}/"

    def types(self) -> Sequence[Named]:
        return [Named(WORK.kind, str(WORK.label))]

    def properties(self) -> Sequence[Named]:
        return [
            Named("creator", _("Creators")),
            Named("variant_title", _("Original or variant title")),
            Named("isbn", "ISBN"),
            Named("subject", _("Subjects")),
            Named("manifestation_url", _("Hub URL")),
        ]

    def candidates(self, query: Query) -> Sequence[Candidate]:
        if query.types and not {WORK.kind, self.schema_space} & set(query.types):
            return []
        given = query.properties
        record = Record(
            query.text,
            creators=[Credit(name) for cell in given.get("creator", []) for name in re.split("[;；]", cell)],
            uniform_title="".join(given.get("variant_title", [])[:1]),
            isbns=isbns(*given.get("isbn", [])),
        )
        ranked = ranked_works(record, by_title_alone=not record.creators)
        scores = [match.score for _pk, match in ranked] + [0.0]
        is_sure = bool(ranked) and scores[0] >= SAME and scores[0] - scores[1] >= _LEAD
        matches = dict(ranked[: query.limit])
        return [
            Candidate(
                self._described(work),
                round(100 * matches[work.id].score, 1),
                is_sure and work.id == ranked[0][0],
                dict.fromkeys(matches[work.id].reasons, True),
            )
            for work in load_works(matches)
        ]

    def suggest(self, prefix: str, start: int, stop: int) -> Sequence[Described]:
        return list(map(self._described, load_works(search(Work, prefix, typing=True)[start:stop])))

    def describe(self, entity_id: str) -> Described | None:
        return next(map(self._described, _works([entity_id]).values()), None)

    def values(self, entity_ids: Sequence[str]) -> Mapping[str, Mapping[str, Sequence[Value]]]:
        works = _works(entity_ids)
        expressions = expressions_of({work.id: work for work in works.values()}.values())
        found: dict[str, dict[str, Sequence[Value]]] = {}
        for entity_id, work in works.items():
            books = {book.id: book.url for each in expressions[work.id] for book in each.books}
            numbers = values_among(Isbn.objects.all(), "manifestation", books, "isbn")
            found[entity_id] = {
                "creator": [credit.name for credit in work.credits],
                "variant_title": [title["text"] for title in work.variant_titles],
                "isbn": sorted({isbn for (isbn,) in numbers}),
                "subject": [subject.url for subject in work.subjects],
                "manifestation_url": list(books.values()),
            }
        return found

    def _described(self, work: WorkView) -> Described:
        return Described(
            str(work.id), work.title, "; ".join(credit.name for credit in work.credits), self.types()
        )


def _works(entity_ids: Sequence[str]) -> dict[str, WorkView]:
    """A column that was reconciled before a merge still finds its Works."""
    numbers = {each: int(each) for each in entity_ids if re.fullmatch("[0-9]{1,18}", each)}
    survivors = {pk: work.survivor().pk for pk, work in Work.objects.in_bulk(numbers.values()).items()}
    views = {work.id: work for work in load_works(set(survivors.values()))}
    return {each: view for each, pk in numbers.items() if (view := views.get(survivors.get(pk, 0)))}
