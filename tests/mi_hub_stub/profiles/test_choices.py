import random
import re
from itertools import permutations

import pytest

from mi_hub_stub.profiles import built_in, comparison, nodes
from mi_hub_stub.profiles.loading import load
from mi_hub_stub.profiles.validation import value_problems, violations
from shared.base.errors import InputError
from tests.mi_hub_stub.profiles.samples import CITY_LIBRARY, FIGURE_6, SCHOOL_LIBRARY
from tests.support.servers import hikobae

WITH_THREE_NAMES = nodes.with_elements(FIGURE_6, nodes.TITLE_AREA, {nodes.RESPONSIBILITY: ["甲, 乙, 丙編"]})


def at_fault(description, profile):
    return [violation.statement.key for violation in violations(description, profile)]


def test_a_library_closes_the_choices_that_the_base_leaves_open(own_profile):
    city, school = own_profile("city.toml", CITY_LIBRARY), own_profile("school.toml", SCHOOL_LIBRARY)
    parallel = nodes.with_elements(
        WITH_THREE_NAMES, nodes.TITLE_AREA, {"parallelTitle": ["Knowledge capital"]}
    )
    assert at_fault(parallel, load("ncr-book-1")) == at_fault(parallel, city) == []
    assert at_fault(parallel, school) == ["parallelTitle", nodes.RESPONSIBILITY, nodes.PRICE]


def test_a_library_s_own_demands(own_profile):
    description = nodes.with_elements(
        FIGURE_6 | {nodes.NUMBER_AREA: []}, nodes.PHYSICAL_AREA, {"dimensions": ["A5"]}
    )
    description = nodes.with_elements(description, nodes.PUBLICATION_AREA, {nodes.PLACE: ["大阪"]})
    assert at_fault(description, own_profile("city.toml", CITY_LIBRARY)) == [
        nodes.PLACE,
        "dimensions",
        "isbn",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_the_file_as_notepad_saves_it(own_profile, encoding):
    saved = own_profile("city.toml", CITY_LIBRARY.replace("\n", "\r\n"), encoding=encoding)
    assert saved == own_profile("city.toml", CITY_LIBRARY)


def test_wide_spaces_count_as_spaces_except_in_quotes(own_profile):
    profile = own_profile("own.toml", 'base\u3000=\u3000"ncr-book-1"\nname = "甲\u3000乙"')
    assert profile.label.ja == "甲\u3000乙"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("levle = 2", "'levle' is not a key"),
        ("level = 4", "level must be 1, 2 or 3"),
        ("level = true", "level must be a number"),
        ("level = 1\nadopt = [2.8]", "adopt must be a list of texts"),
        ('level = 1\nadopt = ["2.1.2"]', "not an area or element that chapter 2 uses"),
        ('level = 1\nadopt = ["dimensions"]', "under no optional rule"),
        ('level = 1\nrequire = ["2.8.3"]', "List it in `adopt`"),
        ('level = 1\nomit = ["本タイトル"]', "cannot be omitted"),
        ('level = 1\nomit = ["2.8"]\nrequire = ["isbn"]', "cannot be omitted"),
        ('level = 1\nalternatives = ["x"]', "They are: all-names"),
        ('level = 1\nrequire = ["2.1.3"]\nalternatives = ["parallel-title-in-note"]', "cannot be required"),
        ("level = 1\n[patterns]\n2.5.3 = 'a'", "needs quotes"),
        ("level = ", "line 2"),
    ],
)
def test_mistakes_are_named(own_profile, lines, message):
    with pytest.raises(InputError, match=f"^own.toml: .*{re.escape(message)}"):
        own_profile("own.toml", f'base = "ncr-book"\n{lines}\n')


def test_the_command_compares_two_libraries(saved):
    strict = saved("strict.toml", 'base = "ncr-book-1"\nrequire = ["大きさ"]\n')
    plain = saved("plain.toml", 'base = "ncr-book-1"\n')
    assert hikobae("profile", "compare", strict, plain, "--language", "en").stdout.splitlines() == [
        "Differences: 1",
        "  2.5.3 Dimensions",
        "    strict: required (1); This library's policy",
        "    plain: may be added (0..1)",
        "",
        "Is a record that is valid under strict valid under plain? Always.",
        "",
        "Is a record that is valid under plain valid under strict? Not always.",
        "  2.5.3 Dimensions: may be missing, and becomes required",
    ]


def test_two_patterns_are_not_guessed_at(own_profile):
    one, other = (
        own_profile("p.toml", f"base = 'ncr-book-1'\n[patterns]\nnote = '{p}'") for p in ("^注+$", "^注")
    )
    assert [obstacle.is_certain for obstacle in comparison.obstacles(one, other)] == [False]


def valid_description(shape, dice):
    texts = ["東京", "21cm", "甲, 乙, 丙著", "9784496046827", "0385-4000", "9790260000438"]
    node = {}
    for statement in shape.statements:
        count = dice.randint(statement.least, 2 if statement.most is None else statement.most)
        right = [text for text in texts if not any(value_problems(statement, text))]
        node[statement.slot] = [
            valid_description(statement.shape, dice) if statement.shape else dice.choice(right)
            for _ in range(count)
        ]
    return node


def test_always_means_always_and_not_always_has_a_record_to_show_it(own_profile):
    profiles = [own_profile("city.toml", CITY_LIBRARY), own_profile("school.toml", SCHOOL_LIBRARY)]
    profiles += [load(name) for name in built_in.names() if "book" in name or "general" in name]
    dice = random.Random(1)
    records = {
        profile.name: [valid_description(profile.root, dice) for _ in range(30)] for profile in profiles
    }
    verdicts = set()
    for source, target in permutations(profiles, 2):
        always = not comparison.obstacles(source, target)
        verdicts.add(always)
        assert always == (not any(violations(one, target) for one in records[source.name])), (
            source.name,
            target.name,
        )
    assert verdicts == {True, False}
