"""The comparison of two profiles, as lines of text."""

from collections.abc import Iterator

from mi_hub_stub.profiles.bilingual import translated
from mi_hub_stub.profiles.comparison import differences, obstacles
from mi_hub_stub.profiles.model import Profile, Statement

_DIFFERENCES = translated("Differences: {count}")
_UNMENTIONED = translated("not mentioned")
_QUESTION = translated("Is a record that is valid under {source} valid under {target}? {answer}")
_ALWAYS, _NOT_ALWAYS = translated("Always."), translated("Not always.")
_UNDECIDED = translated("That cannot be decided.")


def comparison(one: Profile, other: Profile, language: str) -> Iterator[str]:
    names = (one.name, other.name) if one.name != other.name else (f"{one.name} (1)", f"{other.name} (2)")
    found = differences(one, other)
    yield _DIFFERENCES.fill(count=len(found)).say(language)
    for difference in found:
        yield f"  {difference.rule} {difference.label.say(language)}"
        for name, statement in zip(names, (difference.one, difference.other), strict=True):
            yield f"    {name}: {_demands(statement, language)}"
    for (source, target), (source_name, target_name) in (((one, other), names), ((other, one), names[::-1])):
        against = obstacles(source, target)
        answer = (
            _NOT_ALWAYS if any(each.is_certain for each in against) else _UNDECIDED if against else _ALWAYS
        )
        yield ""
        yield _QUESTION.fill(source=source_name, target=target_name, answer=answer).say(language)
        for obstacle in against:
            statement = obstacle.statement
            yield f"  {statement.rule} {statement.label.say(language)}: {obstacle.reason.say(language)}"


def _demands(statement: Statement | None, language: str) -> str:
    if statement is None:
        return _UNMENTIONED.say(language)
    remarks = [*(constraint.demand for constraint in statement.constraints), statement.note]
    said = [f"{statement.obligation.say(language)} ({statement.occurs})"]
    return "; ".join(said + [words.say(language) for words in remarks if words])
