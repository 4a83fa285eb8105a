"""The `hikobae` command: its own subcommands, and Django's for an instance."""

import argparse
import os
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from hikobae.instances import run_in_instance
from shared.base.errors import HikobaeError, is_for_a_full_disk

# Each is a module of this package, with add_arguments() and run(), imported only when it is asked for.
WITHOUT_INSTANCE = {
    "library": "run one library: import its files and serve them, on one port",
    "desktop": "run a library on this PC, and open it in the browser",
    "demo": "start a whole federation on this machine",
    "init": "make an instance",
    "records": "show how a file is read, as one JSON object a line",
    "group": "group a file's records into Works and Expressions",
    "validate": "check records against an application profile",
    "profile": "list, write out and compare application profiles",
}
WITH_INSTANCE = {
    "serve": "serve pages and APIs, and run background tasks",
    "user": "create or change a user",
    "token": "print a new API token",
    "link": "let this system contact another one",
    "import": "load a catalogue or a subject scheme",
    "undo_import": "take a whole import back",
    "regroup": "propose what today's grouping rules would change",
    "enrich": "write a catalogue file again, with each record's Work URL",
    "check_list": "write a list of books again, and say which of them are held",
    "export": "write everything to standard output, or to a file",
    "backup": "write a backup",
    "restore": "load a backup",
    "move_base": "give the instance another base URL",
    "help": "list all commands, Django's included",
}


def _parser() -> argparse.ArgumentParser:
    def table(commands: dict[str, str]) -> str:
        return "\n".join(f"  {name:13}{summary}" for name, summary in commands.items())

    parser = argparse.ArgumentParser(
        prog="hikobae",
        usage="hikobae [--instance DIR] COMMAND ...",
        description=f"commands:\n{table(WITHOUT_INSTANCE)}\n\nwith --instance:\n{table(WITH_INSTANCE)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=version("hikobae"))
    parser.add_argument(
        "--instance",
        metavar="DIR",
        default=os.environ.get("HIKOBAE_INSTANCE"),
        help="default: $HIKOBAE_INSTANCE",
    )
    parser.add_argument("command", metavar="COMMAND", help=argparse.SUPPRESS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER, default=[], help=argparse.SUPPRESS)
    return parser


def _run(arguments: list[str]) -> int:
    parser = _parser()
    if not arguments:
        parser.print_help(sys.stderr)
        return 2
    options = parser.parse_args(arguments)
    if options.command in WITHOUT_INSTANCE:
        module = import_module(f"hikobae.{options.command}")
        subparser = argparse.ArgumentParser(
            f"hikobae {options.command}", description=WITHOUT_INSTANCE[options.command]
        )
        module.add_arguments(subparser)
        # Its files are optional, and parse_args would take none that follows an option.
        parse = subparser.parse_intermixed_args if options.command == "library" else subparser.parse_args
        return module.run(parse(options.arguments))
    if not options.instance:
        parser.error(f"{options.command!r} is not a command, or needs --instance DIR before it")
    return run_in_instance(Path(options.instance), options.command, options.arguments)


def main() -> int:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    try:
        status = _run(sys.argv[1:])
        sys.stdout.flush()
        return status
    except HikobaeError as error:
        print(f"hikobae: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Keep Python from flushing again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if not is_for_a_full_disk(error):
            raise
        print(
            "hikobae: the disk is full. What was stored is whole. Make room, and run this again.",
            file=sys.stderr,
        )
        return 1
