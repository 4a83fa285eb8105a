"""A scheme's alphabetical index, as Skosmos gives it."""

from collections.abc import Sequence
from typing import Any

from sc_system.skos.statements import local_name
from sc_system.skosmos.queries import concepts
from sc_system.themata.models import Scheme, Thema, filing, register_names, thema_items
from sc_system.themata.queries import finding, registers

_OTHER = "!*"  # Skosmos keeps * for every letter


def _sizes(scheme: Scheme, language: str) -> dict[str, dict[str, int]]:
    """Keeps the labels of one language, by default the commonest, and those of none."""
    by_language = registers.index_sizes(scheme.pk)
    commonest = max(filter(None, by_language), key=lambda tag: sum(by_language[tag].values()), default="")
    wanted = language.lower().partition("-")[0] or commonest
    return {tag: by_language[tag] for tag in (wanted, "") if tag in by_language}


def _in_order(sizes: dict[str, dict[str, int]]) -> list[str]:
    found = {letter for of_language in sizes.values() for letter in of_language}
    return sorted(found, key=lambda letter: (not letter.isalpha(), letter))


def letters(scheme: Scheme, language: str) -> list[str]:
    return [_OTHER if letter == filing.OTHER else letter for letter in _in_order(_sizes(scheme, language))]


def entries(scheme: Scheme, letter: str, language: str) -> registers.Entries:
    sizes = _sizes(scheme, language)
    special = {"*": _in_order(sizes), _OTHER: [filing.OTHER], filing.DIGITS: [filing.DIGITS]}
    wanted = special[letter] if letter in special else [filing.letter(filing.form(letter))]
    return registers.Entries(
        *(register_names.index_name(scheme.pk, tag, each) for each in wanted for tag in sizes)
    )


def described(some: Sequence[tuple[int, int]]) -> list[dict[str, Any]]:
    nomens = finding.nomens_at(some)
    themata, found = Thema.objects.in_bulk({nomen.thema_id for nomen in nomens}), []
    for nomen in nomens:
        uri, (tag, caption) = (
            concepts.uri(themata[nomen.thema_id]),
            concepts.caption(themata[nomen.thema_id], nomen.language),
        )
        entry = {
            "uri": uri,
            "localname": local_name(uri),
            "prefLabel": caption,
            "lang": nomen.language or tag,
        }
        found.append(entry if nomen.type == thema_items.PREFERRED else entry | {"altLabel": nomen.text})
    return found
