"""Exact sums in a fixed-point number that spans the whole range of the terms, as in Kulisch's accumulator.

Each word holds 32 bits of the sum, so that the carries of all the terms can wait until the end.
"""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.kernels.jit import Words, inline
from floatoracle.kernels.reductions.elements import Reader, element
from floatoracle.kernels.unpacked import IS_INFINITE, IS_NAN, NEGATIVE, Layout, Number, unpack
from floatoracle.kernels.words import double_word, leading_zeros, low_word, shift_right

LIMB_BITS = 32
SPARE_LIMBS = 4  # below the least term, and above the largest
_LIMB_MASK = (1 << LIMB_BITS) - 1
WORD_BITS = 62  # of a sum that is taken out
# A product of this many bits adds at most 2^47 − 2^24 to a word, which has room for 2^16 of those and for c.
PRODUCT_BITS = 48
_PIECE_BITS = 36  # a longer one is added in three pieces
_PIECE_MASK = (1 << _PIECE_BITS) - 1
_INDEX_MASK = (1 << 31) - 1  # it spares Numba's test for a negative index
_FAR = 1 << 40
_PLUS_INFINITY, _MINUS_INFINITY, _NAN = 1, 2, 4


class Terms(NamedTuple):
    """How to read the terms of a case, and where the accumulator's three sums lie in its words."""

    a: Reader
    b: Reader
    c: Layout
    is_wide: int  # a product can have more than `PRODUCT_BITS`
    base: int  # the exponent of a sum's first word
    size: int  # the words of a sum


class Magnitude(NamedTuple):
    significand: int  # of a sum: 0, or `WORD_BITS` of which the last is sticky
    exponent: int


class Totals(NamedTuple):
    """As `reductions.terms.Totals`, with the sum itself."""

    positive: Magnitude
    negative: Magnitude
    difference: Magnitude
    is_negative: bool
    exponent: int  # of the lowest one in any term
    terms: int
    special: int  # the head of the sum, if a term is not finite; otherwise 0


@inline
def _add(limbs: Words, start: int, word: int, position: int, lowest: int) -> int:
    """Add a word at a bit position. Returns the position of its lowest one, or `lowest` if that is less."""
    at, shift = start + shift_right(position, 5), position & 31
    limbs[at & _INDEX_MASK] += (word << shift) & _LIMB_MASK
    limbs[(at + 1) & _INDEX_MASK] += shift_right(word, LIMB_BITS - shift)
    if position < lowest and word:
        return min(position + 63 - leading_zeros(word & -word), lowest)
    return lowest


@inline
def _add_in_pieces(limbs: Words, start: int, x: int, y: int, position: int, lowest: int) -> int:
    """`_add`, for a product of any two significands."""
    product = double_word(x) * y
    for below in (0, _PIECE_BITS, 2 * _PIECE_BITS):
        lowest = _add(limbs, start, low_word(product >> below) & _PIECE_MASK, position + below, lowest)
    return lowest


@inline
def special_kind(x: Number, y: Number) -> int:
    """For a product that is not finite, a bit that says what it is. `special_head` reads their union."""
    if x.nan | y.nan | (x.significand == 0) | (y.significand == 0):
        return _NAN
    return _MINUS_INFINITY if x.negative != y.negative else _PLUS_INFINITY


@inline
def special_head(kinds: int) -> int:
    if kinds > _MINUS_INFINITY:
        return IS_NAN
    return (IS_INFINITE | NEGATIVE * (kinds == _MINUS_INFINITY)) if kinds else 0


@inline
def _carry(limbs: Words) -> None:
    """Leave 32 bits in each word but the last, which keeps the sign."""
    carry = 0
    for at in range(len(limbs) - 1):
        carry += limbs[at]
        limbs[at] = carry & _LIMB_MASK
        carry >>= LIMB_BITS
    limbs[-1] += carry


@inline
def _taken(limbs: Words, base: int) -> Magnitude:
    """The sum in these words, of which the first two are zero. They are all left zero."""
    top = len(limbs) - 1
    while top > 1 and not limbs[top]:
        top -= 1
    if top == 1:
        return Magnitude(0, base)
    leading = double_word(limbs[top] << LIMB_BITS | limbs[top - 1]) << LIMB_BITS | limbs[top - 2]
    shift = 2 * LIMB_BITS + 64 - leading_zeros(limbs[top]) - WORD_BITS
    lost = low_word(leading) & ((1 << shift) - 1)
    for at in range(top + 1):
        lost |= limbs[at] if at < top - 2 else 0
        limbs[at] = 0
    return Magnitude(low_word(leading >> shift) | (lost != 0), base + LIMB_BITS * (top - 2) + shift)


@inline
def totals_of(a: Words, b: Words, c: int, t: Terms, limbs: Words) -> Totals:
    """The totals of one case. `limbs` are three sums of `t.size` words, and are zero before and after."""
    addend, lowest, highest, terms, kinds = unpack(c, t.c), _FAR, 0, 0, 0
    if addend.infinite | addend.nan:
        kinds = special_kind(addend, Number(False, 1, 0, False, False, False))
    elif addend.significand:
        highest, terms = addend.exponent - t.base, 1
        lowest = _add_in_pieces(limbs, t.size * addend.negative, addend.significand, 1, highest, lowest)
    for index in range(a[0]):
        x, y = element(a, index, t.a), element(b, index, t.b)
        if x.infinite | x.nan | y.infinite | y.nan:
            kinds |= special_kind(x, y)
            continue
        start, position = t.size * (x.negative != y.negative), x.exponent + y.exponent - t.base
        if t.is_wide:
            lowest = _add_in_pieces(limbs, start, x.significand, y.significand, position, lowest)
        else:
            lowest = _add(limbs, start, x.significand * y.significand, position, lowest)
        terms += (x.significand != 0) & (y.significand != 0)
        highest = max(highest, position)

    first = lowest // LIMB_BITS - 2 if terms else 0
    last = (highest + 2 * _PIECE_BITS * t.is_wide) // LIMB_BITS + SPARE_LIMBS if terms else 2
    positive, negative = limbs[first:last], limbs[t.size + first : t.size + last]
    difference = limbs[2 * t.size + first : 2 * t.size + last]
    _carry(positive)
    _carry(negative)
    top = len(positive) - 1
    while top > 0 and positive[top] == negative[top]:
        top -= 1
    is_negative = negative[top] > positive[top]
    for at in range(top + 1):
        difference[at] = negative[at] - positive[at] if is_negative else positive[at] - negative[at]
    _carry(difference)
    base = t.base + LIMB_BITS * first
    sums = _taken(positive, base), _taken(negative, base), _taken(difference, base)
    return Totals(sums[0], sums[1], sums[2], is_negative, lowest + t.base, terms, special_head(kinds))
