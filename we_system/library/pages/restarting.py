from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def restarting_page(request: HttpRequest, next_url: str) -> HttpResponse:
    """Asks the person to wait while the library starts again, and then leads on."""
    return render(request, "library/restarting.html", {"next_url": next_url})
