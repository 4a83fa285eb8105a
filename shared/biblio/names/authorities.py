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


def addresses_of(uri: str) -> list[str]:
    """Without their scheme or ending. The first is the same for every address of one record."""
    bare = re.sub(r"(/|\.html)$", "", uri.removesuffix("#entity").partition(":")[2])
    for prefixes in _SAME_RECORD:
        for prefix in filter(bare.startswith, prefixes):
            return [other + bare.removeprefix(prefix) for other in prefixes]
    return [bare]
