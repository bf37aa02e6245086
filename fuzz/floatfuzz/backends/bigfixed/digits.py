"""Arithmetic on little-endian runs of digits. A digit, or the product of two, is the widest int here."""

from __future__ import annotations

from typing import Sequence

Digits = Sequence[int]


def canonical(head: int, body: Digits, position: int) -> tuple[int, tuple[int, ...], int]:
    """Drop from a body what the head above it, or the zeros below it, would say anyway."""
    start, end = 0, len(body)
    while end and body[end - 1] == head:
        end -= 1
    while start < end and not body[start]:
        start += 1
    return head, tuple(body[start:end]), position + start if head or end else 0


def add(a: Digits, b: Digits, width: int) -> list[int]:
    """Add two runs of one length, dropping the last carry as two's complement does."""
    mask, carry = (1 << width) - 1, 0
    return [(carry := (carry >> width) + x + y) & mask for x, y in zip(a, b)]


def negate(a: Digits, width: int) -> list[int]:
    """Return the two's complement of a run."""
    mask, borrow = (1 << width) - 1, 0
    return [(borrow := (borrow >> width) - x) & mask for x in a]


def shift_up(a: Digits, bits: int, width: int) -> list[int]:
    """Shift a run up by less than a digit, dropping what leaves its last digit."""
    mask = (1 << width) - 1
    return [(x << bits & mask) | below >> (width - bits) for x, below in zip(a, (0, *a))]


def _add_multiple(target: list[int], offset: int, a: Digits, factor: int, width: int) -> int:
    """Add a × factor into `target` from `offset` on, and return the carry (negative for a borrow)."""
    mask, carry = (1 << width) - 1, 0
    for index, x in enumerate(a, offset):
        carry += target[index] + x * factor
        target[index] = carry & mask
        carry >>= width
    return carry


def mul(a: Digits, b: Digits, width: int) -> list[int]:
    """Multiply unsigned runs."""
    product = [0] * (len(a) + len(b))
    for offset, factor in enumerate(b):
        if factor:
            product[offset + len(a)] = _add_multiple(product, offset, a, factor, width)
    return product


def div_rem(a: Digits, b: Digits, width: int) -> tuple[list[int], list[int]]:
    """Long division of unsigned runs, where the top bit of b's last digit is set.

    With such a divisor, a quotient digit guessed from the leading digits is never too low and at most
    two too high (Knuth's algorithm D). A borrow shows a guess too high; the divisor is then added back.
    """
    rest, mask = [*a, 0], (1 << width) - 1
    quotient = [0] * max(0, len(a) - len(b) + 1)
    for offset in reversed(range(len(quotient))):
        lead = offset + len(b)
        guess = min(mask, (rest[lead] << width | rest[lead - 1]) // b[-1])
        rest[lead] += _add_multiple(rest, offset, b, -guess, width)
        while rest[lead] < 0:
            guess -= 1
            rest[lead] += _add_multiple(rest, offset, b, 1, width)
        quotient[offset] = guess
    return quotient, rest
