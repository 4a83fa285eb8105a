"""Mappings that are suggested because the same Works carry both Themata. A cataloguer decides."""

from collections.abc import Iterable, Sequence

from sc_system.mappings.models import Suggestion
from sc_system.themata.entity_types import THEMA
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses, representation
from sc_system.themata.services import checks, thema_editing
from shared.base.database import batches
from shared.changes.editing import Editor, refreshing
from shared.services.links.peers import PeerWork

EXAMPLES = 3
MAX_SUBJECTS_OF_A_WORK = 50
BY_HAND = "ManualMappingCuration"


def counted(works: Iterable[PeerWork]) -> list[Suggestion]:
    """Unsaved, and most Works first."""
    useful = {work.url: work for work in works if len(set(work.subjects)) > 1}.values()
    here = addresses.ids_by_url({url for work in useful for url in work.subjects})
    themata = Thema.objects.in_bulk(here.values())
    found: dict[tuple[int, str], Suggestion] = {}
    for work in useful:
        labels = {
            str(each.get("url")): checks.text(
                " ".join(str(each.get(name) or "") for name in ("term", "label"))
            )
            for each in work.extras.get("subject_details", ())
        }
        ours = {themata[here[url]] for url in work.subjects[:MAX_SUBJECTS_OF_A_WORK] if url in here}
        foreign = [url for url in dict.fromkeys(work.subjects[:MAX_SUBJECTS_OF_A_WORK]) if url not in here]
        for thema in ours:
            others = {other.url: str(other) for other in ours if other.scheme_id != thema.scheme_id}
            others |= {url: labels.get(url, "") for url in foreign if _may_be_mapped(url)}
            for url, label in others.items():
                suggestion = found.setdefault((thema.pk, url), Suggestion(thema=thema, url=url, label=label))
                suggestion.works += 1
                suggestion.examples = [*suggestion.examples, [work.url, work.title]][:EXAMPLES]
    return sorted(found.values(), key=lambda each: (-each.works, each.thema_id, each.url))


def _may_be_mapped(url: str) -> bool:
    # One of our own URLs that names no active Thema is a deleted one.
    return len(url.encode()) <= checks.MAX_IRI_BYTES and not addresses.is_ours(url)


def undecided(suggestions: Sequence[Suggestion]) -> list[Suggestion]:
    """Leaves out the suggestions that have been rejected, or mapped in either direction."""
    decided: set[tuple[int, str]] = set()
    for ids in batches({each.thema_id for each in suggestions}):
        decided.update(Suggestion.objects.filter(thema__in=ids, rejected=True).values_list("thema_id", "url"))
        decided.update(
            (pk, each["url"]) for pk, mapped in representation.mappings(ids).items() for each in mapped
        )
    return [each for each in suggestions if (each.thema_id, each.url) not in decided]


def waiting(scheme: Scheme | None) -> list[Suggestion]:
    """Gives the undecided suggestions from the last survey."""
    stored = Suggestion.objects.filter(rejected=False, thema__status=Thema.ACTIVE, thema__withdrawn=False)
    return undecided(
        list(stored.filter(**{"thema__scheme": scheme} if scheme else {}).order_by("-works", "pk"))
    )


@refreshing()
def reject(thema_id: int, url: str) -> None:
    pairs = [(thema_id, checks.iri(url, "url"))]
    pairs += [(other, Thema.url_of(thema_id)) for other in addresses.ids_by_url([url]).values()]
    for pk, other_url in pairs:
        Suggestion.objects.update_or_create(thema_id=pk, url=other_url, defaults={"rejected": True})


def add_mapping(editor: Editor, thema: Thema, mapping: thema_items.Item) -> None:
    """It takes the place of any mapping to the same URL."""
    others = [each for each in THEMA.state(thema)["mappings"] if each["url"] != mapping["url"]]
    thema_editing.update_thema(editor, thema, {"mappings": [*others, {"justification": BY_HAND} | mapping]})


def remove_mapping(editor: Editor, thema: Thema, mapping_type: str, url: str) -> None:
    kept = [
        each
        for each in THEMA.state(thema)["mappings"]
        if thema_items.mapping_key(each) != (mapping_type, url)
    ]
    thema_editing.update_thema(editor, thema, {"mappings": kept})
