"""Unsigned integers as lists of bits, most significant first, without leading zeros.

A list is held as `bytes` with one bit in each element: it is immutable, and slices, joins and compares
far quicker than a tuple. Zero is the empty list.
"""

from __future__ import annotations

from ..literal import DIGITS

Bits = bytes

ZERO, ONE = b"\0", b"\1"

_FROM_TEXT = bytes.maketrans(b"01", ZERO + ONE)
_TO_TEXT = bytes.maketrans(ZERO + ONE, b"01")
_TABLE_CELLS = 1 << 18  # a multiplication table larger than this falls out of the processor's cache
_GROUP = 6  # text is converted this many digits at a time, as one digit of a larger base


def from_int(natural: int) -> Bits:
    """List the bits of an int."""
    return f"{natural:b}".encode().translate(_FROM_TEXT).lstrip(ZERO)


def to_int(a: Bits) -> int:
    """Gather bits into an int."""
    return int(a.translate(_TO_TEXT) or b"0", 2)


def _finish(lowest_first: list[int]) -> Bits:
    return bytes(lowest_first)[::-1].lstrip(ZERO)


def less(a: Bits, b: Bits) -> bool:
    """Return whether a < b."""
    return (len(a), a) < (len(b), b)


def shift(a: Bits, places: int) -> Bits:
    """Return a × 2^places, dropping the bits that fall below the point."""
    return a[:places] if places < 0 else a and a + bytes(places)


def add(a: Bits, b: Bits) -> Bits:
    """Return a + b."""
    length, column = max(len(a), len(b)) + 1, 0
    pairs = zip(a[::-1].ljust(length, ZERO), b[::-1].ljust(length, ZERO))
    return _finish([(column := x + y + (column >> 1)) & 1 for x, y in pairs])


def sub(a: Bits, b: Bits) -> Bits:
    """Return a − b, for a ≥ b. A column that borrows is negative, and shifts down to −1."""
    column = 0
    pairs = zip(a[::-1], b[::-1].ljust(len(a), ZERO))
    return _finish([(column := x - y + (column >> 1)) & 1 for x, y in pairs])


def mul(a: Bits, b: Bits) -> Bits:
    """Return a × b as on paper: a shifted row of `a` for each set bit of `b`, then a sum of each column."""
    if len(a) < len(b):
        a, b = b, a
    if len(b) <= 1:
        return b and a
    if len(a) * len(b) > _TABLE_CELLS:
        half = len(a) // 2
        return add(shift(mul(a[:-half], b), half), mul(a[-half:].lstrip(ZERO), b))
    width, total = len(a) + len(b), 0
    padded = bytes(len(b)) + a[::-1] + bytes(len(b))
    table = b"".join([padded[start : start + width] for start, bit in enumerate(b, 1) if bit])
    return _finish([(total := table[column::width].count(1) + (total >> 1)) & 1 for column in range(width)])


def div_rem(a: Bits, b: Bits) -> tuple[Bits, Bits]:
    """Return the quotient and remainder of a / b for a nonzero b, by long division."""
    length = len(b)
    quotient, rest = bytearray(), a[: length - 1]
    for index in range(length - 1, len(a)):
        rest = (rest + a[index : index + 1]).lstrip(ZERO)
        fits = len(rest) > length or (len(rest) == length and rest >= b)
        quotient.append(fits)
        if fits:
            rest = sub(rest, b)
    return bytes(quotient).lstrip(ZERO), rest


def short_mul(a: Bits, factor: int, addend: int = 0) -> Bits:
    """Return a × factor + addend, where those are single digits of some base and addend < factor."""
    column = 2 * addend
    lowest_first = a[::-1] + bytes(factor.bit_length())
    return _finish([(column := x * factor + (column >> 1)) & 1 for x in lowest_first])


def short_div(a: Bits, divisor: int) -> tuple[Bits, int]:
    """Return the quotient and remainder of a / divisor, where that is a single digit of some base."""
    rest = 0
    quotient = [(rest := rest % divisor * 2 + x) >= divisor for x in a]
    return bytes(quotient).lstrip(ZERO), rest % divisor


def from_digits(digits: str, base: int) -> Bits:
    """Read digits in a base."""
    a = b""
    for start in range(0, len(digits), _GROUP):
        group = digits[start : start + _GROUP]
        a = short_mul(a, base ** len(group), int(group, base))
    return a


def to_digits(a: Bits, base: int) -> str:
    """Write digits in a base."""
    digits = []
    while a:
        a, group = short_div(a, base**_GROUP)
        for _ in range(_GROUP):
            group, digit = divmod(group, base)
            digits.append(DIGITS[digit])
    return "".join(reversed(digits)).lstrip("0") or "0"
