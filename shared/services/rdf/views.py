from django.http import HttpResponseBase
from django.utils.cache import patch_vary_headers
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from shared.services.rdf import dump_files
from shared.web.costly import costly
from shared.web.downloads import accepts_gzip, resumable
from shared.web.resource import Resource


@costly
class Dump(Resource):
    """Serves the dump of the whole system."""

    serves_one_format = True

    @extend_schema(operation_id="dump", responses={(200, "text/turtle"): OpenApiTypes.STR})
    def get(self, request: Request) -> HttpResponseBase:
        """Everything that this system says, in Turtle. It takes `Accept-Encoding: gzip` and `Range`."""
        is_compressed = accepts_gzip(request)
        file, etag = dump_files.open_current(compressed=is_compressed)
        headers = {
            "Content-Type": "text/turtle; charset=utf-8",
            **({"Content-Encoding": "gzip"} if is_compressed else {}),
        }
        response = resumable(request, file, etag, headers)
        patch_vary_headers(response, ["Accept-Encoding"])
        return response
