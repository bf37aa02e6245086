"""Which cases are fair to put to a target. These bound every case that the compiled engines did not make.

Beyond them a right implementation may refuse, or need minutes, and that would be reported as its fault.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, to_operands
from floatfuzz.generators.float_fields import field_ends, join, split
from floatfuzz.generators.format_layout import (
    COSTLY_DECADES,
    COSTLY_PLACES,
    COSTLY_POWER,
    MOST_PRINTED,
    shape_of,
    unbounded_decades,
)
from floatoracle.context import Context
from floatoracle.formats import DecimalFormat, FloatFormat, Format, as_decimal
from floatoracle.operations import COUNT, COUNT_FORMAT, NUMBER, TEXT, Operation

LONGEST_TEXT = 1400
_MOST_UNBOUNDED_SCALING = 1000
_BEYOND_RANGE = 1300  # binades by which text may miss a format's range
# What both C's `strtod` and Python's `float` (or `float.fromhex`) accept.
_NUMERALS = {
    10: re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e([+-]?0{0,24}\d{1,7}))?", re.ASCII | re.IGNORECASE),
    16: re.compile(
        r"[+-]?0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p([+-]?0{0,24}\d{1,7}))?", re.ASCII | re.IGNORECASE
    ),
}


def count_range(operation: Operation, fmt: Format) -> tuple[int, int]:
    if operation.is_text:
        return int(operation.counts == "digits"), MOST_PRINTED
    if fmt.unbounded:
        return -_MOST_UNBOUNDED_SCALING, _MOST_UNBOUNDED_SCALING
    return COUNT_FORMAT.lowest, COUNT_FORMAT.highest


def written_exponent_limit(fmt: Format, base: int) -> int:
    shape = shape_of(fmt)
    binades = max(-shape.lowest, shape.highest) + _BEYOND_RANGE * (not fmt.unbounded)
    return min(binades, COSTLY_POWER) * (10 if base == 16 else 3) // 10


def special_words(fmt: Format) -> list[str]:
    return ["inf", "infinity"] * fmt.infinity + ["nan"] * (fmt.nan != "none")


def is_fair_text(text: str, fmt: Format, base: int) -> bool:
    if len(text) > LONGEST_TEXT or (text.startswith("-") and not fmt.signed):
        return False
    if match := _NUMERALS[base].fullmatch(text):
        return abs(int(match[1] or 0)) <= written_exponent_limit(fmt, base)
    return text[text.startswith(("+", "-")) :].lower() in special_words(fmt)


def fair_cases(operation: Operation, context: Context, columns: Sequence[Column]) -> NDArray[np.bool_]:
    """Which of these cases are within the bounds."""
    fmt, is_unbounded = context.format, any(one.unbounded for one in context.formats)
    if not (operation.is_text or is_unbounded or operation.operands[-1] is COUNT):
        return np.ones(len(columns[0]), bool)
    if operation.operands[0] is TEXT:
        return np.array([is_fair_text(text, fmt, operation.text_base) for text in columns[0]], bool)
    cases = zip(*map(to_operands, columns), strict=True)
    return np.array([made_fair(operation, context, case) == case for case in cases], bool)


def made_fair(operation: Operation, context: Context, operands: Sequence[int]) -> tuple[int, ...]:
    """The same operands, but that a count or an exponent out of bounds is folded into them."""
    fair = []
    for index, (slot, bits) in enumerate(zip(operation.operands, operands, strict=True)):
        fmt = context.format_of(index) if slot is NUMBER else context.to
        if slot is COUNT:
            count = _folded(COUNT_FORMAT.to_count(bits), *count_range(operation, fmt))
            bits = COUNT_FORMAT.from_count(count)
        elif slot is NUMBER and isinstance(fmt, FloatFormat) and (fmt.unbounded or operation.is_text):
            bits = _with_fair_exponent(operation, fmt, index, bits)
        elif slot is NUMBER and fmt.has_cohorts and (fmt.unbounded or operation.counts == "places"):
            bits = _with_fair_decade(as_decimal(fmt), bits)
        fair.append(bits)
    return tuple(fair)


def _with_fair_exponent(operation: Operation, fmt: FloatFormat, index: int, bits: int) -> int:
    fields, shape, (least, greatest) = split(fmt, bits), shape_of(fmt), field_ends(fmt)
    if fields.exponent == greatest or (fields.exponent == least and not fields.fraction):
        return bits
    if not fmt.unbounded:
        high = COSTLY_PLACES if operation.counts == "places" else COSTLY_POWER
        low = -high
    elif (operation.name, index) in (("exp", 0), ("pow", 1)):  # nothing overflows, so the result is vast
        low, high = -fmt.precision - 3, shape.highest.bit_length()
    else:
        low, high = shape.lowest, shape.highest
    exponent = _folded(fields.exponent, low, high)
    return bits if exponent == fields.exponent else join(fmt, fields._replace(exponent=exponent))


def _with_fair_decade(fmt: DecimalFormat, bits: int) -> int:
    datum, reach = fmt.decode(bits), unbounded_decades(fmt) if fmt.unbounded else COSTLY_DECADES
    return (
        fmt.encode(datum._replace(tens=_folded(datum.tens, -reach, reach)))
        if abs(datum.tens) > reach
        else bits
    )


def _folded(value: int, low: int, high: int) -> int:
    return low + (value - low) % (high - low + 1)
