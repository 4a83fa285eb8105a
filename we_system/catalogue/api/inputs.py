"""Request bodies."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from shared.base.vocabulary import ROLES
from shared.web.serializers import Input, Text, list_of
from we_system.catalogue.api.declared import DeclaredInput
from we_system.catalogue.models import Agent, Expression, OwnAttribute, Place, TimeSpan, Work
from we_system.catalogue.models.relation_types import EXPRESSION_RELATIONS, WORK_RELATIONS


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


class NewExpressionInput(DeclaredInput):
    model = Expression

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


class WorkInput(DeclaredInput):
    model = Work
    ignored = (
        *Input.ignored,
        "subject_details",
        "manifestation_urls",
        "source",
        "split_into",
        "book_credits",
        "sets",
    )

    variant_title = Text(help_text="The first of the variant titles")
    creators = list_of(Text(required=True), help_text="Names. A short form of `credits`")
    credits = list_of(CreditInput())
    subjects = list_of(Text(required=True), help_text="Thema URLs")
    expressions = list_of(ExpressionOrUrl(), help_text="URLs of Expressions to move here, or new Expressions")
    representative_expression = Text(allow_null=True)
    relations = list_of(WorkRelationInput())


class AgentInput(DeclaredInput):
    model = Agent


class PlaceInput(DeclaredInput):
    model = Place


class TimeSpanInput(DeclaredInput):
    model = TimeSpan


class AttributeInput(DeclaredInput):
    model = OwnAttribute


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
    credits = list_of(CreditInput(), help_text="Of this book alone, such as its illustrator")


class MergeInput(Input):
    into = Text(required=True)


class MergeWorkInput(MergeInput):
    join_expressions = serializers.BooleanField(
        required=False, help_text="Also merge each Expression that repeats one of the survivor's"
    )


class SplitAgentInput(Input):
    works = serializers.ListField(child=Text(required=True), required=False)
    expressions = serializers.ListField(child=Text(required=True), required=False)
    manifestations = serializers.ListField(child=Text(required=True), required=False)
    name = Text(help_text="Of the new Agent, if it is not the same")
    dates = Text()
    qualifier = Text()


class SplitInput(Input):
    expressions = serializers.ListField(child=Text(required=True))
    title = Text()
