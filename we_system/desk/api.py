from functools import partial

from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _

from shared.base.text import key
from shared.services.links import sc_client
from shared.services.links.asking import ask_all
from shared.services.links.models import Link


def suggest_subjects(request: HttpRequest) -> JsonResponse:
    """Gives the subject picker every linked SC system's Themata, exact matches first."""
    query = request.GET.get("query", "")[:200]
    question = partial(sc_client.search, parameters={"query": query, "per_page": 6})
    answers = ask_all(Link.objects.filter(kind=Link.SC), question) if query.strip() else []
    found = [thema for answer in answers for thema in answer.value or [] if not thema.withdrawn]
    found.sort(key=lambda thema: key(query) not in (key(thema.term), key(thema.label)))
    results = [
        {"url": each.url, "term": each.term, "label": each.label, "scheme": each.scheme_shown}
        for each in found
    ]
    unavailable = [
        _("%(name)s did not answer.") % {"name": answer.link} for answer in answers if answer.error
    ]
    return JsonResponse({"results": results, "unavailable": unavailable})
