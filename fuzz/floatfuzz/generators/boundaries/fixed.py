"""Solvers for integers and fixed point, whose boundaries are multiples of half a unit.

A scale of 10^n is no power of two, so the inverses here are Euclid's. Counts stay below 2^62 in compiled
code; the `patterns` engine sees to the top of a 64-bit word.
"""

from __future__ import annotations

from floatfuzz.generators.boundaries.floats import Operands
from floatfuzz.generators.boundaries.format_params import Grid, from_count, signed
from floatfuzz.generators.boundaries.intmath import (
    Rng,
    between,
    bit_length,
    dense,
    inverse_modulo,
    one_in,
    portable,
    random_bits,
    ratio,
    small_offset,
    square_root,
)


@portable
def _room(g: Grid) -> int:
    return max(g.precision - 1 if g.precision > 65 else min(g.precision - 1, 61), 1)


@portable
def _count(dice: Rng, most_bits: int) -> int:
    return dense(dice, most_bits if one_in(dice, 4) else between(dice, 1, most_bits))


@portable
def _solved(dice: Rng, factor: int, modulus: int, most_bits: int) -> int:
    """An x for which factor × x / modulus is a hair from a whole or a half, of about this length at most."""
    wanted = (
        small_offset(dice, bit_length(modulus) - 2) + (modulus >> 1 if not one_in(dice, 3) else 0)
    ) % modulus
    least = ratio(wanted, inverse_modulo(factor, modulus), 0, modulus)[1]
    return least + modulus * random_bits(dice, between(dice, 0, most_bits - bit_length(modulus)))


@portable
def _either_sign(dice: Rng, g: Grid, count: int) -> int:
    return from_count(g, one_in(dice, 2), count)


@portable
def mul(dice: Rng, g: Grid, _: Grid) -> Operands:
    """For fma too: a whole addend moves no boundary."""
    room = _room(g)
    a = _count(dice, room)
    if one_in(dice, 4):  # the product is at the end of the range
        a = max(a, g.scale)
        b = ratio(g.scale, 1 << room, g.precision - 1 - room, a)[0] + between(dice, -1, 1)
    else:
        b = _solved(dice, a, g.scale, min(room + bit_length(g.scale) - bit_length(a), room))
    a, b = (a, b) if one_in(dice, 2) else (b, a)
    return _either_sign(dice, g, a), _either_sign(dice, g, b), _either_sign(dice, g, _count(dice, room))


@portable
def div(dice: Rng, g: Grid, to: Grid) -> Operands:
    """`to.scale` multiplies the dividend: the format's own for a quotient, and 1 for a remainder."""
    room = _room(g)
    b = _count(dice, room)
    a = _solved(dice, to.scale, b, min(room + bit_length(b) - bit_length(to.scale), room))
    if one_in(dice, 4) and room > bit_length(to.scale) + 1:  # a tie needs a divisor that shares the scale
        half = _count(dice, room - bit_length(to.scale) - 1)
        a, b = half * (_count(dice, room - bit_length(half)) | 1), 2 * half * to.scale
    return _either_sign(dice, g, a), _either_sign(dice, g, b), 0


@portable
def sqrt(dice: Rng, g: Grid, _: Grid) -> Operands:
    """The root of a count is a hair from h half units when h² is a hair from a multiple of 4 × scale."""
    room, places = _room(g), bit_length(g.scale) - 1
    halves = _count(dice, min((g.precision + 1 + places) // 2, room))
    if random_bits(dice, 2) and places + 4 <= max(room, 61):
        whole = random_bits(dice, 1)  # aims at a representable root, and not at a midpoint
        period = max(2 * g.scale >> 2 * whole, 1)  # adding this to a root leaves its square's residue alone
        if g.decimal:
            root = small_offset(dice, places // 2) | 1
        else:
            bits = max(places + 2 - 2 * whole, 3)
            root = square_root(small_offset(dice, bits - 4) * 8 + 1, bits)
        root = (root if one_in(dice, 2) else -root) % period
        halves = (halves >> whole) // period * period + root << whole
    return from_count(g, False, (ratio(halves, halves, 0, g.scale)[0] >> 1) + 1 >> 1), 0, 0


@portable
def convert(dice: Rng, g: Grid, to: Grid) -> Operands:
    """Where either side is decimal: the operand nearest to a boundary of the result, or the one after."""
    step = between(dice, 0, 1)
    if not g.mask:
        halves = _count(dice, _room(to))
        shift = max(g.precision - 1 + bit_length(to.scale) - bit_length(halves), 0)
        return signed(dice, g, ratio(halves, 1, shift, to.scale)[0] + step, -shift - 1), 0, 0
    if to.mask:
        halves = _count(dice, min(_room(g) + bit_length(to.scale) - bit_length(g.scale), _room(to)))
        count = (ratio(halves, g.scale, 0, to.scale)[0] >> 1) + step - one_in(dice, 4)
    else:
        halves = dense(dice, to.precision + 1)
        shift = bit_length(halves) + bit_length(g.scale) - between(dice, 1, _room(g))
        first = min(max(shift, 0), _room(g))
        count = (ratio(halves, g.scale, max(-shift, 0), 1 << first)[0] >> max(shift - first, 0)) + step
    return _either_sign(dice, g, count), 0, 0
