import argparse
import sys
from pathlib import Path

from hikobae.library import addresses, backups
from hikobae.library.folder import Folder
from hikobae.library.serving import Library
from hikobae.running.processes import until_told_to_stop
from shared.base.errors import InputError
from shared.biblio.files.batch import read_options_of
from we_system.imports.management.arguments import add_import_arguments, as_command_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", type=Path, help="where the library's data stays between runs"
    )
    parser.add_argument(
        "--scheme",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a classification or a thesaurus, such as NDC; may be repeated",
    )
    kept = parser.add_argument_group("remembered from one run to the next")
    kept.add_argument(
        "--port", type=addresses.port_number, metavar="N", help=f"default: {addresses.DEFAULT_PORT}"
    )
    kept.add_argument("--host", metavar="ADDRESS", help="to listen on, such as 0.0.0.0 (default: 127.0.0.1)")
    kept.add_argument("--base-url", metavar="URL", help="the public address, with which every URL starts")
    kept.add_argument("--name", help="the library's name, shown on its pages")
    kept.add_argument(
        "--backup-to", metavar="FOLDER", help="make a checked backup there each day; '' stops that"
    )
    kept.add_argument("--watch", metavar="FOLDER", help="import each export that is put there; '' stops that")
    whole = parser.add_argument_group("in place of running it").add_mutually_exclusive_group()
    whole.add_argument("--backup", type=Path, metavar="FILE", help="save the whole library, running or not")
    whole.add_argument("--restore", type=Path, metavar="FILE", help="load such a backup into a new DIR")
    add_import_arguments(parser, files_required=False)


def run(options: argparse.Namespace) -> int:
    folder = Folder(options.folder)
    if options.backup or options.restore:
        return _back_up_or_restore(folder, options)
    read_options_of(vars(options))  # A mistyped --column is told now, and not after the schemes have loaded.
    for path in (*options.files, *options.scheme):
        _require_readable(path)
    folder.require_library_or_nothing()
    place = addresses.chosen(folder, options.base_url, options.host, options.port)
    if not folder.is_library:
        place.require_free()  # so that a refusal leaves no folder behind
    with folder.held():
        place.require_free()
        library = Library(folder, place)
        _remember_folders(folder, options)
        with until_told_to_stop(library.stop):
            library.start(options.name)
            import_options = as_command_line(vars(options))
            library.import_files(options.scheme, options.files, import_options, dry_run=options.dry_run)
            library.announce_when_ready()
            library.keep_running()
    return 0


def _remember_folders(folder: Folder, options: argparse.Namespace) -> None:
    memory = folder.recall()
    backup_to = memory.backup_to if options.backup_to is None else options.backup_to
    watch = memory.watch if options.watch is None else options.watch
    folder.remember(**folder.checked_folders(backup_to, watch))


def _require_readable(path: Path) -> None:
    try:
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error


def _back_up_or_restore(folder: Folder, options: argparse.Namespace) -> int:
    for_a_run = [options.files, options.scheme, options.port, options.host, options.base_url, options.name]
    if any([*for_a_run, options.backup_to, options.watch]) or as_command_line(vars(options)):
        raise InputError("--backup and --restore take the library's folder, and no other file or option.")
    if options.backup:
        backups.back_up(folder, options.backup)
        print(f"The whole library is in {options.backup}.", file=sys.stderr)
    else:
        backups.restore(folder, options.restore)
        print(f"Restored. Start it with: hikobae library {folder}", file=sys.stderr)
    return 0
