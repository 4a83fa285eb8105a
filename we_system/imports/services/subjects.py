"""Class numbers and headings become subjects where a linked SC system has their Thema, or a number's nearest class."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain

from django.utils.translation import gettext as _

from shared.base import outbound, text
from shared.base.database import batches
from shared.base.errors import RemoteError, RemoteMissing
from shared.biblio.grouping.call_numbers import class_number, classes_meant
from shared.biblio.records.record import Record, Subject
from shared.changes.editing import Editor
from shared.changes.jobs import Progress
from shared.services.links import sc_client
from shared.services.links.models import Link
from shared.services.links.sc_client import Thema
from we_system.catalogue.models import Subject as SubjectRow
from we_system.catalogue.models import ThemaLink, Work
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.thema_links import link_to_all
from we_system.imports.queries import history
from we_system.imports.services import headings

_NOTATION = re.compile(r"[A-Za-z]{0,3}\d[\w.-]{0,20}", re.ASCII)
_AT_ONCE = 4
Asked = tuple[str, str]  # a notation, a heading or a URL, and its scheme


def subjects_of(record: Record) -> list[Subject]:
    """Gives the record's subjects with its genre terms, and the class in its call number."""
    shelved = class_number(record.call_number) if record.call_number else ""
    genres = [Subject(term, headings.GENRE) for term in record.genres]
    return record.subjects + genres + ([Subject(shelved)] if _NOTATION.fullmatch(shelved) else [])


def _is_heading(subject: Subject) -> bool:
    """Says whether the subject is a heading, and not a class number or a URL."""
    return not (
        "://" in subject.term
        or _NOTATION.fullmatch(subject.term)
        or headings.is_classification(subject.scheme)
    )


class Themata:
    """The Themata of an import's class numbers and headings."""

    def __init__(
        self,
        of_new_works: Collection[Iterable[Subject]],
        of_known_works: Mapping[int, list[Subject]],
        progress: Progress,
    ) -> None:
        self._found = _find_themata(chain(*of_new_works, *of_known_works.values()), progress)
        self._terms = {thema.term for thema in self._found.values()}
        self._stated = len(of_new_works)
        self._unknown = sum(not self._known(each) for each in of_new_works)
        self._ids: dict[Asked, int] = {}
        self.additions = self._missing_from(of_known_works)
        self.count = sum(len(self._known(each)) for each in chain(of_new_works, self.additions.values()))

    def link(self) -> None:
        ids: dict[str, int] = {}
        for some in batches({thema.url: thema for thema in self._found.values()}.values(), 300):
            ids |= link_to_all(some)
        self._ids = {asked: ids[thema.url] for asked, thema in self._found.items()}

    def left_without(self, new_works: int) -> dict[str, int]:
        """Counts the new Works that get no subject, by the reason. With no SC system, none is expected."""
        counts = {"unclassed": new_works - self._stated, "unknown_class": self._unknown}
        is_expected = Link.objects.filter(kind=Link.SC).exists()
        return {reason: count for reason, count in counts.items() if count > 0 and is_expected}

    def ids(self, numbers: Iterable[Subject]) -> list[int]:
        return [self._ids[asked] for asked in self._known(numbers)]

    def ids_named(self, terms: Collection[str], among: list[int], but: Collection[str]) -> list[int]:
        """Gives the Themata that these terms name, but not those that one of `but` names too, as a variant may."""

        links = list(ThemaLink.objects.filter(pk__in=among).order_by("pk")) if terms else []
        own = {link.term for link in links}

        def is_named(link: ThemaLink, names: Collection[str]) -> bool:
            nearest = (
                next((each for each in classes_meant(name) if each in own or each in self._terms), name)
                for name in names
            )
            labels = () if headings.is_classification(link.scheme) else (link.label, *link.nomens)
            is_labelled = not set(map(headings.form, names)).isdisjoint(map(headings.form, labels))
            return link.term in nearest or link.remote_url in names or is_labelled

        return [link.pk for link in links if is_named(link, terms) and not is_named(link, but)]

    def lacks_any(self, records: list[Record]) -> bool:
        return any(
            (each.term, each.scheme) not in self._found for record in records for each in subjects_of(record)
        )

    def add_to(self, editor: Editor, work_ids: Iterable[int]) -> None:
        wanted = {pk: self.ids(self.additions.pop(pk)) for pk in work_ids if pk in self.additions}
        editor.update_many(
            Work,
            {
                pk: {"subjects": list(dict.fromkeys(state["subjects"] + wanted[pk]))}
                for pk, state in WORK.read(_open_to_subjects(wanted)).items()
                if state["status"] == Work.ACTIVE
            },
        )

    def _known(self, numbers: Iterable[Subject]) -> list[Asked]:
        """One for each Thema."""
        asked = [(number.term, number.scheme) for number in numbers]
        return list({self._found[each].url: each for each in asked if each in self._found}.values())

    def _missing_from(self, wanted: Mapping[int, list[Subject]]) -> dict[int, list[Subject]]:
        additions: dict[int, list[Subject]] = {}
        for ids in batches(pk for pk, numbers in wanted.items() if self._known(numbers)):
            present = set(
                SubjectRow.objects.filter(work_id__in=ids).values_list("work_id", "thema__remote_url")
            )
            missing = {
                pk: [
                    Subject(*each)
                    for each in self._known(wanted[pk])
                    if (pk, self._found[each].url) not in present
                ]
                for pk in ids
            }
            additions |= {pk: missing[pk] for pk in _open_to_subjects([pk for pk in ids if missing[pk]])}
        return additions


