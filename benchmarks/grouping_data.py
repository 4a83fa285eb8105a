"""A generated catalogue for the benchmarks of scale, and a way to time a command. Nothing in it is real."""

import csv
import os
import random
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

_SYLLABLES = [
    onset + vowel for onset in "bcdfghklmnprstvw" for vowel in ("a", "e", "i", "o", "u", "ar", "en")
]
_KANJI = "山川海空風雨雪花鳥月星森林野道町村家人心夢光影音色春夏秋冬朝夜旅歌石水火木金土田島橋門窓庭舟"
_PROLIFIC_SHARE = 0.03


class Usage(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float


def measured(command: Sequence[object], output: Path, variables: dict[str, str] | None = None) -> Usage:
    started = time.monotonic()
    with output.open("w") as file, output.with_suffix(".log").open("w+") as log:
        process = subprocess.Popen(
            list(map(str, command)), stdout=file, stderr=log, env=os.environ | (variables or {})
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        if status:
            log.seek(0)
            raise SystemExit(log.read())
    return Usage(time.monotonic() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def write_catalogue(path: Path, size: int) -> None:
    """About 1.5 records a Work, half of them Japanese. One author of each language wrote 3% of its Works."""
    with path.open("w", encoding="utf-8", newline="") as file:
        output = csv.writer(file)
        output.writerow(["id", "title", "creator", "language", "publisher", "date"])
        output.writerows([f"G{number}", *row] for number, row in zip(range(size), _rows(size), strict=False))


def _rows(size: int) -> Iterator[tuple[str, str, str, str, int]]:
    chance = random.Random(1)
    while True:
        is_japanese = chance.random() < 0.5
        author = 0 if chance.random() < _PROLIFIC_SHARE else int(size / 8 * chance.random() ** 2)
        make = japanese_book if is_japanese else _western
        titles, creator = make(chance, random.Random(author))
        for title in titles[: chance.choice((1, 1, 1, 1, 2, 3))]:
            publisher = f"Press {chance.randrange(500)}"
            yield title, creator, "jpn" if is_japanese else "eng", publisher, chance.randrange(1900, 2025)


def _western(chance: random.Random, author: random.Random) -> tuple[list[str], str]:
    def word(source: random.Random) -> str:
        return "".join(source.choices(_SYLLABLES, k=source.randint(2, 3)))

    title = " ".join(word(chance) for _ in range(chance.randint(1, 4))).capitalize()
    spellings = [title, f"The {title} : a novel", f"{title}; or, {word(chance)}"]
    return spellings, f"{word(author)}, {word(author)}".title()


def japanese_book(chance: random.Random, author: random.Random) -> tuple[list[str], str]:
    title = "の".join("".join(chance.choices(_KANJI, k=2)) for _ in range(chance.randint(1, 3)))
    name = " ".join("".join(author.choices(_KANJI, k=2)) for _ in range(2))
    return [title, title.replace("の", "ノ"), f"{title} : 長編小説"], name
