from django.http import HttpRequest, JsonResponse
from django.urls import path

from we_system.catalogue.models import Work


def bare(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"title": Work.objects.get(pk=request.GET["id"]).title})


urlpatterns = [path("bare", bare)]
