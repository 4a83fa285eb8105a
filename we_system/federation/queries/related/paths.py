from dataclasses import dataclass

from we_system.catalogue.models import Work
from we_system.catalogue.queries.loading import WorkView

# This and the other bounds keep the work constant, however large the book, the subject or the catalogue.
BOOKS_PER_KIND = 50
Step = dict[str, str]  # "type", "url" and "label"


@dataclass
class Related:
    """A related book, with the steps that lead to it."""

    manifestation_url: str
    title: str
    kind: str
    via: list[Step]
    is_next: bool = False  # it comes straight after the book, in its set or its series
    says_little: bool = False  # it only shares a subject that very many Works have


def step(step_type: str, url: str, label: object) -> Step:
    return {"type": step_type, "url": url, "label": str(label)}


def work_step(work: WorkView, step_type: str = "work") -> Step:
    return step(step_type, Work.url_of(work.id), work.title)
