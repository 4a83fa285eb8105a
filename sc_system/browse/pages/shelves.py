"""The Works that a Thema's page shows a reader, and how many are under each narrower Thema."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any
from urllib.parse import quote

from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from sc_system.mappings.services import works
from sc_system.themata.models import Thema
from shared.services.links.peers import PeerWork, Said

_LONGEST_QUERY = 3000  # a server takes a request line of 4,094


def _in_the_readers_language(work: PeerWork) -> str:
    titles = next(iter(work.said.objects("display_titles")), {})
    return Said(titles).first(get_language() or "en") or work.title


def on_the_shelves(thema: Thema, narrower: Sequence[Thema], parameters: Mapping[str, str]) -> dict[str, Any]:
    """Narrower Themata are included unless `narrower=0` is given, and mapped ones only with `mapped=1`."""
    chosen = {"narrower": parameters.get("narrower") != "0", "mapped": parameters.get("mapped") == "1"}
    scope = {option: "1" for option in chosen if chosen[option]} | {"for_readers": "1"}
    lengths = accumulate(len(f"&count_under={quote(each.url, safe='')}") for each in narrower)
    counted = [each.url for each, length in zip(narrower, lengths, strict=True) if length <= _LONGEST_QUERY]
    holdings, counts = works.holdings(thema, scope, counted=counted), Counter[str]()
    for answer in (each.answer for each in holdings):
        if settings.LIBRARY_KEY and settings.BASE_URL.startswith(f"{answer.link.url}/"):
            answer.link.name = answer.link.name or settings.INSTANCE_NAME or _("This library")
        if answer.value:
            counts.update(answer.value.counts)
            for work in answer.value.works:
                work.title = _in_the_readers_language(work)
    return {
        "holdings": holdings,
        "scope": scope,
        "narrower": [(each, counts.get(each.url)) for each in narrower],
    }
