"""The imported texts that a Work has, indexed so that correcting one does not look through all the others."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from shared.biblio.grouping.profiles import profile_of
from shared.biblio.records.record import Record
from we_system.catalogue.models import Embodiment, Expression
from we_system.imports.queries import history
from we_system.imports.queries.history import StoredText
from we_system.imports.services import states
from we_system.imports.services.planning.stored_books import members_of
from we_system.imports.services.subjects import subjects_of

Place = tuple[int, int, int]  # of a text: its Manifestation, its key in that book, and its Expression


class Places(set[Place]):
    """The places of some texts."""

    def holds_other_than(self, own: Place | None) -> bool:
        return len(self) > (own in self)


class WorkTexts:
    """The texts of one Work, by their Expression, their title and their subjects."""

    def __init__(self, texts: list[StoredText]) -> None:
        self.all = texts
        self.places, self.unrecorded = Places(), Places()  # the first release kept no records
        self.by_expression: dict[int, Places] = defaultdict(Places)
        self.by_subject: dict[str, Places] = defaultdict(Places)
        # By the title that it would give the Work, and then by its rank for giving it.
        self.by_title: dict[str, dict[tuple[bool, int], Places]] = defaultdict(lambda: defaultdict(Places))
        for text in texts:
            self.places.add(place := _place_of(text))
            self.by_expression[text.expression_id].add(place)
            if text.record is None:
                self.unrecorded.add(place)
                continue
            title = states.work_state(text.record)["title"]
            self.by_title[title][states.rank_as_head(text.record)].add(place)
            for subject in subjects_of(text.record):
                self.by_subject[subject.term].add(place)

    @cached_property
    def head(self) -> Record | None:
        """Gives the record that would name the Work."""
        return min((text.record for text in self.all if text.record), key=states.rank_as_head, default=None)

    def unlike_ones(self, but: Place) -> Iterator[StoredText]:
        """Gives one text for each set that has the same titles and names, leaving out the text at one place."""
        for alike in self._alike:
            if other := next((text for text in alike if _place_of(text) != but), None):
                yield other

    @cached_property
    def _alike(self) -> list[list[StoredText]]:
        found: dict[object, list[StoredText]] = defaultdict(list)
        for text in self.all:
            profile = profile_of(text.record) if text.record else None
            key = (
                (profile.titles, profile.credits, profile.family, profile.work_uri)
                if profile
                else text.identity
            )
            found[key].append(text)
        return list(found.values())


def _place_of(text: StoredText) -> Place:
    return text.manifestation_id, text.key, text.expression_id


def texts_of_works(work_ids: set[int]) -> dict[int, WorkTexts]:
    """Loads the texts that are in books now."""
    in_books = set(
        Embodiment.objects.filter(
            expression__work_id__in=work_ids, expression__status=Expression.ACTIVE
        ).values_list("manifestation_id", "expression_id")
    )
    members = members_of({book for book, _expression in in_books})
    texts = defaultdict(list)
    for text in history.stored_texts("manifestation_id", members):
        if (members[text.manifestation_id], text.expression_id) in in_books:
            texts[text.work_id].append(text)
    return {pk: WorkTexts(texts[pk]) for pk in work_ids}
