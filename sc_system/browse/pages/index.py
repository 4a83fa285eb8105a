"""A scheme's labels in 五十音 order and from A to Z."""

from collections.abc import Mapping
from string import ascii_uppercase

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from sc_system.browse.pages import languages
from sc_system.themata.models import Scheme, Thema, filing, register_names, thema_items
from sc_system.themata.queries import finding, registers
from shared.web.paging import page_of

PAGE_SIZE = 100


def _keyboard(sizes: Mapping[str, int]) -> list[list[list[str]]]:
    """Blocks of rows of letters: the kana and the alphabet whole, if any of each is in use, and then the rest."""
    blocks = [[list(row) for row in filing.KANA_ROWS], [list(ascii_uppercase)]]
    placed = {letter for block in blocks for row in block for letter in row}
    rest = sorted(
        sizes.keys() - placed, key=lambda letter: (not letter.isalpha(), letter == filing.OTHER, letter)
    )
    return [block for block in [*blocks, [rest]] if any(letter in sizes for row in block for letter in row)]


def index(request: HttpRequest, code: str) -> HttpResponse:
    scheme = Scheme.find(code=code)
    by_language = registers.index_sizes(scheme.pk)
    language = languages.shown_of(by_language)
    # Labels of no stated language belong in every index.
    tags = list(dict.fromkeys([language, ""]))
    sizes = {letter: size for tag in tags for letter, size in by_language.get(tag, {}).items()}
    keyboard = _keyboard(sizes)
    first = next((letter for block in keyboard for row in block for letter in row if letter in sizes), "")
    asked = request.GET.get("letter") or first
    letter = asked if asked in sizes or not asked else filing.letter(filing.form(asked))
    entries = registers.Entries(*(register_names.index_name(scheme.pk, tag, letter) for tag in tags))
    page = page_of(request, entries, PAGE_SIZE)
    nomens = finding.nomens_at(list(page))
    themata = Thema.objects.in_bulk({nomen.thema_id for nomen in nomens})
    context = {
        "scheme": scheme,
        "label_languages": languages.choices(scheme),
        "keyboard": keyboard,
        "letters": sizes,
        "letter": letter,
        "page": page,
        "entries": [(each, themata[each.thema_id], each.type == thema_items.PREFERRED) for each in nomens],
        "has_guesses": any(filing.needs_a_reading(each.text, each.reading, each.language) for each in nomens),
    }
    return render(request, "sc/index.html", context)
