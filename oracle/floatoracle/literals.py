"""Numbers as text: reading a decimal or hex literal, and writing a value exactly."""

from __future__ import annotations

import re
from typing import NamedTuple

from floatoracle.errors import OracleError
from floatoracle.values import FINITE, INFINITY, NAN, SIGNALLING_NAN, ZERO, Kind, Value, expanded

MAX_TEXT = 1_000_000
_SHORT = 600  # digits that `int` and `str` convert under any setting of Python's own limit

_SPECIAL = re.compile(r"([+-]?)(?:(inf|infinity|∞)|([qs]?)nan(?:\(\w*\)|\d*))", re.ASCII | re.IGNORECASE)
_FINITE = {
    10: re.compile(r"([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?)(\d+))?", re.ASCII | re.IGNORECASE),
    16: re.compile(r"([+-]?)(?:0x)?([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?)(\d+))?", re.ASCII | re.IGNORECASE),
}


class Literal(NamedTuple):
    """`±digits × 10^exponent` (decimal) or `× 2^exponent` (hex), with no zero at either end of `digits`."""

    kind: Kind
    negative: bool
    digits: str = ""
    exponent: int = 0


def read_literal(text: str, base: int) -> Literal:
    if len(text) > MAX_TEXT:
        raise OracleError(f"a text of {len(text):,} characters is over the limit of {MAX_TEXT:,}")
    text = text.strip()
    if match := _SPECIAL.fullmatch(text):
        sign, infinity, quietness = match.groups()
        return Literal(
            INFINITY if infinity else SIGNALLING_NAN if quietness in ("s", "S") else NAN, sign == "-"
        )
    match = _FINITE[base].fullmatch(text)
    if not match or not (match[2] or match[3]):
        shown = text if len(text) <= 60 else f"{text[:57]}..."
        raise OracleError(f"{shown!r} is not a {'decimal' if base == 10 else 'hexadecimal'} number")
    sign, whole, fraction, exponent_sign, exponent_digits = match.groups("")
    digits = (whole + fraction).rstrip("0")
    places = len(whole) - len(digits)
    digits = digits.lstrip("0").lower()
    if not digits:
        return Literal(ZERO, sign == "-")
    exponent = _exponent(exponent_sign, exponent_digits)
    return Literal(FINITE, sign == "-", digits, exponent + places * (1 if base == 10 else 4))


def written_exponent(text: str) -> int:
    """The power of ten of a decimal literal's last digit: -2 for `1.20`. An infinity or a NaN has 0."""
    match = _FINITE[10].fullmatch(text.strip())
    _, _, fraction, exponent_sign, exponent_digits = match.groups("") if match else [""] * 5
    return _exponent(exponent_sign, exponent_digits) - len(fraction)


def _exponent(sign: str, digits: str) -> int:
    """An exponent of 30 digits is as far out of every range as a longer one."""
    return int(sign + (digits.lstrip("0")[:30] or "0"))


def from_digits(digits: str) -> int:
    """`int`, for any length."""
    if len(digits) <= _SHORT:
        return int(digits)
    low = len(digits) // 2
    return from_digits(digits[:-low]) * int(10**low) + from_digits(digits[-low:])


def to_digits(count: int) -> str:
    """`str`, for any length. The count is not negative."""
    if count.bit_length() <= 3 * _SHORT:
        return str(count)
    low = count.bit_length() * 3 // 20
    high, rest = divmod(count, 10**low)
    return to_digits(high) + to_digits(rest).zfill(low)


def write_special(value: Value) -> str:
    name = "inf" if value.kind is INFINITY else "nan"
    return f"-{name}" if value.negative else name


def write_hex(value: Value, most_bits: int | None = None) -> str:
    """A value as a C hex float. One that is longer than `most_bits`, or endless, is cut and ends in `...`."""
    sign = "-" if value.negative else ""
    if value.kind is ZERO:
        return f"{sign}0x0p+0"
    if value.kind is not FINITE:
        return sign + {INFINITY: "inf", NAN: "nan", SIGNALLING_NAN: "snan"}.get(value.kind, "unsupported")
    value = expanded(value)
    nibbles = (most_bits or value.numerator.bit_length()) // 4 + 1
    shift = 4 * nibbles + value.exponent - value.top
    count, rest = divmod(value.numerator << max(shift, 0), value.denominator << max(-shift, 0))
    fraction = f"{count:x}"[1:]
    fraction = f"{fraction}..." if rest or value.sticky else fraction.rstrip("0")
    return f"{sign}0x1{'.' if fraction else ''}{fraction}p{value.top:+}"
