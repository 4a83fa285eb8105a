from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from pyoxigraph import RdfFormat
from rest_framework.request import Request

from shared.services.rdf import dump
from shared.web.resource import Resource


class Dump(Resource):
    serves_one_format = True

    @extend_schema(operation_id="dump", responses={(200, "text/turtle"): OpenApiTypes.STR})
    def get(self, request: Request) -> StreamingHttpResponse:
        """Everything that this system says, in Turtle."""
        chunks = dump.stream(dump.triple_batches(), RdfFormat.TURTLE)
        return StreamingHttpResponse(chunks, content_type="text/turtle; charset=utf-8")
