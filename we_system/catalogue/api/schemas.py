"""Replies, as the OpenAPI description gives them."""

from typing import ClassVar

from rest_framework import serializers

from we_system.catalogue.api import inputs


def _urls() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


class EntitySchema(serializers.Serializer):
    """The fields that every entity has in a reply."""

    is_reply: ClassVar[bool] = True

    id = serializers.IntegerField()
    url = serializers.CharField()


class SubjectSchema(serializers.Serializer):
    """A subject of a Work."""

    url = serializers.CharField()
    term = serializers.CharField()
    scheme = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class BookCreditSchema(inputs.CreditInput):
    """A credit that only some of a Work's books have."""

    manifestation_urls = _urls()


class VolumeSetSchema(serializers.Serializer):
    """One set of volumes into which a Work is divided."""

    translators = _urls()
    publisher = serializers.CharField()
    series = serializers.CharField()
    volumes = serializers.ListField(child=serializers.CharField(), help_text="Works, in order")
    manifestation_urls = _urls()


class MembershipSchema(serializers.Serializer):
    """A series that a Work is in."""

    url = serializers.CharField()
    title = serializers.CharField()
    number = serializers.CharField()


class MemberSchema(serializers.Serializer):
    """A Work in a series."""

    work = serializers.CharField()
    number = serializers.CharField()


class SeriesSchema(serializers.Serializer):
    """A series as the API gives it."""

    url = serializers.CharField()
    title = serializers.CharField()
    read_in_order = serializers.BooleanField(help_text="False for a publisher's series")
    members = MemberSchema(many=True, help_text="In order")
    gaps = serializers.ListField(child=serializers.DictField(), help_text="Each with `first` and `last`")


class WorkSchema(EntitySchema, inputs.WorkInput):
    """A Work as the API gives it."""

    expressions = _urls()
    subject_details = SubjectSchema(many=True)
    manifestation_urls = _urls()
    source = serializers.CharField(allow_null=True, help_text="The Work that it was copied from")  # type: ignore[assignment]
    split_into = _urls()
    series = MembershipSchema(many=True)
    display_titles = serializers.DictField(help_text="The title that pages show, by their language")
    sets = VolumeSetSchema(many=True, help_text="Of its volumes, the newest first")
    book_credits = BookCreditSchema(many=True, help_text="Those whom its books credit, each with those books")


class WorkListSchema(serializers.Serializer):
    """One page of Works."""

    count = serializers.IntegerField()
    next = serializers.CharField(allow_null=True)
    previous = serializers.CharField(allow_null=True)
    results = WorkSchema(
        many=True, help_text="With `peer`, each has `held_by`, and a peer's has fewer fields"
    )
    corrected = serializers.CharField(
        required=False, allow_null=True, help_text="What was searched for instead"
    )
    agents = serializers.ListField(
        child=serializers.DictField(), required=False, help_text="Named by `query`"
    )
    counts = serializers.ListField(
        child=serializers.DictField(), required=False, help_text="The `url` and `count` of each `count_under`"
    )
    unanswered = serializers.ListField(child=serializers.CharField(), required=False, help_text="Peers")


class ExpressionSchema(EntitySchema, inputs.ExpressionInput):
    """An Expression as the API gives it."""


class AgentSchema(EntitySchema, inputs.AgentInput):
    """An Agent as the API gives it."""


class PlaceSchema(EntitySchema, inputs.PlaceInput):
    """A Place as the API gives it."""


class TimeSpanSchema(EntitySchema, inputs.TimeSpanInput):
    """A Time-span as the API gives it."""


class AttributeSchema(EntitySchema, inputs.AttributeInput):
    """The definition of an own attribute, as the API gives it."""


class CopySchema(serializers.Serializer):
    """One copy of a book. What its source does not say is empty."""

    number = serializers.CharField()
    source = serializers.CharField()  # type: ignore[assignment]
    branch = serializers.CharField()
    location = serializers.CharField()
    call_number = serializers.CharField()


class ManifestationSchema(EntitySchema, inputs.ManifestationInput):
    """A Manifestation as the API gives it."""

    title = serializers.CharField()
    creators = _urls()
    publisher = serializers.CharField()
    date = serializers.CharField()
    isbns = _urls()
    records = serializers.ListField(
        child=serializers.DictField(), help_text="For each source that lists it: source, bib_ids and copy_ids"
    )
    copies = CopySchema(many=True, read_only=True, help_text="As the imports gave them")
    fetched_at = serializers.DateTimeField(allow_null=True, help_text="When the hub last described it")
    works = _urls()


class CorrectionSchema(serializers.Serializer):
    """The answer to a merge or a split, which names its change."""

    change = serializers.CharField(help_text="POST to this URL with /undo added, to take the change back")
    url = serializers.CharField(help_text="Of the survivor of a merge, or of the new record of a split")


class DoubledSchema(serializers.Serializer):
    """Two Expressions of a merged Work that look like one."""

    expression = serializers.CharField()
    into = serializers.CharField(help_text="The Expression that it repeats")


class WorkMergeSchema(CorrectionSchema):
    """The answer to the merge of a Work."""

    doubled_expressions = DoubledSchema(many=True)
