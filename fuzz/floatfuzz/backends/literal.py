"""The grammar of numbers in text: taking a literal apart, and laying digits out. No rounding is done here."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from .errors import MalformedTextError

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"

# An exponent of more digits than this is read as ±10^40. Every type overflows, underflows or refuses
# well before that, so its true value cannot matter.
_EXPONENT_DIGITS = 40
# Python's limit on the digits of int() and str() cannot be set lower than 640.
_SAFE_DIGITS = 600
_QUOTED_CHARACTERS = 40
_FLAGS = re.ASCII | re.IGNORECASE
_SPECIAL = re.compile(r"\s*([+-]?)(inf|infinity|nan)\s*", _FLAGS)


@dataclass(frozen=True)
class Literal:
    """A finite number as written: ±digits × radix^exponent.

    `digits` is in lower case and neither starts nor ends with 0, so it is empty for zero, and dropping
    any tail of it loses something.
    """

    negative: bool
    digits: str
    exponent: int


def check_base(base: int) -> None:
    """Refuse a base that has no digits to write it in."""
    if not 2 <= base <= len(DIGITS):
        raise ValueError(f"the base must be from 2 to {len(DIGITS)}, not {base}")


@lru_cache(maxsize=None)
def _grammar(base: int, prefix: str, markers: str) -> re.Pattern[str]:
    digit = f"[{DIGITS[:base]}]"
    mantissa = rf"(?=\.?{digit})({digit}*)(?:\.({digit}*))?"
    return re.compile(rf"\s*([+-]?){prefix}{mantissa}(?:[{markers}]([+-]?)(\d+))?\s*", _FLAGS)


def _take_apart(match: re.Match[str], exponent_per_digit: int) -> Literal:
    sign, whole, fraction, exponent_sign, exponent_text = match.groups("")
    exponent_text = exponent_text.lstrip("0") or "0"
    written = int(exponent_text) if len(exponent_text) <= _EXPONENT_DIGITS else 10**_EXPONENT_DIGITS
    head = (whole + fraction).rstrip("0")
    if not head:
        return Literal(sign == "-", "", 0)
    shift = (len(whole) - len(head)) * exponent_per_digit
    return Literal(
        sign == "-", head.lstrip("0").lower(), shift + (-written if exponent_sign == "-" else written)
    )


def scan(text: str, base: int = 10) -> Literal:
    """Take apart a finite literal whose exponent, written in decimal, counts powers of `base`.

    The exponent follows `e` in bases up to ten and `@` in any base but ten, as `e` can be a digit.
    """
    check_base(base)
    markers = "e" if base == 10 else "e@" if base < 10 else "@"
    match = _grammar(base, "", markers).fullmatch(text)
    if match is None:
        quoted = text if len(text) <= _QUOTED_CHARACTERS else text[:_QUOTED_CHARACTERS] + "..."
        raise MalformedTextError(f"{quoted!r} is not a finite number in base {base}")
    return _take_apart(match, 1)


def scan_hex(text: str) -> Literal | None:
    """Take apart a literal such as `0x1.8p3`, if it is one. Its exponent counts powers of two."""
    match = _grammar(16, "0x", "p").fullmatch(text)
    return None if match is None else _take_apart(match, 4)


def scan_special(text: str) -> tuple[bool, str] | None:
    """Return (negative, "inf" or "nan") if the text spells one of them."""
    match = _SPECIAL.fullmatch(text)
    return None if match is None else (match[1] == "-", match[2][:3].lower())


def int_from_text(digits: str) -> int:
    """Read unsigned decimal digits, however many."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return int_from_text(digits[:-half]) * scale + int_from_text(digits[-half:])


def int_to_text(integer: int) -> str:
    """Write an int in decimal, however long."""
    if integer < 0:
        return "-" + int_to_text(-integer)
    if integer.bit_length() <= 3 * _SAFE_DIGITS:
        return str(integer)
    half = integer.bit_length() // 7  # a digit is worth a little under 3.5 bits
    high, low = divmod(integer, 10**half)
    return int_to_text(high) + int_to_text(low).zfill(half)


def positional(negative: bool, digits: str, places: int) -> str:
    """Lay digits out with the last `places` of them after the point."""
    if places:
        digits = digits.zfill(places + 1)
        digits = f"{digits[:-places]}.{digits[-places:]}"
    return "-" + digits if negative else digits


def scientific(negative: bool, digits: str, exponent: int, base: int = 10) -> str:
    """Lay digits out as C's `%e` does. `exponent` is that of the first digit."""
    marker = "e" if base <= 10 else "@"
    return f"{positional(negative, digits, len(digits) - 1)}{marker}{exponent:+03d}"


def general(negative: bool, digits: str, exponent: int, base: int = 10) -> str:
    """Lay digits out as C's `%g` does: no trailing zeros, and an exponent only where it is needed."""
    short = digits.rstrip("0") or "0"
    if not -4 <= exponent < len(digits):
        return scientific(negative, short, exponent, base)
    short = short.ljust(exponent + 1, "0")
    return positional(negative, short, len(short) - 1 - exponent)
