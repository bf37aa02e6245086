"""Unsigned arithmetic on little-endian 16-bit limbs. No operand or result has a leading zero limb."""

from __future__ import annotations

from itertools import zip_longest
from typing import Sequence, Tuple

Limbs = Tuple[int, ...]

BITS = 16
MASK = (1 << BITS) - 1
_DECIMALS = 4  # the most decimal digits that always fit in a limb


def trim(limbs: list[int]) -> Limbs:
    """Drop leading zeros."""
    while limbs and not limbs[-1]:
        limbs.pop()
    return tuple(limbs)


def size_key(a: Limbs) -> tuple[int, Limbs]:
    """Return a key that sorts by value."""
    return len(a), a[::-1]


def add(a: Limbs, b: Limbs) -> Limbs:
    """Return a + b."""
    total, carry = [], 0
    for x, y in zip_longest(a, b, fillvalue=0):
        carry += x + y
        total.append(carry & MASK)
        carry >>= BITS
    return trim([*total, carry])


def _difference(a: Sequence[int], b: Sequence[int]) -> list[int]:
    difference, borrow = [], False
    for x, y in zip_longest(a, b, fillvalue=0):
        limb = x - y - borrow
        borrow = limb < 0
        difference.append(limb & MASK)
    return difference


def sub(a: Limbs, b: Limbs) -> Limbs:
    """Return a − b, for a ≥ b."""
    return trim(_difference(a, b))


def mul(a: Limbs, b: Limbs) -> Limbs:
    """Return a × b, by the schoolbook method."""
    product = [0] * (len(a) + len(b))
    for row, x in enumerate(a):
        carry = 0
        for column, y in enumerate(b, row):
            carry += product[column] + x * y
            product[column] = carry & MASK
            carry >>= BITS
        product[row + len(b)] = carry
    return trim(product)


def _scale(a: Sequence[int], factor: int, carry: int = 0) -> list[int]:
    """Return a × factor + carry for single limbs `factor` and `carry`, one limb longer than a."""
    scaled = []
    for x in a:
        carry += x * factor
        scaled.append(carry & MASK)
        carry >>= BITS
    return [*scaled, carry]


def div_rem(a: Limbs, b: Limbs) -> tuple[Limbs, Limbs]:
    """Return the quotient and remainder of a / b for a nonzero b, by binary long division.

    The divisor is shifted to each of the sixteen bit positions once, so the remainder moves only by
    whole limbs. Both are held most significant limb first, the order in which lists compare.
    """
    steps = len(a) - len(b) + 1
    if steps <= 0:
        return (), a
    shifted = [(1 << bit, _scale(b, 1 << bit)[::-1]) for bit in reversed(range(BITS))]
    rest = [0, 0, *reversed(a[steps:])]
    quotient = [0] * steps
    for index in reversed(range(steps)):
        rest = [*rest[1:], a[index]]
        for weight, divisor in shifted:
            if rest >= divisor:
                rest = _difference(rest[::-1], divisor[::-1])[::-1]
                quotient[index] |= weight
    return trim(quotient), trim(rest[::-1])


def from_decimal(digits: str) -> Limbs:
    """Read unsigned decimal digits."""
    limbs: Limbs = ()
    for start in range(0, len(digits), _DECIMALS):
        group = digits[start : start + _DECIMALS]
        limbs = trim(_scale(limbs, 10 ** len(group), int(group)))
    return limbs


def to_decimal(a: Limbs) -> str:
    """Write in decimal, by short division."""
    groups, divisor = [], 10**_DECIMALS
    while a:
        quotient, rest = list(a), 0
        for index in reversed(range(len(a))):
            quotient[index], rest = divmod(rest << BITS | a[index], divisor)
        groups.append(str(rest).zfill(_DECIMALS))
        a = trim(quotient)
    return "".join(reversed(groups)).lstrip("0") or "0"
