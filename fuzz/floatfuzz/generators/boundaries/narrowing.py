"""Solvers for the operations that cut one operand short, and for those that do not round at all."""

from __future__ import annotations

from floatfuzz.generators.boundaries.floats import Operands
from floatfuzz.generators.boundaries.format_params import (
    Grid,
    aim,
    encode,
    is_unbounded,
    places_at,
    signed,
    somewhere,
)
from floatfuzz.generators.boundaries.intmath import (
    Rng,
    between,
    dense,
    one_in,
    portable,
    random_bits,
    small_offset,
)


@portable
def _cut_at(dice: Rng, g: Grid, top: int, places: int) -> int:
    """An operand whose bits after the first `places + 1` are nothing, or a hair from it."""
    length, style = max(places_at(g, top), 1), random_bits(dice, 3)
    kept = max(min(places + 1, length), 1)
    head = dense(dice, kept)
    if style < 2:  # all ones, so that rounding up carries into the next binade
        head = (1 << kept - 1) | (1 << kept - 1) - 1 - (style if kept > 1 else 0)
    elif style == 2:
        head = 1 << kept - 1 | random_bits(dice, min(2, kept - 1))
    tail = small_offset(dice, length - kept) & ~(-1 << length - kept)
    return signed(dice, g, head << length - kept | tail, top - length + 1)


@portable
def convert(dice: Rng, g: Grid, to: Grid) -> Operands:
    top = aim(dice, to) + one_in(dice, 16)
    if top < g.lowest or top > g.highest:
        top = somewhere(dice, max(g.lowest, to.lowest - 1), min(g.highest, to.highest + 1))
        top = min(max(top, g.lowest), g.highest)
    if places_at(g, top) <= places_at(to, top) and random_bits(dice, 2):  # exact: go where bits are lost
        if g.mask and not to.mask and g.lowest + to.precision <= g.highest:
            top = somewhere(dice, g.lowest + to.precision, min(g.highest, to.highest))
        elif to.mask and not g.mask:
            top = between(dice, to.lowest - 1, min(to.lowest + g.precision - 2, to.highest))
        top = min(max(top, g.lowest), g.highest)
    # Tininess after rounding turns on the boundaries of full precision.
    places = to.precision if top == to.emin - 1 and one_in(dice, 2) else places_at(to, top)
    return _cut_at(dice, g, top, places), 0, 0


@portable
def round_to_integral(dice: Rng, g: Grid, _: Grid) -> Operands:
    top = min(max(between(dice, -2, g.precision), g.lowest), g.highest)
    return _cut_at(dice, g, top, top + 1), 0, 0


@portable
def scaleb(dice: Rng, g: Grid, to: Grid) -> Operands:
    top, result_top = somewhere(dice, g.lowest, g.highest), aim(dice, to) + one_in(dice, 8)
    count = result_top - top
    if one_in(dice, 8) and not is_unbounded(
        to
    ):  # a count that wraps, if it is summed or kept in too few bits
        count += (1 if one_in(dice, 2) else -1) << (31 if one_in(dice, 2) else between(dice, 7, 30))
    return _cut_at(dice, g, top, places_at(to, result_top)), count & 0xFFFF_FFFF, 0


@portable
def _beside_power(dice: Rng, g: Grid, top: int, negative: bool) -> int:
    length = max(places_at(g, top), 1)
    step = min(abs(small_offset(dice, 2 if one_in(dice, 2) else length - 1)), ~(-1 << length - 1))
    significand = 1 << length - 1 | (step if one_in(dice, 2) else ~step & ~(-1 << length - 1))
    return encode(g, negative, significand, top - length + 1)


@portable
def powers_of_two(dice: Rng, g: Grid, _: Grid) -> Operands:
    """Both sides of every power of two, and two operands that differ in one bit."""
    top, negative = somewhere(dice, g.lowest, g.highest), one_in(dice, 2)
    other_top = min(max(top + between(dice, -1, 1), g.lowest), g.highest)
    first = _beside_power(dice, g, top, negative)
    second = _beside_power(dice, g, other_top, negative != one_in(dice, 4))
    if one_in(dice, 2):
        length = max(places_at(g, top), 1)
        significand = dense(dice, length)
        flipped = significand ^ (
            1 << between(dice, 0, length - 2) if length > 1 and not one_in(dice, 8) else 0
        )
        first = encode(g, negative, significand, top - length + 1)
        second = encode(g, negative != one_in(dice, 4), flipped, top - length + 1)
    return first, second, first


@portable
def for_text(dice: Rng, g: Grid, _: Grid) -> Operands:
    """A number at each precision, whose midpoint or digits `generators.text` goes on to use."""
    top = aim(dice, g)
    if one_in(dice, 6):  # where a power of ten is exact, and short decimals can be ties
        top = between(dice, max(-g.precision, g.lowest), min(3 * g.precision, g.highest))
    if top < g.lowest:
        return signed(dice, g, 0, 0), 0, 0
    return _cut_at(dice, g, top, places_at(g, top) - 1), 0, 0
