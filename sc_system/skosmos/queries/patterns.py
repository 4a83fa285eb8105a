"""The Nomens that match a pattern, in which `*` stands for anything and case and width do not count."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, count

from django.db.models import F, QuerySet

from sc_system.themata.models import (
    Entry,
    Nomen,
    Thema,
    filing,
    notations,
    register_names,
    thema_items,
)
from sc_system.themata.queries import finding, registers
from shared.base import text
from shared.services.search.hits import search

_BATCH = 200
_SPACE_IN_JAPANESE = re.compile("(?<=[ぁ-ヿ一-鿿]) | (?=[ぁ-ヿ一-鿿])")


class Pattern:
    """A search pattern of the Skosmos API."""

    def __init__(self, query: str) -> None:
        self.query, self.pieces = query, _plain(query).split("*")

    def fits(self, name: str) -> bool:
        plain, (first, *rest) = _plain(name), self.pieces
        if not rest:
            return plain == first
        at = len(first)
        for piece in rest[:-1]:
            if (at := plain.find(piece, at)) < 0:
                return False
            at += len(piece)
        return plain.startswith(first) and plain[at:].endswith(rest[-1])

    def nomens(self, scheme_ids: Sequence[int]) -> Iterator[Nomen]:
        """Found a batch at a time, so that a caller who wants a few pays for a few."""
        start = self.query.partition("*")[0]
        if start or not self.query.strip("*"):
            found: Iterator[Nomen] = chain.from_iterable(self._beginning(start, pk) for pk in scheme_ids)
        else:
            found = _holding(max(self.query.split("*"), key=len), scheme_ids)
        seen = set()
        for nomen in found:
            is_read = nomen.reading and self.fits(nomen.reading)
            if nomen.pk not in seen and (self.fits(nomen.text) or is_read):
                seen.add(nomen.pk)
                yield nomen

    def _beginning(self, start: str, scheme_id: int) -> Iterator[Nomen]:
        """Finds the Nomens that begin so, by label, then by reading, then by notation."""
        yield from _at(
            registers.beginning(
                register_names.name(register_names.LABELS, scheme_id), filing.label_key(start)
            )
        )
        if form := filing.form(start):
            index = register_names.index_name(scheme_id, "ja", filing.letter(form))
            yield from _at(registers.beginning(index, filing.key(form)))
            key = notations.key(start)
            numbered = Thema.objects.active().filter(notation_key__gte=key, notation_key__lt=f"{key}g")
            own = numbered.alias(owner=F("scheme_id") + 0).filter(owner=scheme_id).order_by("notation_key")
            ids = own.values_list("pk", flat=True)[: finding.MAX_NOTATIONS]
            yield from Nomen.objects.filter(thema__in=list(ids), type=thema_items.NOTATION).order_by("text")


def _plain(name: str) -> str:
    """Readings are written with spaces between their words, and typed without."""
    return _SPACE_IN_JAPANESE.sub("", " ".join(text.fold(name).split()))


def _at(entries: QuerySet[Entry]) -> Iterator[Nomen]:
    for start in count(0, _BATCH):
        batch = list(entries.values_list("thema_id", "position")[start : start + _BATCH])
        yield from finding.nomens_at(batch)
        if len(batch) < _BATCH:
            return


def _holding(piece: str, scheme_ids: Sequence[int]) -> Iterator[Nomen]:
    """The search index finds any part of a Japanese word, but only the start of a word in letters."""
    if text.fold(piece).isascii() or piece.upper() != piece.lower():
        inside = Nomen.objects.filter(
            thema__scheme__in=scheme_ids, thema__status=Thema.ACTIVE, text__icontains=piece
        )
        yield from inside.order_by("pk").iterator(_BATCH)
        return
    hits = search(Thema, piece, [[f"scheme:{pk}" for pk in scheme_ids]], typing=True)
    for start in range(0, len(hits), _BATCH):
        ids = hits[start : start + _BATCH]
        yield from sorted(Nomen.objects.filter(thema__in=ids), key=lambda nomen: ids.index(nomen.thema_id))
