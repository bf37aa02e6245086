"""Bit patterns and their values, written for people."""

from __future__ import annotations

import re

from floatoracle.context import Context
from floatoracle.encodings import CLASSES
from floatoracle.formats import Format
from floatoracle.literals import read_literal, write_hex
from floatoracle.rounding import Rounding
from floatoracle.text import print_digits, print_places, print_shortest
from floatoracle.values import FINITE, Value

_PLAIN_DECIMALS = range(-4, 17)  # the powers of ten at which a decimal is shown without an exponent


def write_bits(fmt: Format, bits: int) -> str:
    return f"0x{bits:0{(fmt.bits + 3) // 4}x}"


def write_value(fmt: Format, bits: int) -> str:
    """A value in decimal or in hex, as its format asks. It is exact unless it has no end, and is then cut."""
    if fmt.name == "boolean":
        return str(bool(bits)).lower()
    if fmt.name == "class":
        return CLASSES[bits] if bits < len(CLASSES) else "no class"
    value = fmt.decode(bits)
    if (places := fmt.decimal_places) is not None:
        text = str(print_places(Context(fmt, fmt), value, places).result)
        return text.rstrip("0").rstrip(".") if places and fmt.radix == 2 else text
    text = write_hex(value, None if value.denominator == 1 else fmt.precision + 24)
    return text + ("" if fmt.is_canonical(bits) or value.is_nan else " (not canonical)")


def write_decimal(fmt: Format, bits: int) -> str:
    """A decimal to go beside a float's hex; empty where it would add nothing."""
    value = fmt.decode(bits)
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
    if fmt.decimal_places is not None and abs(exact.top) < 4 * fmt.bits + 400:
        cut = print_places(Context(fmt, fmt, Rounding.TOWARD_ZERO), exact, fmt.decimal_places + 8)
        return f"{cut.result}..." if cut.flags or exact.sticky else str(cut.result).rstrip("0").rstrip(".")
    return write_hex(exact, fmt.precision + 8 if exact.sticky else 2 * fmt.precision + 64)
