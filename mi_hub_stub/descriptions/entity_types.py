from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pyoxigraph import Literal, NamedNode, Triple

from mi_hub_stub.descriptions.models import Description, heading_lines, path_of
from mi_hub_stub.profiles import isbd, nodes
from shared.base.database import batches
from shared.base.errors import Conflict
from shared.base.rdf_terms import DC, FRBRER, RDF, RDFS
from shared.changes.types import Diff, EntityType

MANIFESTATION = FRBRER.C1003
LABELS = {
    "areas": _("Description"),
    "title_reading": _("Reading of the title"),
    "uniform_title": _("Uniform or original title"),
    "variant_titles": _("Other titles"),
    "creators": _("Creators"),
    "contributors": _("Contributors"),
    "languages": _("Languages"),
    "content_type": _("Content type"),
    "version": _("Version of the text"),
    "call_number": _("Call number"),
    "subjects": _("Subjects"),
    "contents": _("Contents"),
    "other_urls": _("At other hubs"),
}
_LINES = {
    "creators": heading_lines.credit_line,
    "contributors": heading_lines.credit_line,
    "subjects": heading_lines.subject_line,
    "contents": heading_lines.text_line,
}


class DescriptionType(EntityType):
    """Describes descriptions to the change log."""

    kind = "description"
    model = Description
    label = _("Description")
    rdf_class = MANIFESTATION.value
    fields = tuple(LABELS)
    field_labels = LABELS

    def urls(self, ids: Collection[int]) -> dict[int, str]:
        return {
            pk: settings.BASE_URL + path_of(ncid)
            for batch in batches(ids)
            for pk, ncid in Description.objects.filter(pk__in=batch).values_list("pk", "ncid")
        }

    def triples(self, ids: Collection[int]) -> Iterator[Triple]:
        for description in Description.objects.active().filter(pk__in=ids).defer("contents").order_by("pk"):
            book = NamedNode(description.url)
            yield Triple(book, RDF.type, MANIFESTATION)
            said = {
                DC.title: [description.title],
                DC.creator: [credit["name"] for credit in description.creators],
                DC.contributor: [credit["name"] for credit in description.contributors],
                DC.publisher: description.publishers,
                DC.date: [description.date_statement],
                DC.language: description.languages,
                DC.identifier: [f"urn:isbn:{isbn}" for isbn in description.isbns],
                DC.subject: list(map(heading_lines.subject_line, description.subjects)),
            }
            for predicate, texts in said.items():
                yield from (Triple(book, predicate, Literal(text)) for text in dict.fromkeys(texts) if text)
            yield from (Triple(book, RDFS.seeAlso, NamedNode(url)) for url in description.other_urls)

    def verify(self, diffs: Mapping[int, Diff]) -> None:
        """An undo puts areas together from two versions, and must not lose the title in doing so."""
        for diff in diffs.values():
            if "areas" in diff and not isbd.title(nodes.from_pairs(diff["areas"][1])):
                raise Conflict(gettext("A description needs a title."))

    def show(self, field: str, value: Any) -> str:
        if field == "areas":
            key, part = value
            return "".join(isbd.area_texts({key: [part]}, key)) or super().show(field, part)
        return _LINES[field](value) if field in _LINES else super().show(field, value)
