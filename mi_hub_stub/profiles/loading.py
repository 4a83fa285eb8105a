"""A profile by its name or its file, and the formats that it comes out in."""

from importlib import import_module
from pathlib import Path

from mi_hub_stub.profiles import built_in
from mi_hub_stub.profiles.model import Profile
from shared.base.errors import InputError, TooLarge
from shared.biblio.records.decoding import marked_encoding

MAX_BYTES = 1024 * 1024
# Modules of formats/, imported when asked for: rdflib is slow to load.
WRITERS = {"markdown": "readable", "dsp": "dsp", "dctap": "dctap", "shacl": "shacl"}


def load(name: str) -> Profile:
    if name in built_in.names():
        return built_in.built_in(name)
    path = Path(name)
    try:
        if not path.is_file():
            raise InputError(
                f"{name!r} is not a file, nor one of the profiles: {', '.join(built_in.names())}"
            )
        if path.stat().st_size > MAX_BYTES:
            raise TooLarge(f"{path.name}: a profile can have at most {MAX_BYTES} bytes")
        return import_module(f"mi_hub_stub.profiles.formats.{_reader(path)}").read(path)
    except InputError as error:
        # The readers of catalogues go on to suggest --encoding, which is not for profiles.
        raise InputError(str(error).partition(", or name the encoding")[0]) from error
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error


def _reader(path: Path) -> str:
    content = path.read_bytes()
    text = content.decode(marked_encoding(content[:4096]) or "latin-1", "ignore").lstrip()
    if not text:
        raise InputError(f"{path.name}: the file is empty")
    if text.startswith("<"):
        return "dsp"
    is_toml = path.suffix.lower() == ".toml" or any(line.startswith("base =") for line in text.splitlines())
    return "choices" if is_toml else "dctap"


def write(profile: Profile, form: str, base: str, language: str) -> str:
    return import_module(f"mi_hub_stub.profiles.formats.{WRITERS[form]}").write(profile, base, language)
