"""Who takes part in the demo, and who links to whom."""

from dataclasses import dataclass, field
from pathlib import Path

from shared.base.bundled_files import bundled

PORTS = 6


@dataclass
class Member:
    """One system of the demo, with the files that it loads and the systems that it links to."""

    key: str  # its folder's name
    system: str
    name: str
    port: int
    files: list[Path] = field(default_factory=list)
    export: Path | None = None  # of a library's own system
    links: list[tuple[str, str, str]] = field(default_factory=list)  # kind, URL, name

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"


def _fixture(stem: str) -> list[Path]:
    return sorted(bundled("fixtures").glob(f"{stem}.*"))


def plan(port: int, *, with_ndc_excerpt: bool) -> dict[str, Member]:
    a = Member("a", "we", "A図書館 Library A", port)
    b = Member("b", "we", "B図書館 Library B", port + 1)
    textbook = Member("textbook", "sc", "教科書分類 Textbooks", port + 2, _fixture("textbook-classification"))
    ndc = Member(
        "ndc", "sc", "日本十進分類法 NDC9", port + 3, _fixture("ndc9-excerpt") if with_ndc_excerpt else []
    )
    hub = Member("hub", "hub", "総合目録 Union catalogue", port + 4, _fixture("catalogue"))
    a.export, b.export = (bundled("fixtures") / name for name in ("city.csv", "school.csv"))
    engine = Member("sparql", "sparql", "Oxigraph", port + 5)
    linked = {
        "a": [hub, b, textbook, ndc],
        "b": [hub, a, textbook, ndc],
        "textbook": [a, b, ndc],
        "ndc": [a, b, textbook],
        "hub": [a, b, textbook, ndc],
    }
    members = {member.key: member for member in (a, b, textbook, ndc, hub, engine)}
    for key, others in linked.items():
        members[key].links = [
            ("peer" if each.system == "we" else each.system, each.url, each.name)
            for each in (*others, engine)
        ]
    return members
