"""Switches each rule of the matcher off in turn, and lists those that change no Work, set or question.

python -m benchmarks.grouping_rules

The rules are tried on the written cases, and those that change nothing there on the real records too.
"""

import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from benchmarks.grouping_sets import DATA, SETS, TOOLS
from shared.biblio.files.batch import read_files
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.evidence import SAME
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.profiles import Profile, expression_key
from shared.biblio.grouping.rules.active import using_rules
from shared.biblio.grouping.rules.rulebook import Rules, Weight, built_in_rules
from shared.biblio.grouping.wholes import sets_of_volumes
from shared.biblio.records.record import Record

CASES = [
    *sorted(Path("tests/shared/biblio/grouping").glob("*_cases.txt")),
    *sorted((DATA.parent / "cases").glob("*identity.txt")),
]
CATALOGUES = ["iwanami-shelf.csv", "aozora.csv"]
Described = tuple[list[tuple[int, str]], list[Profile]]  # each text's node and Expression, and the nodes


def switched_off(rules: Rules) -> Iterator[tuple[str, Rules]]:
    """A difference is switched off by weighing nothing, and an explanation by no longer explaining."""
    for reason, weight in rules.weights.items():
        name, variants = reason.name.lower(), dict[str, Weight]()
        if weight.plain < 1 or weight.when:
            variants[name] = Weight(1.0 if weight.plain < SAME else 0.5)
        if weight.is_veto:
            variants[f"{name}: veto"] = weight._replace(is_veto=False)
        for condition in weight.when:
            others = "+".join(sorted(each.name.lower() for each in condition[0]))
            variants[f"{name}: when {others}"] = weight._replace(
                when=tuple(each for each in weight.when if each != condition)
            )
        for label, variant in variants.items():
            yield label, replace(rules, weights={**rules.weights, reason: variant})
    for name in filter(rules.words.get, rules.words):
        yield f"words: {name}", replace(rules, words={**rules.words, name: {}})


def described(records: list[Record]) -> Described:
    grouper, texts = Grouper(), [text for record in records for text in texts_of(record)]
    nodes = [(grouper.add(text), expression_key(text)) for text in texts]
    return nodes, grouper.profiles


def outcome(texts: Described) -> object:
    """Gives the Works and Expressions, the questions and the sets, with each Work named by its first text."""
    (nodes, profiles), grouper = texts, Grouper()
    for profile in profiles:
        grouper.add_profile(profile)
    doubts = grouper.group()
    first = {grouper.work_of(node): at for at, (node, _key) in reversed(list(enumerate(nodes)))}
    works = [first[grouper.work_of(node)] for node in range(len(profiles))]
    return (
        [(works[node], key) for node, key in nodes],
        {frozenset(works[node] for node in doubt[:2]) for doubt in doubts},
        list(sets_of_volumes(zip(works, profiles, strict=True))),
    )


def written_cases() -> Iterator[list[Record]]:
    sys.path.append(str(TOOLS))
    checker = import_module("check_cases")
    with tempfile.TemporaryDirectory() as folder:
        for _verdict, *lines in (case for path in CASES for case in checker.cases(path)):
            yield list(read_files([checker.saved(lines, Path(folder))]))


def main() -> None:
    files = [*(DATA / name for name in SETS), *(DATA.parent / "catalogues" / name for name in CATALOGUES)]
    inputs = [*written_cases(), *sorted((list(read_files([path])) for path in files), key=len)]
    profiled = list(map(described, inputs))
    before = list(map(outcome, profiled))
    switches, idle = list(switched_off(built_in_rules())), 0
    for label, rules in switches:
        with using_rules(rules):
            texts = profiled if rules.words is built_in_rules().words else map(described, inputs)
            if all(outcome(each) == was for each, was in zip(texts, before, strict=True)):
                print(label, flush=True)
                idle += 1
    print(f"{idle} of {len(switches)} rules change nothing")


if __name__ == "__main__":
    main()
