"""The mappings of some schemes as SSSOM/TSV, with its metadata embedded."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

import yaml
from django.conf import settings

from sc_system.mappings.services.sssom import BUILT_IN, COLUMNS
from sc_system.themata.models import Mapping, Scheme, Thema
from shared.base.text import as_spreadsheet_cell

_NAMESPACE = re.compile(r".*[/#:]")


class _Prefixes:
    def __init__(self) -> None:
        self.by_namespace = {iri: prefix for prefix, iri in BUILT_IN.items()}

    def curie(self, iri: str) -> str:
        namespace = next(iter(_NAMESPACE.findall(iri.rstrip("/"))), iri)
        if namespace not in self.by_namespace:
            words = [word for word in re.findall("[A-Za-z][A-Za-z0-9]*", namespace) if word != "themata"]
            prefix = name = words[-1] if len(words) > 1 else "local"
            number = 1
            while prefix in self.by_namespace.values():
                number += 1
                prefix = f"{name}_{number}"
            self.by_namespace[namespace] = prefix
        return f"{self.by_namespace[namespace]}:{iri.removeprefix(namespace)}"


def export(schemes: Sequence[Scheme]) -> Iterator[bytes]:
    prefixes, table = _Prefixes(), io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerow(COLUMNS)
    mappings = Mapping.objects.filter(thema__scheme__in=schemes, thema__status=Thema.ACTIVE)
    themata = {thema.pk: thema for thema in Thema.objects.filter(pk__in=mappings.values("thema"))}
    for mapping in mappings.order_by("thema_id", "position").iterator():
        thema = themata[mapping.thema_id]
        cells = (
            prefixes.curie(thema.source_iri or thema.url),
            next((caption[1] for caption in thema.captions), ""),
            f"skos:{mapping.type}",
            prefixes.curie(mapping.url),
            mapping.label,
            mapping.justification
            if ":" in mapping.justification
            else f"semapv:{mapping.justification or 'UnspecifiedMatching'}",
            "" if mapping.confidence is None else repr(mapping.confidence),
            mapping.comment,
        )
        writer.writerow(map(as_spreadsheet_cell, cells))
    metadata = {
        "curie_map": {prefix: iri for iri, prefix in prefixes.by_namespace.items() if prefix not in BUILT_IN},
        "mapping_set_id": f"{settings.BASE_URL}/mappings"
        + (f"?scheme={schemes[0].code}" if len(schemes) == 1 else ""),
        "license": f"{BUILT_IN['sssom']}license/unspecified",
    }
    block = yaml.safe_dump(metadata, allow_unicode=True, sort_keys=False, width=10_000)
    yield "".join(f"#{line}\n" for line in block.splitlines()).encode()
    yield table.getvalue().encode()
