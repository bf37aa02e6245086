"""Error against input, as positions and labels that any drawing code can use.

The inputs of a float span hundreds of binades, and what happens near 1 matters most. So the axis runs from
the most negative input to the most positive, and within each sign it is the logarithm of the exponent.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from floatoracle.literals import read_literal
from floatoracle.values import FINITE, INFINITY

_TICK_EXPONENTS = (0, 4, -4, 32, -32, 1000, -1000, 120, -120, 10, -10, 2, -2, 1, -1, 3, -3)  # by preference
_MOST_TICKS = 10
_GAP = 0.3  # between the two signs, and between the largest number and infinity


class Chart(NamedTuple):
    """The points and ticks of one check's errors."""

    points: list[tuple[float, float]]  # position from 0 to 1, and error in ulps
    ticks: list[tuple[float, str]]  # position, and the input there


def chart_of(points: Sequence[tuple[str, float]]) -> Chart:
    """The chart of a report's `points`, each the first operand as a hex float and the error."""
    inputs = [_sign_and_exponent(text) for text, _ in points]
    spread = [math.asinh(exponent / 2) for _, exponent in inputs if math.isfinite(exponent)] or [0.0]
    least, most = min(spread) - _GAP, max(spread) + _GAP

    def along(sign: int, exponent: float) -> float:
        return sign * (min(max(math.asinh(exponent / 2), least), most) - least)

    positions = [along(*pair) for pair in inputs]
    low, high = min(positions, default=0.0), max(positions, default=0.0)

    def scaled(position: float) -> float:
        return (position - low) / (high - low) if high > low else 0.5

    marks = [(0.0, "0")] + [
        (along(sign, exponent), _power_of_two(sign, exponent))
        for exponent in _TICK_EXPONENTS
        for sign in (1, -1)
        if least < math.asinh(exponent / 2) < most
    ]
    marks += [(at, _label(*pair)) for at, pair in zip(positions, inputs, strict=True) if at in (low, high)]
    ticks: list[tuple[float, str]] = []
    for position, label in marks:
        is_clear = all(abs(scaled(position) - taken) > 0.8 / _MOST_TICKS for taken, _ in ticks)
        if low <= position <= high and is_clear:
            ticks.append((scaled(position), label))
    drawn = [(scaled(position), error) for position, (_, error) in zip(positions, points, strict=True)]
    return Chart(drawn, sorted(ticks))


def thinned(points: Sequence[tuple[str, float]], most: int) -> list[tuple[str, float]]:
    """The largest error in each of at most so many bins."""
    size = max(math.ceil(len(points) / most), 1)
    bins = (points[start : start + size] for start in range(0, len(points), size))
    return [max(points_in_bin, key=lambda point: point[1]) for points_in_bin in bins]


def _sign_and_exponent(text: str) -> tuple[int, float]:
    """log2 |input|, which a float holds even where the input is beyond its range."""
    kind, negative, digits, exponent = read_literal(text, 16)
    if kind is FINITE:
        size = math.log2(int(digits, 16)) + exponent
    else:
        size = math.inf if kind is INFINITY else -math.inf
    return -1 if negative else 1, size


def _power_of_two(sign: int, exponent: int) -> str:
    return _label(sign, exponent) if abs(exponent) <= 4 else f"{'-' if sign < 0 else ''}2^{exponent}"


def _label(sign: int, exponent: float) -> str:
    if math.isfinite(exponent) and abs(exponent) > 16:
        return _power_of_two(sign, round(exponent))
    return f"{sign * 2.0**exponent:.4g}"
