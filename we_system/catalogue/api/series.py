from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from shared.web.openapi import wrapped
from shared.web.resource import Resource
from we_system.catalogue.api.schemas import SeriesSchema
from we_system.catalogue.models import Work
from we_system.catalogue.pages import series


class OneSeries(Resource):
    """Serves one series."""

    page = series.series_page

    @extend_schema(responses=wrapped("series", SeriesSchema))
    def get(self, request: Request, key: str) -> Response:
        """A series, with its members in order and the numbers that the library lacks."""
        found = series.series_or_404(key)
        described = {
            "url": found.url,
            "title": found.title,
            "read_in_order": found.is_read_in_order,
            "members": [{"work": Work.url_of(each.work_id), "number": each.number} for each in found.members],
            "gaps": [gap._asdict() for gap in found.gaps().values()],
        }
        return Response({"series": described})
