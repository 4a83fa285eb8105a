"""The addresses of a record in an authority file."""

import re

# Authority files that give one record several addresses: a page about it, and the thing itself.
_SAME_RECORD = (
    ("//id.ndl.go.jp/auth/ndlna/", "//id.ndl.go.jp/auth/entity/"),
    (
        "//www.wikidata.org/entity/",
        "//www.wikidata.org/wiki/",
        "//wikidata.org/entity/",
        "//wikidata.org/wiki/",
    ),
    ("//viaf.org/viaf/", "//www.viaf.org/viaf/", "//viaf.org/en/viaf/", "//viaf.org/ja/viaf/"),
    ("//id.loc.gov/authorities/names/", "//id.loc.gov/rwo/agents/"),
)
# By the source that a control number names in MARC's subfield 0.
_FILES = {
    "dlc": "http://id.loc.gov/authorities/names/",
    "jtndl": "http://id.ndl.go.jp/auth/ndlna/",
    "de-588": "https://d-nb.info/gnd/",
    "viaf": "http://viaf.org/viaf/",
    "isni": "https://isni.org/isni/",
    "orcid": "https://orcid.org/",
}
_BARE_NUMBERS = {"jtndl": re.compile(r"\d{8,9}"), "dlc": re.compile(r"n[bors]? *\d{8,10}")}
_CONTROL_NUMBER = re.compile(r"\(([\w-]+)\)([A-Za-z\d -]+)")


def uri_of(identifier: str, agency: str = "") -> str:
    """Of a URI, or of a control number such as `(DLC)n 79021164`. Empty if its authority file is not known.

    A number that names no source is taken for one of the `agency` that made the record, if it has that shape.
    """
    if (uri := identifier.removeprefix("(uri)").strip()).startswith("http"):
        return uri
    if (shape := _BARE_NUMBERS.get(agency.lower())) and shape.fullmatch(identifier.rstrip(".")):
        identifier = f"({agency}){identifier}"
    found = _CONTROL_NUMBER.fullmatch(identifier.rstrip("."))
    return (
        _FILES[found[1].lower()] + found[2].replace(" ", "") if found and found[1].lower() in _FILES else ""
    )


def addresses_of(uri: str) -> list[str]:
    """Gives the URI's addresses without scheme or ending. The first is the same for every address of one record."""
    bare = re.sub(r"(/|\.html)$", "", uri.removesuffix("#entity").partition(":")[2])
    for prefixes in _SAME_RECORD:
        for prefix in filter(bare.startswith, prefixes):
            return [other + bare.removeprefix(prefix) for other in prefixes]
    return [bare]
