"""`hikobae validate`: checks records against an application profile."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from mi_hub_stub.profiles.bilingual import LANGUAGES
from mi_hub_stub.profiles.checking import SUMMARY, Verdict, check_file
from mi_hub_stub.profiles.loading import load
from mi_hub_stub.profiles.model import Profile
from shared.base.errors import InputError
from shared.base.messages import locale_language
from shared.biblio.files.batch import add_file_arguments, read_options_of, warn
from shared.biblio.files.preview import check_columns
from shared.biblio.records.read_options import ReadOptions

PROFILE_HELP = "a name from `hikobae profile list`, or a TOML, DCTAP or DSP file"


def add_language_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--language", choices=LANGUAGES, default=locale_language(), help="default: that of the locale"
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--profile", required=True, metavar="NAME", help=PROFILE_HELP)
    add_language_argument(parser)
    parser.epilog = "A FILE can also hold descriptions in Turtle, N-Triples, RDF/XML or JSON-LD."


def _verdicts(path: Path, profile: Profile, reading: ReadOptions) -> Iterator[Verdict]:
    """A file that cannot be read does not keep the others from being checked."""
    try:
        yield from check_file(path, profile, warn, reading)
    except InputError as error:
        yield Verdict(str(error), unreadable=True)


def run(options: argparse.Namespace) -> int:
    profile = load(options.profile)
    reading = read_options_of(vars(options))
    check_columns(options.files, reading)
    counts = Counter(valid=0, invalid=0, unreadable=0)
    for path in options.files:
        for verdict in _verdicts(path, profile, reading):
            counts["unreadable" if verdict.unreadable else "invalid" if verdict.violations else "valid"] += 1
            if verdict.unreadable:
                warn(verdict.record)
            for violation in verdict.violations:
                print(f"{verdict.record}: {violation.say(options.language)}")
    sys.stdout.flush()
    warn(SUMMARY.fill(profile=profile.name, total=counts.total(), **counts).say(options.language))
    return int(counts["valid"] < counts.total())
