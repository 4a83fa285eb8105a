"""Open Library's JSON, in which a value may be a string, an object or a list of either."""

from typing import Any

from shared.base.sequences import distinct
from shared.biblio.hubs.hub import SearchPage
from shared.biblio.names.responsibility import assign_credits, named_credit
from shared.biblio.names.roles import role_of
from shared.biblio.records import values
from shared.biblio.records.dates import imprint_date
from shared.biblio.records.record import Credit, Record, Subject
from shared.biblio.urls.canonical import canonical_or_empty, identifier_urls
from shared.biblio.urls.sites import OPEN_LIBRARY

HOME = OPEN_LIBRARY.home


def read_open_library(document: Any) -> SearchPage | None:
    """An edition, a work, a list of editions, a search, or a reply of the Books API."""
    if not isinstance(document, dict):
        return None
    if document.get("error") == "notfound" or _one(document, "type") in ("/type/delete", "/type/redirect"):
        return SearchPage(0, [])
    if _one(document, "key").startswith(("/books/", "/works/")):
        entries = [document]
    elif "docs" in document:
        entries = [_best_edition(work) for work in objects(document, "docs")]
    elif "entries" in document:
        entries = objects(document, "entries")
    elif all(":" in key and isinstance(entry, dict) for key, entry in document.items()):
        entries = [(objects(entry, "details") or [entry])[0] for entry in document.values()]
    else:
        return None
    total = document.get("numFound", document.get("size"))
    return SearchPage(
        total if isinstance(total, int) else len(entries), [_record(entry) for entry in entries]
    )


def objects(entry: dict[str, Any], name: str) -> list[dict[str, Any]]:
    return [value for value in _listed(entry.get(name)) if isinstance(value, dict)]


def strings(entry: dict[str, Any], *names: str) -> list[str]:
    found = []
    for value in (value for name in names for value in _listed(entry.get(name))):
        if isinstance(value, dict):
            value = value.get("name") or value.get("value") or value.get("key")
        if isinstance(value, str):
            found.append(values.cleaned(value))
    return distinct(found)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _one(entry: dict[str, Any], *names: str) -> str:
    return "".join(strings(entry, *names)[:1])


def _best_edition(work: dict[str, Any]) -> dict[str, Any]:
    """A search finds works, and a Manifestation is an edition: the one that matched, where that is said."""
    credited = {name: work.get(name) for name in ("author_name", "subject")} | {"works": work.get("key")}
    for editions in objects(work, "editions"):
        for edition in objects(editions, "docs"):
            return credited | edition
    key = _one(work, "cover_edition_key", "edition_key")
    # The work's ISBNs, publishers and languages are those of all its editions together.
    known = work if len(strings(work, "edition_key")) <= 1 else credited | {"title": work.get("title")}
    return known | {"key": f"/books/{key}", "works": work.get("key")} if key else known


def _record(entry: dict[str, Any]) -> Record:
    for nested in objects(entry, "identifiers") + objects(entry, "classifications"):
        entry = nested | entry
    key = _one(entry, "key")
    identifiers = {
        "lccn": values.lccn(_one(entry, "lccn")),
        "oclc": _one(entry, "oclc_numbers", "oclc"),
        "work": (work := _one(entry, "works")) and HOME + work,
    }
    record = Record(
        " : ".join(strings(entry, "title")[:1] + strings(entry, "subtitle")[:1]),
        id=key.rpartition("/")[2],
        url=canonical_or_empty(HOME + key) if key.startswith("/") else "",
        other_urls=identifier_urls(identifiers),
        uniform_title=_one(entry, "translation_of", "work_titles"),
        variant_titles=strings(entry, "other_titles"),
        responsibility=values.without_punctuation(_one(entry, "by_statement")),
        languages=values.languages(
            *(code.rpartition("/")[2] for code in strings(entry, "languages", "language"))
        ),
        content_type="spoken word" if "audio" in _one(entry, "physical_format").lower() else "",
        edition=_one(entry, "edition_name"),
        publisher=_one(entry, "publishers", "publisher"),
        publication_place=_one(entry, "publish_places", "publish_place"),
        date=imprint_date(_one(entry, "publish_date", "first_publish_date")),
        extent=values.without_punctuation(_one(entry, "pagination")),
        series=strings(entry, "series"),
        notes=strings(entry, "notes"),
        isbns=values.isbns(*strings(entry, "isbn_13", "isbn_10", "isbn")),
        identifiers={name: value for name, value in identifiers.items() if value},
        subjects=[
            Subject(values.without_punctuation(term)) for term in strings(entry, "subjects", "subject")
        ],
    )
    numbers = strings(entry, "dewey_decimal_class")
    record.subjects += [Subject(number.replace("/", ""), "ddc") for number in numbers if number[0].isdigit()]
    assign_credits(record, _authors(entry))
    record.contributors += _contributors(entry)
    return record


def _authors(entry: dict[str, Any]) -> list[Credit]:
    """An edition names its authors by key alone, until the adapter has looked their names up."""
    named = [Credit(_one(author, "name"), uri=_one(author, "url")) for author in objects(entry, "authors")]
    return [credit for credit in named if credit.name] or list(map(Credit, strings(entry, "author_name")))


def _contributors(entry: dict[str, Any]) -> list[Credit]:
    credits = list(map(named_credit, strings(entry, "contributions")))
    credits += [
        Credit(_one(one, "name"), role_of(_one(one, "role"))) for one in objects(entry, "contributors")
    ]
    return [Credit(credit.name, credit.role or "contributor") for credit in credits if credit.name]
