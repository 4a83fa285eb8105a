"""What a catalogue says about one publication, whatever the format that it came in."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

HIDDEN = "hidden"  # the library's system keeps the record from the public
WEEDED = "weeded"  # the copies that the record speaks of are gone or hidden, and the book may have others
_STORED_ONLY_IF_SET = ("dates", "qualifier")


@dataclass(slots=True)
class Credit:
    """A person or a body that a record names, with their role."""

    name: str
    role: str = ""  # one of shared.base.vocabulary.ROLES, or empty where the source does not say
    reading: str = ""
    uri: str = ""  # of an authority record
    collective: bool = False
    dates: str = ""  # of a person's life: 1867-1916
    qualifier: str = (
        ""  # whatever else tells the bearers of one name apart: Jr., or a meeting's number and place
    )


@dataclass(slots=True)
class Content:
    """One of several texts in a publication: an analytic entry or a line of a contents note."""

    title: str
    creators: list[Credit] = field(default_factory=list)
    language: str = ""
    is_work: bool = True  # false for what may be only a chapter


@dataclass(slots=True)
class Subject:
    """A class number or a heading that a record states."""

    term: str  # a class number or a heading
    scheme: str = ""  # in lower case: ndc9, ddc, lcsh, ndlsh …
    uri: str = ""


class Copy(NamedTuple):
    """One copy of a book, and where it stands. Any part may be empty."""

    number: str = ""
    branch: str = ""
    location: str = ""  # within the branch
    call_number: str = ""


@dataclass(slots=True)
class Record:
    """One bibliographic record, in the same shape for every format."""

    title: str
    id: str = ""
    url: str = ""  # canonical, at a hub
    other_urls: list[str] = field(default_factory=list)  # the same Manifestation at other hubs
    place: str = ""  # for messages: "catalogue.csv, line 12"
    title_reading: str = ""
    uniform_title: str = ""  # or the original title of a translation
    variant_titles: list[str] = field(default_factory=list)
    volume: str = ""
    responsibility: str = ""  # the statement as transcribed
    creators: list[Credit] = field(default_factory=list)  # of the Work
    contributors: list[Credit] = field(default_factory=list)  # to the Expression
    languages: list[str] = field(default_factory=list)  # see shared.base.vocabulary.language_code
    original_language: str = ""
    content_type: str = ""  # one of shared.base.vocabulary.CONTENT_TYPES
    version: str = ""  # of the text, such as its orthography
    edition: str = ""
    publisher: str = ""
    publication_place: str = ""
    date: str = ""
    extent: str = ""
    series: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    isbns: list[str] = field(default_factory=list)  # 13 digits
    identifiers: dict[str, str] = field(default_factory=dict)  # ncid, ndl, jpno, lccn, oclc …
    call_number: str = ""
    subjects: list[Subject] = field(default_factory=list)
    contents: list[Content] = field(default_factory=list)
    # Set where the record is one text of a book that several records share.
    manifestation_id: str = ""
    manifestation_title: str = ""
    # The library's own numbers. `id` is the first that the record has, or a number of no stated kind.
    bib_id: str = ""  # of the bibliographic record, which the rows of one book's copies share
    copy_ids: list[str] = field(default_factory=list)  # of its copies: accession numbers or bar codes
    attributes: dict[str, str] = field(default_factory=dict)  # the cells of Reading.own_fields, by field
    is_deleted: bool = False  # the library's system says that the record is gone
    genres: list[str] = field(default_factory=list)
    nonfiling: int = 0  # the length of the article that begins the title
    absence: str = ""  # HIDDEN or WEEDED, if `is_deleted` is set for one of those reasons
    gone_copy_ids: list[str] = field(default_factory=list)  # of weeded or hidden copies, where others remain
    # Empty where `copy_ids` and `call_number` say all that is known of its copies.
    copies: list[Copy] = field(default_factory=list)
    gone_copies: list[Copy] = field(default_factory=list)  # weeded or hidden ones that have no number

    @property
    def full_title(self) -> str:
        """Gives the title with the volume, which some formats give inside the title and others beside it."""
        return self.title if self.title.endswith(self.volume) else f"{self.title}. {self.volume}"

    def as_stored(self) -> dict[str, Any]:
        """The form kept in databases. A field that is renamed here needs a data migration."""
        values = ((name, getattr(self, name)) for name in self.__slots__ if name != "place")
        return {name: _plain(value) for name, value in values if value}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Record":
        values = {"title": "", **stored}
        for name in ("creators", "contributors"):
            values[name] = [Credit(**credit) for credit in stored.get(name, [])]
        values["subjects"] = [Subject(**subject) for subject in stored.get("subjects", [])]
        values["contents"] = [
            Content(**{**content, "creators": [Credit(**credit) for credit in content["creators"]]})
            for content in stored.get("contents", [])
        ]
        for name in stored.keys() & {"copies", "gone_copies"}:
            values[name] = [Copy(**copy) for copy in stored[name]]
        return cls(**values)


def _plain(value: Any) -> Any:
    """What dataclasses.asdict gives, without its deep copies, which were most of the cost of an import."""
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, Copy):
        return value._asdict()
    if isinstance(value, Credit | Content | Subject):
        fields = ((name, getattr(value, name)) for name in value.__slots__)
        return {name: _plain(item) for name, item in fields if item or name not in _STORED_ONLY_IF_SET}
    return dict(value) if isinstance(value, dict) else value
