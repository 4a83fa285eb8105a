"""The profile that this hub's library has chosen, and checking descriptions against it."""

import tempfile
from functools import lru_cache
from pathlib import Path

from mi_hub_stub.descriptions.models import Description, LibraryProfile
from mi_hub_stub.profiles import built_in, loading
from mi_hub_stub.profiles.dublin_core import with_dublin_core
from mi_hub_stub.profiles.model import Profile
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.validation import Violation, violations
from shared.changes.editing import refreshing


def chosen() -> Profile | None:
    stored = LibraryProfile.objects.first()
    return _loaded(stored.name, bytes(stored.content)) if stored else None


@lru_cache(maxsize=2)
def _loaded(name: str, content: bytes) -> Profile:
    if not content:
        return built_in.built_in(name)
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / name).write_bytes(content)
        return loading.load(str(Path(folder) / name))


def choose(name: str | None) -> None:
    """A file is kept in the database, so that every copy of the server and every backup has it."""
    if name:
        loading.load(name)
    with refreshing():
        LibraryProfile.objects.all().delete()
        if name:
            content = b"" if name in built_in.names() else Path(name).read_bytes()
            LibraryProfile.objects.create(name=Path(name).name, content=content)


def violations_of(description: Description, profile: Profile | None) -> list[Violation]:
    return violations(as_checked(description, profile), profile) if profile else []


def as_checked(description: Description, profile: Profile) -> Node:
    headings = {
        "creator": [credit["name"] for credit in description.creators],
        "contributor": [credit["name"] for credit in description.contributors],
        "language": description.languages,
        "subject": [subject.get("uri", subject["term"]) for subject in description.subjects],
        "type": [description.content_type],
    }
    return with_dublin_core(description.described, headings, profile)
