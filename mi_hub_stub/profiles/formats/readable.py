"""A profile put for people: the rows of the hub's page, and the same as Markdown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from mi_hub_stub.profiles.bilingual import translated
from mi_hub_stub.profiles.iris import iri_of
from mi_hub_stub.profiles.model import Profile, Shape, Statement

OWN_READING = translated("our own reading")
HEADINGS = (
    translated("Rule"),
    translated("Area or element"),
    translated("Recorded"),
    translated("Occurs"),
    translated("Remarks"),
)


@dataclass
class Line:
    """One statement of a profile, as a row for people to read."""

    statement: Statement
    depth: int
    label: str
    obligation: str
    remarks: list[str]


def lines(shape: Shape, language: str, depth: int = 0) -> Iterator[Line]:
    for statement in shape.statements:
        remarks = [statement.note, *(constraint.demand for constraint in statement.constraints)]
        said = [words.say(language) for words in remarks if words]
        yield Line(statement, depth, statement.label.say(language), statement.obligation.say(language), said)
        if statement.shape and statement.most != 0:
            yield from lines(statement.shape, language, depth + 1)


def write(profile: Profile, base: str, language: str) -> str:
    def row(cells: list[str]) -> str:
        return f"| {' | '.join(cells)} |"

    table = [row([heading.say(language) for heading in HEADINGS]), row(["---"] * len(HEADINGS))]
    for line in lines(profile.root, language):
        statement = line.statement
        label = f"[{_plain(line.label)}](<{iri_of(statement.key, base)}>)"
        label = f"**{label}**" if statement.shape or not line.depth else label
        obligation = line.obligation + " †" * statement.own_reading
        table.append(
            row(
                [_plain(statement.rule), label, obligation, statement.occurs, _plain("; ".join(line.remarks))]
            )
        )
    marks = [f"† {OWN_READING.say(language)}"] if "†" in "".join(table) else []
    notes = (_plain(note.say(language)) for note in profile.notes)
    return "\n\n".join([f"# {_plain(profile.label.say(language))}", "\n".join(table), *marks, *notes]) + "\n"


def _plain(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&]", r"\\\g<0>", text)
