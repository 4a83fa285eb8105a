"""The results of a search for Works, as the rows of a spreadsheet."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.sequences import distinct
from we_system.catalogue.models import Work
from we_system.catalogue.services.peer_search import Joined
from we_system.catalogue.services.work_search import SearchOutcome, find_works
from we_system.lists.queries.listed_works import ListedWork, listed_works

MOST_RESULTS = 5000


def result_rows(parameters: Mapping[str, Any]) -> list[list[str]]:
    """Gives a header and a row for each Work. Below an empty row it says what the list lacks."""
    found = find_works(parameters, for_facets=True)
    items = list(found.ids[: MOST_RESULTS + 1])
    joined = [each if isinstance(each, Joined) else Joined(each) for each in items[:MOST_RESULTS]]
    ours = {work.id: work for work in listed_works([each.work_id for each in joined if each.work_id])}
    header = [
        _("Title"),
        _("Authors"),
        _("Publisher"),
        _("Date of publication"),
        "ISBN",
        _("Call number"),
        "URL",
    ]
    rows = [[*header, _("Libraries")] if found.answers else header]
    for each in joined:
        if work := ours.get(each.work_id or 0):
            cells = _cells(work)
        elif each.theirs:
            theirs = each.theirs[0][1]
            cells = [theirs.title, _joined(theirs.creators), "", "", "", "", theirs.url]
        else:
            continue
        libraries = [_("This library") if work else "", *(str(link) for link, _work in each.theirs)]
        rows.append([*cells, _joined(libraries)] if found.answers else cells)
    notes = [[note] for note in _notes(found, parameters, is_cut=len(items) > MOST_RESULTS)]
    return [*rows, [], *notes] if notes else rows


def _joined(values: Iterable[str]) -> str:
    return "; ".join(distinct(filter(None, values)))


def _cells(work: ListedWork) -> list[str]:
    return [
        work.title,
        _joined(work.creators),
        _joined(book.publisher for book in work.books),
        _joined(book.date for book in work.books),
        _joined(isbn for book in work.books for isbn in book.isbns),
        _joined(book.call_number for book in work.books),
        Work.url_of(work.id),
    ]


def _notes(found: SearchOutcome, parameters: Mapping[str, Any], *, is_cut: bool) -> Iterator[str]:
    if is_cut:
        message = _("Only the first %(limit)s Works are in this list. Narrow the search to get the others.")
        yield message % {"limit": f"{MOST_RESULTS:,}"}
    if found.corrected:
        message = _("Nothing was found for “%(typed)s”. These are the results for “%(meant)s”.")
        yield message % {"typed": parameters.get("query", ""), "meant": found.corrected}
    yield from found.problems
    for answer in found.answers:
        if answer.error:
            message = _("%(name)s did not answer in time, so its Works are missing from this list.")
            yield message % {"name": answer.link}
        elif answer.value and answer.value.count > (shown := len(answer.value.works)):
            message = _("%(name)s found %(count_there)s, of which the first %(shown)s are in this list.")
            yield message % {"name": answer.link, "count_there": f"{answer.value.count:,}", "shown": shown}
