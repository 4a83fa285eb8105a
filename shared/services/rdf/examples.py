"""The queries of the Enju Root thesis (figures 5.27 to 5.30), with this federation's URLs."""

from contextlib import suppress
from dataclasses import dataclass

from django.conf import settings
from django.utils.translation import gettext as _
from pyoxigraph import Literal, NamedNode

from shared.base.errors import RemoteError
from shared.base.rdf_terms import FRSAD, PREFIXES, is_iri
from shared.services.rdf.engine import Engine


@dataclass
class Example:
    """A query that the SPARQL page offers to start from."""

    title: str
    query: str


def _with_prefixes(body: str) -> str:
    used = [name for name in ("dc", "rdfs", "skos", "frbrer", "frsad") if f" {name}:" in body]
    return "".join(f"PREFIX {name}: <{PREFIXES[name]}>\n" for name in used) + "\n" + body


def examples(engine: Engine) -> list[Example]:
    found = {"work": f"{settings.BASE_URL}/works/1", "thema": "https://subjects.example/themata/375.35"}
    with suppress(RemoteError):
        for row in engine.select(
            f"SELECT ?work ?thema WHERE {{ ?work {FRSAD.P2001} ?thema }} LIMIT 1", deadline=0.8
        ):
            found |= {name: value for name, value in row.items() if is_iri(value)}
    work, thema = NamedNode(found["work"]), NamedNode(found["thema"])
    scheme = Literal(found["thema"].rpartition("/")[0])
    bodies = {
        _(
            "Works on a Thema"
        ): f"SELECT ?work ?title WHERE {{\n  ?work frsad:P2001 {thema} ;\n        dc:title ?title .\n}}",
        _("A Work's Themata in one SC system"): (
            f"SELECT ?thema WHERE {{\n  {work} frsad:P2001 ?thema .\n  FILTER contains(str(?thema), {scheme})\n}}"
        ),
        _("Works on a Thema, with its Nomens"): (
            f"SELECT ?work ?title ?notation ?caption WHERE {{\n  ?work frsad:P2001 {thema} ;\n        dc:title ?title .\n"
            f"  {thema} frsad:P2003 ?nomen .\n  ?nomen rdfs:label ?notation ;\n         skos:related ?name .\n"
            "  ?name rdfs:label ?caption .\n}"
        ),
        _("A Work's Expressions and Manifestations"): (
            f"SELECT ?expression ?manifestation WHERE {{\n  {work} frbrer:P2001 ?expression .\n"
            "  ?expression frbrer:P2003 ?manifestation .\n}"
        ),
    }
    return [Example(title, _with_prefixes(body)) for title, body in bodies.items()]
