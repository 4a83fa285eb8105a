"""The formats in which schemes are exported, by the command and over HTTP."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from pyoxigraph import RdfFormat

from sc_system.exchange.services.exports import skos_export, table_export
from sc_system.mappings.services import sssom_export
from sc_system.themata.models import Scheme


@dataclass(frozen=True)
class Format:
    """One format in which schemes are exported."""

    write: Callable[[Sequence[Scheme]], Iterator[bytes]]
    media_type: str
    extension: str

    def everything(self) -> Iterator[bytes]:
        return self.write(list(Scheme.objects.active().order_by("pk")))


def _skos(rdf_format: RdfFormat, plain: bool = False) -> Format:
    return Format(
        partial(skos_export.export, rdf_format=rdf_format, plain=plain),
        rdf_format.media_type,
        rdf_format.file_extension,
    )


FORMATS = {
    "skos": _skos(RdfFormat.TURTLE),
    "skos-ntriples": _skos(RdfFormat.N_TRIPLES),
    "skos-rdfxml": _skos(RdfFormat.RDF_XML),
    "skos-jsonld": _skos(RdfFormat.JSON_LD),
    "skos-plain": _skos(RdfFormat.TURTLE, plain=True),
    "csv": Format(table_export.export, "text/csv", "csv"),
    "sssom": Format(sssom_export.export, "text/tab-separated-values", "sssom.tsv"),
}
