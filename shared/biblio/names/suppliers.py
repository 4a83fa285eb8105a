"""The firms that sell or host e-books, and add their own names to the records that they supply."""

import re

from shared.base import text

_SUPPLIERS = re.compile(
    r"\((?:online service|service en ligne|servicio en linea|online-dienst|e-?book (?:service|platform|vendor))\)"
    r"|\be-?books?\b|\b(?:digital|online|cloud) ?library\b|電子図書館|電子書籍"
    r"|^(?:overdrive|ebrary|ebsco\w*|netlibrary|proquest|myilibrary|hoopla|midwest tape|bibliotheca|3m company"
    r"|axis ?360|baker (?:&|and) taylor|recorded books|rbdigital|oneclick ?digital|borrowbox|bolinda|freading"
    r"|library ideas|findaway|playaway|blackstone (?:audio|publishing)|books on tape|tantor|kanopy|comics plus"
    r"|safari(?:,| books| tech)|o'reilly (?:online|for higher)|books ?24x7|skillsoft|knovel|credo reference"
    r"|springerlink|sciencedirect|wiley (?:interscience|online)|ieee xplore|jstor|project muse|project gutenberg"
    r"|hathitrust|internet archive|gale \(firm|gale group|thomson gale|dawsonera|dawson books|askews|vlebooks"
    r"|perlego|odilo|ciando|divibib|cyberlibris|cairn\.info|ebl\b|librivox|kinoden|librarie\b|メディアドゥ)"
)
_SUPPLYING = re.compile(
    r"dst|prv|(?:digital )?(?:distribut|vendor|supplier|provider|host institution).*|頒布者?|発売"
)


def is_supplier(name: str) -> bool:
    return _SUPPLIERS.search(text.fold(name)) is not None


def is_supplying(relator: str) -> bool:
    return _SUPPLYING.fullmatch(text.fold(relator).strip(" .,")) is not None
