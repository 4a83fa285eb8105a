"""IRIs for the terms. Each hub publishes the vocabulary under its own URL, and all are read alike."""

import re
from functools import cache, lru_cache

from mi_hub_stub.profiles.chapters import all_terms, chapters
from shared.base.errors import InputError
from shared.base.rdf_terms import PREFIXES, is_iri

# Where the paper put its vocabulary, and so what descriptions written after it use.
PAPER_BASE = "http://anise.slis.tsukuba.ac.jp"
_TERM = re.compile(r".*/ncr1987_\d+\.owl#(\w+)")
_KNOWN_PREFIXES = {
    **PREFIXES,
    "dct": PREFIXES["dcterms"],
    "foaf": "http://xmlns.com/foaf/0.1/",
    "bibo": "http://purl.org/ontology/bibo/",
    **dict.fromkeys(("schema", "sdo"), "http://schema.org/"),
}


@cache
def _chapter_numbers() -> dict[str, int]:
    terms = all_terms().values()
    return {
        **{term.name: term.chapter for term in terms},
        **{term.class_name: term.chapter for term in terms if term.is_area},
        **{chapter.class_name: chapter.number for chapter in chapters().values()},
    }


def vocabulary_url(number: int, base: str) -> str:
    return f"{base}/terms/ncr1987_{number}.owl"


def prefixes(base: str) -> dict[str, str]:
    return {f"n{one.number}": f"{vocabulary_url(one.number, base)}#" for one in chapters().values()}


def iri_of(key: str, base: str) -> str:
    number = _chapter_numbers().get(key)
    return f"{vocabulary_url(number, base)}#{key}" if number else key


@lru_cache(maxsize=4096)
def key_of(iri: str) -> str:
    """The name of one of our terms or classes, or else the IRI itself."""
    match = _TERM.fullmatch(iri)
    return match[1] if match and match[1] in _chapter_numbers() else iri


def local_name(key: str) -> str:
    return re.split("[#/:]", key.rstrip("/#"))[-1]


def written_key(written: str) -> str:
    """Makes a key from what a profile's author wrote: an IRI, a prefixed name, or the name of one of our terms."""
    written = written.strip().removeprefix("<").removesuffix(">")
    prefix, colon, name = written.partition(":")
    if colon and prefix in _KNOWN_PREFIXES:
        written = _KNOWN_PREFIXES[prefix] + name
    elif not colon or re.fullmatch(r"n\d+|ncr", prefix) or _TERM.fullmatch(written):
        if local_name(written) not in _chapter_numbers():
            raise InputError(f"{written!r} is not a term of the cataloguing rules, nor an IRI from elsewhere")
        return local_name(written)
    elif prefix not in ("http", "https", "urn", "info", "tag"):
        raise InputError(f"the prefix of {written!r} is not known. Write the whole IRI")
    if not is_iri(written):
        raise InputError(f"{written!r} is not a valid IRI")
    return written
