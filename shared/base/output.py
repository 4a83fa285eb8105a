"""The `--output` option of the commands that write a file. PowerShell re-encodes what is redirected with `>`."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path

from shared.base.errors import InputError
from shared.base.files import whole_file


def add_output_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--output", type=Path, metavar="FILE", help="write to FILE, and not to standard output"
    )


def write_output(chunks: Iterable[bytes], path: Path | None) -> None:
    """Writes to standard output, or to a file, which a failure leaves as it was."""
    if path is None:
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.buffer.flush()
        return
    try:
        is_a_device = path.exists() and not path.is_file()
        with path.open("wb") if is_a_device else whole_file(path.resolve()) as file:
            file.writelines(chunks)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error
