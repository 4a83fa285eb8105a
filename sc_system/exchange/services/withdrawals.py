"""What becomes of the Themata that a newer edition leaves out."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import chain

from sc_system.skos.claims import claims, state_of
from sc_system.skos.source_graph import SourceScheme
from sc_system.skos.statements import as_text, from_text, iri_in
from sc_system.skos.vocabulary import DCTERMS, OWL, TRUE
from sc_system.themata.models import Thema, thema_items
from shared.base.database import batches
from shared.changes.types import State


def _caption(state: State) -> frozenset[tuple[str, str]]:
    return frozenset(
        (n["language"], n["text"]) for n in state["nomens"] if n["type"] == thema_items.PREFERRED
    )


def withdrawn(
    missing: Collection[int], source: SourceScheme, states: Mapping[str, State], added: Collection[str]
) -> dict[int, tuple[str, State]]:
    """Gives their last statements, as if the edition had gone on to deprecate them. They can then come back."""
    if not missing:
        return {}
    last_said = {
        pk: (iri, from_text(statements))
        for batch in batches(missing)
        for pk, iri, statements in Thema.objects.filter(pk__in=batch).values_list(
            "pk", "source", "statements"
        )
        if statements
    }
    stated = defaultdict(list)
    for subject, predicate, value in (
        s for said in chain([source.statements], source.themata.values()) for s in said
    ):
        if predicate == DCTERMS.replaces:
            stated[iri_in(value)].append(subject)
        elif predicate == DCTERMS.isReplacedBy:
            stated[iri_in(subject)].append(value)
    captions = {pk: _caption(state_of(claims(*said))) for pk, said in last_said.items()}
    leaving, arriving = defaultdict(list), defaultdict(list)
    for pk, caption in captions.items():
        leaving[caption].append(pk)
    for iri in added:
        arriving[_caption(states[iri])].append(f"<{iri}>")
    result = {}
    for pk, (iri, statements) in last_said.items():
        caption = captions[pk]
        # With no word from the source: one class left and one came under the same caption, so it was renumbered.
        renumbered = caption and len(leaving[caption]) == len(arriving[caption]) == 1
        successors = stated[iri] or (arriving[caption] if renumbered else [])
        said = [each for each in statements if each[1] != OWL.deprecated] + [
            (f"<{iri}>", OWL.deprecated, TRUE)
        ]
        said += [(f"<{iri}>", DCTERMS.isReplacedBy, successor) for successor in successors]
        result[pk] = iri, state_of(claims(iri, said)) | {"statements": as_text(sorted(set(said)))}
    return result
