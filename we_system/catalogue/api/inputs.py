"""Request bodies."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from shared.base.vocabulary import ROLES
from shared.web.serializers import MAX_NOTE, Input, Text, list_of
from we_system.catalogue.models import Agent
from we_system.catalogue.models.relation_types import EXPRESSION_RELATIONS, WORK_RELATIONS


class VariantTitleInput(Input):
    text = Text(required=True)
    language = Text()
    reading = Text()


class CreditInput(Input):
    agent = Text(help_text="An Agent's URL. Without it, `name` finds or makes one")
    name = Text()
    role = serializers.ChoiceField(list(ROLES), required=False)


class WorkRelationInput(Input):
    type = serializers.ChoiceField(list(WORK_RELATIONS))
    work = Text(required=True)


class ExpressionRelationInput(Input):
    type = serializers.ChoiceField(list(EXPRESSION_RELATIONS))
    expression = Text(required=True)


class NewExpressionInput(Input):
    title = Text()
    title_reading = Text()
    language = Text(help_text="A code or a name. It is stored as the three-letter code that MARC uses")
    content_type = Text()
    version = Text()
    date = Text()
    note = Text(max_length=MAX_NOTE)
    contributors = list_of(Text(required=True), help_text="Names. A short form of `credits`")
    credits = list_of(CreditInput())
    manifestation_url = Text(allow_null=True, help_text="The first of `manifestation_urls`")
    manifestation_urls = list_of(Text(required=True))
    relations = list_of(ExpressionRelationInput())


class ExpressionInput(NewExpressionInput):
    work = Text(required=True)


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "object"}]})
class ExpressionOrUrl(serializers.Field):
    def to_internal_value(self, data: Any) -> Any:
        return (Text(required=True) if isinstance(data, str) else NewExpressionInput()).run_validation(data)


class WorkInput(Input):
    ignored = (*Input.ignored, "subject_details", "manifestation_urls", "source", "split_into")

    title = Text(required=True)
    title_language = Text()
    title_reading = Text()
    variant_title = Text(help_text="The first of `variant_titles`")
    variant_titles = list_of(VariantTitleInput())
    creators = list_of(Text(required=True), help_text="Names. A short form of `credits`")
    credits = list_of(CreditInput())
    form = Text()
    date = Text()
    intended_audience = Text()
    note = Text(max_length=MAX_NOTE)
    subjects = list_of(Text(required=True), help_text="Thema URLs")
    expressions = list_of(ExpressionOrUrl(), help_text="URLs of Expressions to move here, or new Expressions")
    representative_expression = Text(allow_null=True)
    relations = list_of(WorkRelationInput())


class AgentInput(Input):
    name = Text(required=True)
    reading = Text()
    type = serializers.ChoiceField(list(Agent.TYPES), required=False)
    variant_names = list_of(Text(required=True))
    authority_uris = list_of(Text(required=True))


class ManifestationInput(Input):
    ignored = (
        *Input.ignored,
        "title",
        "creators",
        "publisher",
        "date",
        "isbns",
        "records",
        "fetched_at",
        "records",
        "works",
    )

    manifestation_url = Text(required=True)
    other_urls = list_of(Text(required=True))
    expressions = list_of(Text(required=True), help_text="In the order of the contents")


class MergeInput(Input):
    into = Text(required=True)


class SplitInput(Input):
    expressions = serializers.ListField(child=Text(required=True))
    title = Text()
