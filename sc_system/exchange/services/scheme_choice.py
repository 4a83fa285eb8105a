"""Which scheme of this system a source's scheme is, and what a new one is called."""

import re
import zlib
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from unicodedata import normalize
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

from sc_system.exchange.services.writing import Writer
from sc_system.skos.source_graph import SourceScheme
from sc_system.skos.statements import Statement, as_text, from_text, text_in
from sc_system.skos.vocabulary import DC, DCTERMS, RDFS, SKOS, VANN
from sc_system.themata.models import (
    ROW_IRI,
    Entry,
    Scheme,
    Thema,
    filing,
    notations,
    register_names,
)
from sc_system.themata.queries import addresses
from sc_system.themata.services.checks import CODE
from shared.base.database import batches
from shared.base.errors import Conflict, InputError
from shared.base.text import key as folded
from shared.changes.types import State

TITLES = (DCTERMS.title, SKOS.prefLabel, DC.title, RDFS.label)
DESCRIPTIONS = (DCTERMS.description, DC.description, SKOS.definition, RDFS.comment)
_SAYS_NOTHING = re.compile(r"(concept-?)?schemes?|concepts?|thesaurus|skos|core|id|ns|www|v?[0-9-]+")
# Not any number: ndc9 and ndc10 are two schemes.
_MARKS_OF_A_COPY = re.compile(
    r"\(\d+\)|の?コピー|\bcopy\b|(最新|改訂|修正)版?|((19|20)\d\d|(令和|平成)\d+)[-_.\d年月日度版]*",
    re.IGNORECASE,
)
_ALIKE, _SAMPLE = 0.5, 500


def _said(iri: str, statements: Iterable[Statement], predicates: Iterable[str]) -> str:
    own = [(predicate, *text_in(value)) for subject, predicate, value in statements if subject == f"<{iri}>"]
    for wanted in predicates:
        texts = {tag.partition("-")[0]: text for predicate, text, tag in own if predicate == wanted and text}
        if texts:
            return texts.get(settings.LANGUAGE_CODE) or texts.get("en") or texts[min(texts)]
    return ""


def described(iri: str, statements: list[Statement]) -> State:
    return {"title": _said(iri, statements, TITLES), "description": _said(iri, statements, DESCRIPTIONS)}


def natural_code(source: SourceScheme) -> str:
    stated = source.code or _said(
        source.iri, source.statements, (VANN.preferredNamespacePrefix, SKOS.notation)
    )
    if CODE.fullmatch(stated):
        return stated
    if source.name:
        plain = re.sub(r"[^a-z0-9]+", "-", source.name.lower()).strip("-")[:40]
        return plain if plain and source.name.isascii() else f"table-{zlib.crc32(source.name.encode()):08x}"
    url = urlsplit(source.iri.lower())
    host = (url.hostname or "").split(".")
    segments = (part.partition(".")[0] for part in [*host[-2::-1], *re.split("[/:]", url.path), url.fragment])
    return next(
        (s for s in reversed(list(segments)) if CODE.fullmatch(s) and not _SAYS_NOTHING.fullmatch(s)),
        "scheme",
    )


def _holder(source: SourceScheme) -> Scheme | None:
    """The scheme that has this IRI, or most of these Themata."""
    if source.iri and (same := Scheme.objects.filter(source=source.iri).order_by("status").first()):
        return same
    held = Counter(
        scheme_id
        for batch in batches(addresses.ids_by_url(source.themata).values())
        for scheme_id in Thema.objects.filter(pk__in=batch).values_list("scheme_id", flat=True)
    )
    for scheme_id, count in held.most_common(1):
        if 2 * count > len(source.themata):
            return Scheme.objects.get(pk=scheme_id)
    return None


def existing_scheme(source: SourceScheme, code: str) -> Scheme | None:
    holder = _holder(source)
    if code and holder and holder.code != code and holder.status == Scheme.ACTIVE:
        message = _("These Themata are already here, in the scheme “%(code)s”.")
        raise InputError(message % {"code": holder.code}, field="scheme")
    if code:
        return Scheme.objects.filter(code=code).first()
    namesake = Scheme.objects.filter(code=natural_code(source)).first()
    return holder or (namesake if namesake and not (source.iri and namesake.source_iri) else None)


