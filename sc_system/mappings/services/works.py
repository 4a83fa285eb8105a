"""The Works that linked WE systems have on a Thema."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from sc_system.mappings.models import Suggestion
from sc_system.mappings.services import suggestions
from sc_system.themata.models import Thema
from shared.services.links import peers
from shared.services.links.asking import Answer, ask_all
from shared.services.links.models import Link

SHOWN = 10
COUNTED = 500


@dataclass
class WorksAtPeer:
    """The Works that one linked WE system has on a Thema."""

    answer: Answer[peers.PeerWorks]
    whole_list: str


def holdings(
    thema: Thema, scope: dict[str, str], limit: int = SHOWN, counted: Sequence[str] = ()
) -> list[WorksAtPeer]:
    """`scope` may ask for `narrower` and `mapped` Themata as well. `counted` are URLs of Themata."""
    url = thema.url
    # The URL is today's, so the WE system need not ask us about it while we wait.
    also = scope | {"exact": "1", "count_under": list(counted)}
    answers = ask_all(
        Link.of_kind(Link.PEER),
        lambda link: peers.find_works(link, "thema_url", url, limit=limit, also=also),
    )
    query = urlencode({"thema_url": url, **scope})
    return [WorksAtPeer(answer, f"{answer.link.url}/works?{query}") for answer in answers]


def suggestions_for(thema: Thema) -> tuple[list[Suggestion], list[Answer[peers.PeerWorks]]]:
    """Gives suggestions from the Works that it has now, and the answers of the WE systems that failed."""
    answers = [holding.answer for holding in holdings(thema, {}, limit=COUNTED)]
    counted = suggestions.counted(work for answer in answers if answer.value for work in answer.value.works)
    found = suggestions.undecided([each for each in counted if each.thema_id == thema.pk])
    return found, [answer for answer in answers if answer.error]
