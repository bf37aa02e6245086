"""Where a finding's exact result lies between its two neighbours, and where the answers lie."""

from fractions import Fraction
from math import log2
from typing import NamedTuple

from floatfuzz.report.model import Datum, FindingRecord
from floatoracle.formats import Format
from floatoracle.literals import from_digits, read_literal
from floatoracle.values import FINITE, ZERO, Value, decimal_number, in_decades, number

_HALF = Fraction(1, 2)
_NEAR = Fraction(1, 100)  # closer than this to a landmark, the drawing cannot show the side
_SPARE_BINADES = 200


class Answer(NamedTuple):
    """The expected or the actual result, on the line."""

    name: str
    steps: int | None  # ulps above the lower neighbour; None for what is not on the line, such as a NaN


class NumberLine(NamedTuple):
    """The gap between two adjacent numbers, with the exact result in it."""

    below: Datum
    above: Datum
    exact: float  # 0 at the lower neighbour, and 1 at the upper
    caption: str
    answers: list[Answer]


def number_line(finding: FindingRecord, fmt: Format) -> NumberLine | None:
    """None unless the exact result lies between two adjacent numbers of the format, or overflows it."""
    if not (finding.exact and finding.between and len(finding.between) == 2):
        return None
    below, above = finding.between
    lowest = _ordinal_of(fmt, below)
    if lowest is None or _ordinal_of(fmt, above) != lowest + 1:
        return None
    low, high = (fmt.decode(datum.number or 0) for datum in (below, above))
    share = _share(fmt, _read_exact(finding.exact), low, high)
    if share is None:
        return None
    ordinals = {"expected": _ordinal_of(fmt, finding.expected), "actual": _ordinal_of(fmt, finding.actual)}
    answers = [Answer(name, None if at is None else at - lowest) for name, at in ordinals.items()]
    caption = _caption(share, "..." in finding.exact, low.negative or high.negative)
    return NumberLine(below, above, float(min(max(share, Fraction(0)), Fraction(1))), caption, answers)


def _ordinal_of(fmt: Format, datum: Datum) -> int | None:
    if (bits := datum.number) is None or fmt.decode(bits).is_nan:
        return None
    return fmt.ordinal(bits)


def _read_exact(text: str) -> Value:
    is_hex = "x" in text
    _, negative, digits, exponent = read_literal(text.replace("...", ""), 16 if is_hex else 10)
    if is_hex:
        return number(negative, int(digits or "0", 16), exponent)
    return decimal_number(negative, from_digits(digits or "0"), exponent)


def _share(fmt: Format, exact: Value, low: Value, high: Value) -> Fraction | None:
    """How much of the gap lies below the exact result. An infinity stands one ulp beyond the end."""
    finite = [value for value in (low, high) if value.kind is FINITE]
    if not finite:
        return None
    tens = finite[0].tens
    scale, reach = in_decades(finite[0], tens).top, 3 * fmt.precision + _SPARE_BINADES

    def scaled(value: Value) -> Fraction:
        if value.kind is ZERO:
            return Fraction(0)
        value = in_decades(value, tens)
        # An exponent can be 2^62, and far less than that is as good as out of sight.
        top = min(max(value.top - scale, -reach), reach)
        power = Fraction(2) ** (value.exponent - value.top + top)
        size = Fraction(value.numerator, value.denominator) * power
        return -size if value.negative else size

    ulp = scaled(fmt.ulp(finite[0]))
    start = scaled(low) if low.kind in (FINITE, ZERO) else scaled(high) - ulp
    end = scaled(high) if high.kind in (FINITE, ZERO) else start + ulp
    return (scaled(exact) - start) / (end - start)


def _caption(share: Fraction, is_cut: bool, negative: bool) -> str:
    """Where the exact result lies, in words. If it `is_cut`, it is a little further from zero than that."""
    if not 0 <= share <= 1 or (share == (0 if negative else 1)):
        return "The exact result is beyond the format's range."
    if share == _HALF and not is_cut:
        return "The exact result is a tie, halfway between its neighbours."
    for landmark, name in ((0, "lower neighbour"), (_HALF, "midpoint"), (1, "upper neighbour")):
        if abs(distance := share - landmark) < _NEAR:
            side = "above" if distance > 0 or (distance == 0 and not negative) else "below"
            is_known = distance and not is_cut
            power = log2(abs(distance.numerator)) - log2(distance.denominator) if is_known else 0
            if not -_SPARE_BINADES < power < 0:
                return f"The exact result is just {side} the {name}."
            about = "" if abs(distance) == Fraction(2) ** round(power) else "about "
            return f"The exact result is {about}2^{round(power)} of the gap {side} the {name}."
    return f"The exact result is {float(share):.1%} of the way from the lower neighbour to the upper."