def store_scheme(writer: Writer, source: SourceScheme, code: str, *, partial: bool) -> Scheme:
    scheme = existing_scheme(source, code)
    if scheme and scheme.status == Scheme.STAGED:
        raise Conflict(_("“%(title)s” is being imported. Try again when that has ended.") % {"title": scheme})
    said = described(source.iri, source.statements)
    values = {"source": source.iri, "statements": as_text(sorted(set(source.statements)))}
    if scheme is None:
        code = code or _free(natural_code(source))
        title = said["title"] or source.name or code.upper()
        return writer.create_scheme({"code": code, **values, **said, "title": title})
    earlier = described(scheme.source, from_text(scheme.statements))
    untouched = ("", scheme.code.upper())
    for name, text in said.items():
        if text and getattr(scheme, name) in (earlier[name], *untouched):
            values[name] = text
    keeps_its_source = not source.iri or (partial and scheme.source)
    writer.update_scheme(scheme, {"status": Scheme.ACTIVE} | ({} if keeps_its_source else values))
    return scheme


def _free(code: str) -> str:
    taken = set(Scheme.objects.values_list("code", flat=True))
    numbered = (f"{code[:36]}-{number}" for number in range(2, len(taken) + 3))
    return next(each for each in (code, *numbered) if each not in taken)


def code_for_list(
    name: str, entries: Callable[[], Iterable[tuple[str, str]]], *, partial: bool
) -> tuple[str, bool]:
    """Chooses a code for a file with no IRI, and says whether the file's name was another list's."""
    natural = natural_code(SourceScheme("", name=name))
    numbered = re.compile(rf"{re.escape(natural[:36])}-[0-9]+")
    namesakes = [
        each
        for each in Scheme.objects.order_by("pk")
        if each.code == natural or numbered.fullmatch(each.code) or _is_list_called(each, name)
    ]
    likeness = {scheme: _likeness(scheme, entries()) for scheme in namesakes}
    best = max(namesakes, key=lambda each: (likeness[each], each.code == natural), default=None)
    if best and likeness[best] >= _ALIKE:
        return best.code, False
    holder = next((each for each in namesakes if each.code == natural), None)
    if holder is None or _is_only_added_to(holder, entries(), partial):
        return natural, False
    return _free(natural), True


def _is_list_called(scheme: Scheme, name: str) -> bool:
    """A file that is saved or downloaded again gains a date or the mark of a copy in its name."""
    ours, theirs = (
        folded(_MARKS_OF_A_COPY.sub("", normalize("NFKC", each))) for each in (scheme.title, name)
    )
    return scheme.status == Scheme.ACTIVE and not scheme.source and bool(ours) and ours == theirs


def similar_list(entries: Iterable[tuple[str, str]]) -> Scheme | None:
    """Finds a list that has most of the first headings of this one."""
    sample = list(islice(entries, _SAMPLE))
    lists = Scheme.objects.active().filter(source="").order_by("pk")
    return next((each for each in lists if _likeness(each, sample) >= _ALIKE), None)


def _likeness(scheme: Scheme, entries: Iterable[tuple[str, str]]) -> float:
    """The share of the shorter list's labels that the other has too. One under the same notation counts twice."""
    labels = Entry.objects.filter(register=register_names.name(register_names.LABELS, scheme.pk))
    count = shared = 0
    for batch in batches(
        (notations.key(notation), filing.label_key(label)) for notation, label in entries if label
    ):
        found = set(
            labels.filter(key__in={key for _notation, key in batch}).values_list("thema__notation_key", "key")
        )
        count += len(batch)
        shared += len({key for _notation, key in found}) + sum(
            bool(each[0]) and each in found for each in batch
        )
    size = Thema.objects.active().filter(scheme=scheme, withdrawn=False).count()
    return shared / max(min(count, size), 1)


def _is_only_added_to(scheme: Scheme, entries: Iterable[tuple[str, str]], partial: bool) -> bool:
    """Whether nothing of the scheme would be withdrawn, or given another list's label."""
    themata = Thema.objects.active().filter(scheme=scheme)
    if not partial and themata.filter(source__startswith=ROW_IRI, withdrawn=False).exists():
        return False
    keys = (notations.key(notation) for notation, _label in entries if notation)
    return set(themata.values_list("notation_key", flat=True)).isdisjoint(keys)
