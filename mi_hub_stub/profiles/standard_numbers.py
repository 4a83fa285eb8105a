"""ISBN, ISSN and ISMN, each of which may be followed by a qualifier such as (pbk.)."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from stdnum import isbn, ismn, issn

NOT_OF_THE_NUMBER = r"^\s+|-|[\s(][\s\S]*$"
_EAN = ((1, 3) * 6 + (1,), 10)


@dataclass(frozen=True)
class StandardNumber:
    """Checks the form and the check digit of one kind of standard number."""

    shape: str
    has_right_check_digit: Callable[[str], bool]
    sums: tuple[tuple[tuple[int, ...], int], ...]  # weights and modulus for each length, for SHACL

    @property
    def pattern(self) -> str:
        return rf"^\s*({self.shape})([\s(]|$)"

    def accepts(self, text: str) -> bool:
        return bool(re.search(self.pattern, text)) and self.has_right_check_digit(
            re.sub(NOT_OF_THE_NUMBER, "", text)
        )


STANDARD_NUMBERS = {
    "isbn": StandardNumber(
        "97[89](-?[0-9]){10}|([0-9]-?){9}[0-9X]", isbn.is_valid, (_EAN, (tuple(range(10, 0, -1)), 11))
    ),
    "issn": StandardNumber("[0-9]{4}-?[0-9]{3}[0-9X]", issn.is_valid, ((tuple(range(8, 0, -1)), 11),)),
    "ismn": StandardNumber("979-?0(-?[0-9]){9}", ismn.is_valid, (_EAN,)),
}
