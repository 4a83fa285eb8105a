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
    """An Agent, by URL or by name, with their role."""

    agent = Text(help_text="An Agent's URL. Without it, `name` finds or makes one")
    name = Text()
    role = serializers.ChoiceField(list(ROLES), required=False)


class WorkRelationInput(Input):
    """A relation to another Work."""

    type = serializers.ChoiceField(list(WORK_RELATIONS))
    work = Text(required=True)


class ExpressionRelationInput(Input):
    """A relation to another Expression."""

    type = serializers.ChoiceField(list(EXPRESSION_RELATIONS))
    expression = Text(required=True)


class NewExpressionInput(DeclaredInput):
    """An Expression that is created together with its Work."""

    model = Expression

    contributors = list_of(Text(required=True), help_text="Names. A short form of `credits`")
    credits = list_of(CreditInput())
    manifestation_url = Text(allow_null=True, help_text="The first of `manifestation_urls`")
    manifestation_urls = list_of(Text(required=True))
    relations = list_of(ExpressionRelationInput())


class ExpressionInput(NewExpressionInput):
    """The request body that creates or edits an Expression."""

    work = Text(required=True)


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "object"}]})
class ExpressionOrUrl(serializers.Field):
    """Takes either a new Expression or the URL of an existing one."""

    def to_internal_value(self, data: Any) -> Any:
        return (Text(required=True) if isinstance(data, str) else NewExpressionInput()).run_validation(data)


class WorkInput(DeclaredInput):
    """The request body that creates or edits a Work."""

    model = Work
    ignored = (
        *Input.ignored,
        "subject_details",
        "manifestation_urls",
        "source",
        "split_into",
        "book_credits",
        "sets",
        "series",
        "display_titles",
    )

    variant_title = Text(help_text="The first of the variant titles")
    creators = list_of(Text(required=True), help_text="Names. A short form of `credits`")
    credits = list_of(CreditInput())
    subjects = list_of(Text(required=True), help_text="Thema URLs")
    expressions = list_of(ExpressionOrUrl(), help_text="URLs of Expressions to move here, or new Expressions")
    representative_expression = Text(allow_null=True)
    relations = list_of(WorkRelationInput())


class AgentInput(DeclaredInput):
    """The request body that creates or edits an Agent."""

    model = Agent


class PlaceInput(DeclaredInput):
    """The request body that creates or edits a Place."""

    model = Place


class TimeSpanInput(DeclaredInput):
    """The request body that creates or edits a Time-span."""

    model = TimeSpan


class AttributeInput(DeclaredInput):
    """The request body that defines one of a community's own attributes."""

    model = OwnAttribute


class ManifestationInput(Input):
    """The request body that links a Manifestation or edits its link."""

    ignored = (
        *Input.ignored,
        "title",
        "creators",
        "publisher",
        "date",
        "isbns",
        "records",
        "fetched_at",
        "copies",
        "works",
    )

    manifestation_url = Text(required=True)
    other_urls = list_of(Text(required=True))
    expressions = list_of(Text(required=True), help_text="In the order of the contents")
    credits = list_of(CreditInput(), help_text="Of this book alone, such as its illustrator")


class MergeInput(Input):
    """The request body that names the entity to merge into."""

    into = Text(required=True)


class MergeWorkInput(MergeInput):
    """The request body that merges a Work."""

    join_expressions = serializers.BooleanField(
        required=False, help_text="Also merge each Expression that repeats one of the survivor's"
    )


class SplitAgentInput(Input):
    """The request body that splits a namesake off an Agent."""

    works = serializers.ListField(child=Text(required=True), required=False)
    expressions = serializers.ListField(child=Text(required=True), required=False)
    manifestations = serializers.ListField(child=Text(required=True), required=False)
    name = Text(help_text="Of the new Agent, if it is not the same")
    dates = Text()
    qualifier = Text()


class SplitInput(Input):
    """The request body that splits a Work."""

    expressions = list_of(Text(required=True))
    manifestations = list_of(Text(required=True), help_text="In place of `expressions`: the URLs of books")
    title = Text(help_text="Of the new Work")
    into = Text(help_text="In place of `title`: the URL of a Work that exists")
