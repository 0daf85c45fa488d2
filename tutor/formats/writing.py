"""What the writers share: numbers as they were typed, and columns that line up."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

_WIDEST = 26  # one long cell must not widen a whole column


class Written(NamedTuple):
    text: str
    remarks: tuple[str, ...] = ()  # what had to be changed or left out


def decimal(value: float, size: float = 1.0, origin: float = 0.0) -> str:
    """Return the shortest x for which origin + x × size is the value, as a reader will compute it.

    What was computed and misses a short decimal by round-off alone gets that decimal.

    >>> decimal(14 * 0.0254, 0.0254), decimal(45 + 4.1, origin=45), decimal(0.1 * 3), decimal(1 / 3)
    ('14', '4.1', '0.3', '0.3333333333333333')
    """
    value, size, origin = float(value), float(size), float(origin)
    x = (value - origin) / size
    for digits in (10, 13, 15):
        text = f"{x:z.{digits}g}"
        if abs(origin + float(text) * size - value) <= (2 * math.ulp(value) if digits == 10 else 0):
            return text
    near = (x, math.nextafter(x, -math.inf), math.nextafter(x, math.inf))
    return repr(min(near, key=lambda each: abs(origin + each * size - value)))


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Join each row's cells with spaces, so that the columns line up.

    >>> aligned([["a", "1"], ["bcd", "2", "x"]])
    ['a   1', 'bcd 2 x']
    """
    widths = [min(max(map(len, column)), _WIDEST) for column in zip_longest(*rows, fillvalue="")]
    return [" ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
