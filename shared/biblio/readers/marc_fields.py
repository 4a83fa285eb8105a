"""A MARC record's fields, whether they came as ISO 2709, XML, JSON or text."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from shared.biblio.readers.markup import Element, children, name_of
from shared.biblio.records.values import cleaned

# German systems mark what does not count in sorting: an article, or the particle of a name.
_NOT_SORTED = re.compile(r"<<([A-Za-zÀ-ÿ'’ -]{1,8})>>|¬([A-Za-zÀ-ÿ'’ -]{1,8})¬")


def subfield_text(value: str) -> str:
    return cleaned(_NOT_SORTED.sub(r"\1\2", value) if "<<" in value or "¬" in value else value)


@dataclass(slots=True)
class Field:
    """One field of a MARC record."""

    tag: str
    indicators: str = "  "
    subfields: list[tuple[str, str]] = field(default_factory=list)
    data: str = ""  # of a control field

    def each(self, codes: str) -> list[str]:
        return [value for code, value in self.subfields if code in codes and value]

    def first(self, code: str) -> str:
        return next(iter(self.each(code)), "")

    def joined(self, codes: str) -> str:
        return " ".join(self.each(codes))


class Fields:
    """All fields of one MARC record, with ways to look them up."""

    def __init__(self, leader: str, fields: Iterable[Field]) -> None:
        self.leader = leader.ljust(24)
        self.place = ""
        self._by_tag: dict[str, list[Field]] = defaultdict(list)
        for one in fields:
            self._by_tag[one.tag].append(one)

    def tagged(self, *tags: str) -> list[Field]:
        return [one for tag in tags for one in self._by_tag.get(tag, ())]

    def tags(self) -> list[str]:
        return list(self._by_tag)

    def each(self, tag: str, codes: str) -> list[str]:
        return [value for one in self.tagged(tag) for value in one.each(codes)]

    def control(self, tag: str) -> str:
        return next((one.data for one in self.tagged(tag)), "")

    def other_script(self, one: Field) -> Field | None:
        """The 880 field that is linked to this one."""
        link = one.first("6")
        wanted = f"{one.tag}-{link[4:6]}"
        return (
            next((o for o in self.tagged("880") if o.first("6").startswith(wanted)), None) if link else None
        )

    def unlinked(self, tag: str) -> list[Field]:
        """Fields that are given in their original script alone."""
        return [one for one in self.tagged("880") if one.first("6").startswith(f"{tag}-00")]


def xml_fields(record: Element) -> Fields:
    leader = ""
    fields = []
    for child in record:
        kind, tag = name_of(child), child.get("tag", "")
        if kind == "leader":
            leader = child.text or ""
        elif kind == "controlfield":
            fields.append(Field(tag, data=child.text or ""))
        elif kind == "datafield":
            indicators = (child.get("ind1") or " ")[0] + (child.get("ind2") or " ")[0]
            subfields = [
                (sub.get("code") or "?", subfield_text(sub.text or "")) for sub in children(child, "subfield")
            ]
            fields.append(Field(tag, indicators, subfields))
    return Fields(leader, fields)
