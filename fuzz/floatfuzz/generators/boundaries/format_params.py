"""A format as the solvers see it, where a result is aimed, and how a solution becomes bits."""

from __future__ import annotations

from typing import NamedTuple

from floatfuzz.generators.boundaries.intmath import Rng, between, bit_length, one_in, portable, random_bits
from floatfuzz.generators.format_layout import shape_of
from floatoracle.formats import Format
from floatoracle.kernels.words import as_word


class Grid(NamedTuple):
    """Binary fixed point is a float whose numbers are all subnormal. Decimal has the nearest such grid."""

    precision: int
    emin: int
    lowest: int  # the exponents of the least and the greatest leading bit
    highest: int
    field_offset: int
    field_place: int
    sign_bit: int
    mask: int  # all the bits of fixed point; 0 for a float
    scale: int  # of fixed point; 1 for a float
    decimal: int


def grid_of(fmt: Format, in_words: bool) -> Grid:
    shape, word = shape_of(fmt), as_word if in_words else int
    fields = (
        shape.fraction_bits + 1,
        shape.emin,
        shape.lowest,
        shape.highest,
        shape.field_offset,
        shape.field_place,
    )
    mask = (1 << fmt.bits) - 1 if shape.complements else 0
    return Grid(*fields, word(fmt.sign_bit), word(mask), fmt.scale, int(fmt.is_decimal))


@portable
def places_at(g: Grid, top: int) -> int:
    """How many bits a result with this leading bit keeps. Below the least number, none or fewer."""
    return g.precision + min(top - g.emin, 0)


@portable
def is_unbounded(g: Grid) -> bool:
    """Then `lowest` and `highest` are only as far as the generators go, and nothing happens there."""
    return g.emin < g.lowest


@portable
def aim(dice: Rng, g: Grid) -> int:
    """The exponent of a result's leading bit: at overflow, at the least normal, subnormal, or ordinary."""
    style = random_bits(dice, 4)
    if is_unbounded(g):
        return somewhere(dice, g.lowest // 2, g.highest // 2)
    if style < 2:
        return g.highest
    if style < 4:
        return min(g.emin - (style & 1), g.highest)
    if style < 5:
        return g.lowest - between(dice, 0, 2)
    if style < 9:
        return between(dice, g.lowest - 1, max(min(g.emin - 1, g.highest), g.lowest))
    if style < 13:  # near 1, or where integers of a word or two lie
        reach = 4 if style < 11 else 66
        return between(dice, max(g.lowest, -reach), min(g.highest, reach))
    return between(dice, g.lowest, g.highest)


@portable
def somewhere(dice: Rng, low: int, high: int) -> int:
    """An exponent in a range: often at one of its ends, or as near to zero as it allows."""
    style = random_bits(dice, 3)
    if style < 2:
        return high if style else low
    if style < 4:
        return max(min(between(dice, -3, 3), high), low)
    return between(dice, low, high)


@portable
def encode(g: Grid, negative: bool, significand: int, exponent: int) -> int:
    """The bits of `±significand × 2^exponent`. What does not fit is cut off, or moved into range."""
    length = bit_length(significand)
    top = min(max(exponent + length - 1, g.lowest), g.highest)
    shift = places_at(g, top) - length
    stored = significand << shift if shift >= 0 else significand >> -shift
    if g.mask:
        return from_count(g, negative, stored)
    field = top - g.emin + g.field_offset if top >= g.emin and significand else 0
    return (g.sign_bit if negative else 0) | field << g.field_place | stored & (1 << g.field_place) - 1


@portable
def from_count(g: Grid, negative: bool, count: int) -> int:
    return (-count if negative and g.sign_bit else count) & g.mask


@portable
def signed(dice: Rng, g: Grid, significand: int, exponent: int) -> int:
    return encode(g, one_in(dice, 2), significand, exponent)
