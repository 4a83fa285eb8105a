"""A WE system's dump, held in a temporary database so that any size and any order of triples can be read."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import Literal, NamedNode, Triple

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.rdf_terms import RDF, VOID
from shared.biblio.readers import rdf

FORMATS = (".ttl", ".nt", ".jsonld")


class Value(NamedTuple):
    """One object of a triple in a dump."""

    text: str
    language: str
    place: int  # in the file, which is all the order that a graph has


class Description(defaultdict[str, list[Value]]):
    """The values that a dump gives one subject, by predicate."""

    def all(self, predicate: NamedNode) -> list[str]:
        return [value.text for value in self[predicate.value]]

    def one(self, predicate: NamedNode) -> str:
        return next(iter(self.all(predicate)), "")


class DumpFile:
    """Looks up the triples of a dump."""

    def __init__(self, database: sqlite3.Connection, path: Path) -> None:
        self._database, self.path = database, path
        datasets = list(self.subjects(RDF.type, VOID.Dataset.value))
        if len(datasets) != 1:
            raise InputError(
                phrase(
                    "%(file)s is not the whole dump of one system: it must name one void:Dataset", file=path
                )
            )
        self.base_url = datasets[0]

    def subjects(self, predicate: NamedNode, value: str | None = None) -> Iterator[str]:
        sql = (
            f"SELECT s FROM triples WHERE p = ? {'AND o = ?' if value else ''} GROUP BY s ORDER BY min(rowid)"
        )
        return (
            subject for (subject,) in self._database.execute(sql, [predicate.value, *filter(None, [value])])
        )

    def about(self, subject: str) -> Description:
        description = Description(list)
        sql = "SELECT p, o, language, rowid FROM triples WHERE s = ? ORDER BY rowid"
        for predicate, *value in self._database.execute(sql, [subject]):
            description[predicate].append(Value(*value))
        return description


def _rows(path: Path) -> Iterator[tuple[str, str, str, str]]:
    for quad in rdf.quads(path):
        if isinstance(quad.subject, Triple) or isinstance(quad.object, Triple):
            raise InputError(phrase("%(file)s cannot be read: a dump has no quoted triples", file=path))
        language = quad.object.language if isinstance(quad.object, Literal) else ""
        yield quad.subject.value, quad.predicate.value, quad.object.value, language or ""


@contextmanager
def opened(path: Path) -> Iterator[DumpFile]:
    with closing(sqlite3.connect("")) as database:
        database.execute("CREATE TABLE triples (s, p, o, language)")
        database.executemany("INSERT INTO triples VALUES (?, ?, ?, ?)", _rows(path))
        database.execute("CREATE INDEX by_subject ON triples (s)")
        database.execute("CREATE INDEX by_value ON triples (p, o)")
        yield DumpFile(database, path)
