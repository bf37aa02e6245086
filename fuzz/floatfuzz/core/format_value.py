"""Bit patterns and their values, written for people."""

from __future__ import annotations

import re

from floatoracle.context import Context
from floatoracle.decimals.text import write_scientific
from floatoracle.encodings import CLASSES
from floatoracle.formats import Format, as_decimal
from floatoracle.literals import read_literal, to_digits, write_hex
from floatoracle.rounding import Rounding
from floatoracle.text import print_digits, print_places, print_shortest
from floatoracle.values import CHEAP_TENS, FINITE, ZERO, Value, times_ten

_PLAIN_DECIMALS = range(-4, 17)  # the powers of ten at which a decimal is shown without an exponent


def write_bits(fmt: Format, bits: int) -> str:
    return f"0x{bits:0{(fmt.bits + 3) // 4}x}"


def write_value(fmt: Format, bits: int) -> str:
    """A value in decimal or in hex, as its format asks. It is exact unless it has no end, and is then cut.

    A decimal float is written as its coefficient and its exponent: `-750E-2`.
    """
    if fmt.name == "boolean":
        return str(bool(bits)).lower()
    if fmt.name == "class":
        return CLASSES[bits] if bits < len(CLASSES) else "no class"
    value = fmt.decode(bits)
    if fmt.has_cohorts:
        return _write_datum(value) + ("" if fmt.is_canonical(bits) else " (not canonical)")
    if (places := fmt.decimal_places) is not None:
        text = str(print_places(Context(fmt, fmt), value, places).result)
        return text.rstrip("0").rstrip(".") if places and fmt.radix == 2 else text
    text = write_hex(value, None if value.denominator == 1 else fmt.precision + 24)
    return text + ("" if fmt.is_canonical(bits) or value.is_nan else " (not canonical)")


def _write_datum(value: Value) -> str:
    if value.kind not in (ZERO, FINITE):
        return write_hex(value) + (to_digits(value.numerator) if value.numerator else "")
    return f"{'-' if value.negative else ''}{to_digits(value.numerator)}E{value.tens}"


def write_decimal(fmt: Format, bits: int) -> str:
    """A decimal to go beside a float's hex; empty where it would add nothing."""
    value = fmt.decode(bits)
    if fmt.has_cohorts:
        return write_scientific(value) if value.kind in (ZERO, FINITE) else ""
    if fmt.decimal_places is not None or value.kind is not FINITE or abs(value.top) > 300_000:
        return ""
    # In a narrow format the shortest decimal misleads: 448 in float8_e4m3fn would be shown as 450.
    context = Context(fmt, fmt)
    text = str(
        (print_digits(context, value, 6) if fmt.precision < 17 else print_shortest(context, value)).result
    )
    _, negative, digits, exponent = read_literal(text, 10)
    if exponent + len(digits) - 1 not in _PLAIN_DECIMALS:
        return re.sub(r"\.?0*e", "e", text) if "." in text else text
    padded = (digits + "0" * exponent).zfill(1 - min(exponent, 0))
    return "-" * negative + (f"{padded[:exponent]}.{padded[exponent:]}" if exponent < 0 else padded)


def is_worked_out(exact: Value) -> bool:
    """Whether it is a nonzero number, and no mere stand-in for one that is far out of range."""
    return exact.kind is FINITE and not (exact.sticky and exact.numerator == 1)


def write_exact(fmt: Format, exact: Value) -> str:
    """Enough of an unrounded result to see how it rounds."""
    if fmt.has_cohorts and abs(exact.exponent) < CHEAP_TENS:  # the point stands where the rounding cuts
        unit = fmt.ulp(exact).tens
        if exact.denominator == 1 and not exact.exponent:  # what is rounded to a whole number may fit
            unit = max(unit, exact.tens)
        return f"{_write_cut(fmt, times_ten(exact, -unit), min(as_decimal(fmt).digits + 4, 24))}E{unit}"
    if fmt.decimal_places is not None and abs(exact.top) < 4 * fmt.bits + 400:
        return _write_cut(fmt, exact, fmt.decimal_places + 8)
    return write_hex(exact, fmt.precision + 8 if exact.sticky else 2 * fmt.precision + 64)


def _write_cut(fmt: Format, exact: Value, places: int) -> str:
    cut = print_places(Context(fmt, fmt, Rounding.TOWARD_ZERO), exact, places)
    return f"{cut.result}..." if cut.flags or exact.sticky else str(cut.result).rstrip("0").rstrip(".")