def _open_to_subjects(work_ids: Collection[int]) -> list[int]:
    """Gives the Works whose subjects no cataloguer has had a say in."""
    return [pk for pk, found in history.provenance(WORK, work_ids).items() if "subjects" not in found.edited]


def _find_themata(subjects: Iterable[Subject], progress: Progress) -> dict[Asked, Thema]:
    """A number of no stated scheme is taken only if just one Thema has it."""
    links = list(Link.objects.filter(kind=Link.SC))
    asked = {(each.term, each.scheme): each for each in subjects} if links else {}
    labelled = {key: each for key, each in asked.items() if _is_heading(each)}
    terms = {key[0] for key in asked if key not in labelled}
    urls = {term for term in terms if "://" in term}
    numbers = {each for term in terms - urls for each in classes_meant(term)}
    questions: list[headings.Question] = [
        *(partial(_ask_for_url, url=url) for url in sorted(urls)),
        *(
            partial(_ask_for_numbers, numbers=each, stated=terms)
            for each in headings.in_queries("term", numbers)
        ),
        *headings.questions(labelled.values()),
    ]
    found: dict[str, list[Thema]] = defaultdict(list)
    if questions:
        progress.step("subjects", len(questions) * len(links))
    for link in links:
        try:
            for batch in batches(questions, _AT_ONCE):
                calls = {question: partial(question, link) for question in batch}
                for result in outbound.in_parallel(calls, outbound.BACKGROUND_DEADLINE).values():
                    if isinstance(result, RemoteError):
                        raise result
                    for name, thema in result:
                        found[name] += [] if thema in found[name] else [thema]
                progress.advance(len(batch))
        except RemoteError as error:
            message = _("%(name)s gave no subjects: %(error)s. Import the file again to add them")
            progress.problem(message % {"name": link, "error": error})
    fitting = {key: _nearest(*key, found) for key in asked if key not in labelled}
    numbered = {key: fits[0] for key, fits in fitting.items() if len(fits) == 1 or (fits and key[1])}
    return numbered | {key: meant for key, each in labelled.items() if (meant := headings.meant(each, found))}


def _nearest(number: str, scheme: str, found: Mapping[str, list[Thema]]) -> list[Thema]:
    fitting = ([t for t in found.get(each, ()) if _is_of(t, scheme)] for each in classes_meant(number))
    return next(filter(None, fitting), [])


def _ask_for_numbers(link: Link, numbers: list[str], stated: set[str]) -> list[tuple[str, Thema]]:
    deadline, wanted = outbound.BACKGROUND_DEADLINE, set(numbers)
    found, has_more = sc_client.page(link, {"term": numbers, "per_page": 500}, deadline)
    if has_more:  # an SC system of an earlier release does not know `term`, and lists everything
        return [each for number in numbers if number in stated for each in _search_for_number(link, number)]
    return [
        (thema.term, replace(thema, data={}))
        for thema in found
        if thema.term in wanted and _is_a_class(thema)
    ]


def _search_for_number(link: Link, number: str) -> list[tuple[str, Thema]]:
    hits = sc_client.search(link, {"query": number, "per_page": 5}, outbound.BACKGROUND_DEADLINE)
    return [(number, thema) for thema in hits if thema.term == number and _is_a_class(thema)]


def _is_a_class(thema: Thema) -> bool:
    return not (thema.withdrawn or thema.is_only_numbered)


def _ask_for_url(link: Link, url: str) -> list[tuple[str, Thema]]:
    try:
        return [(url, sc_client.fetch(link, url, outbound.BACKGROUND_DEADLINE))] if link.holds(url) else []
    except RemoteMissing:
        return []


def _is_of(thema: Thema, scheme: str) -> bool:
    """`ndc` is any edition. `ndc8` is not `ndc9`, since numbers change their meaning."""
    theirs = text.key(thema.scheme)
    name, edition = scheme.rstrip("0123456789"), "".join(filter(str.isdigit, scheme))
    return name in theirs and (not edition or re.findall(r"\d+", theirs)[:1] in ([], [edition]))
