"""What the user has asked for, and what has been read so far."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from django.utils.translation import gettext as _

from sc_system.exchange.services.report import Report
from sc_system.exchange.services.scheme_choice import code_for_list, similar_list
from sc_system.mappings.services.sssom import MappingRow
from sc_system.skos.source_graph import SourceGraph, SourceScheme
from sc_system.skos.statements import Statement
from sc_system.themata.models import ROW_IRI, Scheme
from shared.base.errors import InputError, TooLarge

AUTO, BY_NOTATIONS, FLAT = HIERARCHIES = ("auto", "notations", "flat")
MAX_WARNINGS_OF_A_KIND = 20


class NoVocabulary(InputError):
    """The file is something else. In an archive it is passed over, where a faulty vocabulary stops everything."""


@dataclass(frozen=True)
class Options:
    """The choices of the person who imports a vocabulary."""

    scheme: str = ""  # the code of the scheme that everything goes into
    partial: bool = False  # nothing is withdrawn for being absent
    dry_run: bool = False
    encoding: str | None = None
    max_statements: int = 20_000_000
    columns: Mapping[str, str] = field(default_factory=dict)  # header to field, or to "" to pass it over
    hierarchy: str = AUTO  # of a table that does not state its own


@dataclass
class Intake:
    """Collects the schemes, mappings and warnings that an import's files give."""

    options: Options
    progress: Callable[[str], None]
    report: Report = field(default_factory=Report)
    graph: SourceGraph = field(
        default_factory=SourceGraph
    )  # the files in RDF make one, as a scheme may be in several
    graph_files: list[str] = field(default_factory=list)
    sources: list[SourceScheme] = field(default_factory=list)
    mappings: list[MappingRow] | None = None
    headers: list[str] = field(default_factory=list)  # of all tables
    _statements: int = 0
    _warnings: Counter[str] = field(default_factory=Counter)

    def warn(self, message: str, **values: object) -> None:
        self._warnings[message] += 1
        if self._warnings[message] <= MAX_WARNINGS_OF_A_KIND:
            self.report.warnings.append(message % values if values else message)

    def sum_up_warnings(self) -> None:
        if more := sum(max(count - MAX_WARNINGS_OF_A_KIND, 0) for count in self._warnings.values()):
            self.report.warnings.append(_("The same goes for %(number)d more rows.") % {"number": more})

    def counted(self, path: Path, statements: list[Statement]) -> list[Statement]:
        before, self._statements = self._statements, self._statements + len(statements)
        if self._statements // 500_000 > before // 500_000:
            self.progress(f"{self._statements:,} statements read")
        if self._statements > self.options.max_statements:
            message = _("%(name)s: one import takes at most %(limit)s statements.")
            raise TooLarge(message % {"name": path.name, "limit": f"{self.options.max_statements:,}"})
        return statements

    def add_to_graph(self, path: Path, batches: Iterable[list[Statement]]) -> None:
        self.graph_files.append(path.name)
        for statements in batches:
            self.graph.add(self.counted(path, statements))

    def new_list(self, path: Path, entries: Callable[[], Iterable[tuple[str, str]]]) -> SourceScheme:
        """Starts a scheme for a file that gives its scheme no IRI. `entries` gives each notation and label."""
        name, code = stem_of(path), self.options.scheme
        if not code:
            code, is_apart = code_for_list(name, entries, partial=self.options.partial)
            if is_apart:
                message = _(
                    "%(name)s has little in common with the scheme of that name, so it becomes the new scheme "
                    "“%(code)s”. If it is a newer edition, name its scheme."
                )
                self.warn(message, name=path.name, code=code)
            elif not Scheme.objects.filter(code=code).exists() and (similar := similar_list(entries())):
                message = _(
                    "%(name)s becomes a new scheme, though it has much in common with “%(title)s”. "
                    "If it is a newer edition of that, name its scheme: %(code)s"
                )
                self.warn(message, name=path.name, title=similar, code=similar.code)
        self.sources.append(source := SourceScheme("", name=name, code=code))
        return source


def stem_of(path: Path) -> str:
    """A member of an archive is unpacked under a name such as `lists.zip, folder／local.csv`."""
    own = path.name.rpartition(".zip, ")[2].rpartition("／")[2]
    return Path(own.removesuffix(".gz")).stem


def row_iri(code: str, name: str) -> str:
    return f"{ROW_IRI}{code}/{quote(name[:150], safe='')}"
