"""`floatoracle.blocks` over arrays, in which a row is a block.

One compiled loop divides and rounds, for scales and for elements. It gives a *rank*: the count of numbers
from zero to the rounded quotient, times two, plus the sign. Tables from the reference say which codes are
right for each rank, and which results for each pair of a scale and an element.
"""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import product as pairs
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatoracle import blocks
from floatoracle.context import Context
from floatoracle.flags import ANY_FLAGS, ANY_RESULT, IMPL_DEFINED, INVALID, OVERFLOW
from floatoracle.formats import as_block, as_float
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.unpacked import Layout, Number, layout_of, normalised, unpack
from floatoracle.kernels.words import leading_zeros
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import FINITE, INFINITY, NAN, Value, number

Mask = NDArray[np.bool_]
Codes = NDArray[Any]  # of any integer type

HAS_INFINITY, HAS_NAN = 1, 2
_APPROXIMATION_BITS = blocks.APPROXIMATION_BITS
_LEADING_BIT = 60  # a divisor has at most 26 bits, so a quotient keeps far more than any element has
_ONE = number(False, 1)


class _Grid(NamedTuple):
    """The numbers that a quotient is rounded to. MXINT8's are those of a float with one normal binade."""

    emin: int
    fraction_bits: int
    beyond: int  # the count for all that lies above the largest; an infinity and a NaN have the next two
    away: int  # a bit for each sign, parity and quarter of an ulp that rounds away from zero


@cache
def _rounds_away(rounding: Rounding) -> int:
    mask = 0
    for index, (negative, odd, quarters) in enumerate(pairs((False, True), (0, 1), range(4))):
        count, _ = round_to_units(number(negative, 8 + 4 * odd + quarters), 2, rounding)
        mask |= (count - 2 - odd) << index
    return mask


@inline
def _count(x: Number, divisor: int, divisor_exponent: int, nudge: int, grid: _Grid) -> int:
    significand, exponent = normalised(x, _LEADING_BIT)
    sticky = False
    if nudge != 0:
        sticky = significand & ((1 << _APPROXIMATION_BITS) - 1) != 0
        significand += nudge * (significand >> _APPROXIMATION_BITS) - (sticky and nudge < 0)
    if divisor > 1:
        quotient = significand // divisor
        sticky = sticky or quotient * divisor != significand
        significand = quotient
    exponent -= divisor_exponent
    binade = max(exponent + 63 - leading_zeros(significand), grid.emin)
    shift = min(binade - grid.fraction_bits - exponent, 63)
    kept = significand >> shift
    rest, half = (significand - (kept << shift)) | sticky, 1 << (shift - 1)
    quarter = (rest > 0) + (rest >= half) + (rest > half)
    away = (grid.away >> (8 * x.negative + 4 * (kept & 1) + quarter)) & 1
    return min(((binade - grid.emin) << grid.fraction_bits) + kept + away, grid.beyond)


@compiled
def _rank_quotients(
    values: Words, divisors: Words, f: Layout, least_significand: int, grid: _Grid, ranks: Words
) -> None:
    """Each row of `divisors` is a significand, an exponent, and -1, 0 or 1 for the side to approximate to."""
    for row in range(values.shape[0]):
        for index in range(values.shape[1]):
            x = unpack(values[row, index], f)
            if x.nan or x.infinite:
                count = grid.beyond + 1 + x.nan
            elif x.significand < least_significand:
                count = 0
            else:
                count = _count(x, divisors[row, 0], divisors[row, 1], divisors[row, 2], grid)
            ranks[row, index] = 2 * count + x.negative


@compiled
def _find_largest(values: Words, f: Layout, largest: Words, specials: Words) -> None:
    for row in range(values.shape[0]):
        most, found = 0, 0
        for index in range(values.shape[1]):
            x = unpack(values[row, index], f)
            most = max(most, 0 if x.nan or x.infinite else values[row, index] & f.code_mask)
            found |= HAS_NAN * x.nan | HAS_INFINITY * x.infinite
        largest[row], specials[row] = most, found


class Vectors(NamedTuple):
    """Vectors to be quantized."""

    values: Words
    largest: Words  # the bits of each one's largest finite magnitude
    specials: Words  # HAS_INFINITY and HAS_NAN

    def take(self, rows: NDArray[Any]) -> Vectors:
        return Vectors(*(array[rows] for array in self))

    def status(self) -> Words:
        return np.where(self.specials != 0, ANY_FLAGS | INVALID, ANY_FLAGS | IMPL_DEFINED)


def _divisor(value: Value) -> tuple[int, int, int]:
    """A row of `divisors`, with an odd significand. What is no finite number divides as 1."""
    if value.kind is not FINITE:
        return 1, 0, 0
    zeros = (value.numerator & -value.numerator).bit_length() - 1
    return value.numerator >> zeros, value.exponent + zeros, 0


class Quantizer:
    """From vectors to blocks."""

    def __init__(self, context: Context) -> None:
        self.context, self.block = context, as_block(context.to)
        fmt, scale_format, element = as_float(context.format), self.block.scale_format, self.block.element
        self._layout = layout_of(fmt)
        self._least_significand = fmt.min_normal_code if context.profile.flush_inputs else 1
        self._nan_scale = scale_format.encode_nan(Value(NAN))
        self._divisors = np.array([_divisor(scale_format.decode(code)) for code in range(256)])
        self._nan_scales, self._nan_codes = (
            np.isin(np.arange(256), blocks.nan_codes(part)) for part in (scale_format, element)
        )
        largest, fraction_bits = self.block.largest, self.block.fraction_bits
        self._grid = _Grid(
            element.decode(1).top + fraction_bits, fraction_bits, self.block.largest_code + 1, 0
        )
        magnitudes = [element.decode(code) for code in range(self._grid.beyond)]
        magnitudes += [largest._replace(numerator=largest.numerator + 1), Value(INFINITY), Value(NAN)]
        self.nan_rank = 2 * (len(magnitudes) - 1)  # and the next
        self._usual = np.zeros(2 * len(magnitudes), np.uint8)
        self._right = np.zeros((len(self._usual), 256), bool)
        for rank, (magnitude, negative) in enumerate(pairs(magnitudes, (False, True))):
            if codes := blocks.element_codes(magnitude.with_sign(negative), context):
                self._usual[rank], self._right[rank, codes] = codes[0], True

    def read(self, elements: Codes) -> Vectors:
        values = np.ascontiguousarray(elements, np.uint64).view(np.int64)
        largest, specials = np.empty((2, len(values)), np.int64)
        _find_largest(values, self._layout, largest, specials)
        largest[largest < self._least_significand] = 0
        return Vectors(values, largest, specials)

    def __call__(self, vectors: Vectors) -> tuple[Words, Codes]:
        """The oracle's own scales and codes."""
        scales, is_special = self.scales(vectors, self.context.profile), vectors.specials != 0
        codes = self._usual[self.ranks(vectors, scales)]
        codes[is_special | self._is_zero(scales)] = 0
        return np.where(is_special, self._nan_scale, scales), codes

    def scales(self, vectors: Vectors, profile: Profile, nudge: int = 0, over: Value = _ONE) -> Words:
        """The scales by the profile's rule, for the largest magnitudes divided by `over`."""
        fmt, (divisor, rounding) = self.block.scale_format, blocks.scale_division(self.block, profile)
        below_range = int(not fmt.zero)  # a count that has no code
        grid = _Grid(fmt.emin, fmt.fraction_bits, fmt.max_code + below_range, _rounds_away(rounding))
        divisors = np.tile([*_divisor(blocks.product(divisor, over))[:2], nudge], (len(vectors.largest), 1))
        counts = self._ranked(vectors.largest.reshape(-1, 1), divisors, grid)[:, 0] >> 1
        return np.maximum(counts - below_range, blocks.least_scale(self.block, profile))

    def ranks(
        self,
        vectors: Vectors,
        scales: Words,
        rounding: Rounding | None = None,
        nudge: int = 0,
        shift: int = 0,
    ) -> Words:
        """The elements' ranks under these scales, times 2^`shift`."""
        grid = self._grid._replace(away=_rounds_away(rounding or self.context.rounding))
        return self._ranked(vectors.values, self._divisors[scales] + (0, shift, nudge), grid)

    def _ranked(self, values: Words, divisors: Words, grid: _Grid) -> Words:
        ranks = np.empty(values.shape, np.int64)
        _rank_quotients(values, divisors, self._layout, self._least_significand, grid, ranks)
        return ranks

    def _is_zero(self, scales: Words) -> Mask:
        return np.asarray((scales == 0) & self.block.scale_format.zero)

    def are_right_scales(self, vectors: Vectors, scales: Words, profile: Profile) -> Mask:
        nudge, fmt = int(blocks.approximates_scale(self.block, profile)), self.block.scale_format
        lowest = self.scales(vectors, profile, -nudge)
        highest = self.scales(vectors, profile, nudge) if nudge else lowest
        is_right = np.where(
            vectors.largest == 0, scales <= fmt.max_code, (lowest <= scales) & (scales <= highest)
        )
        if len(rows := np.flatnonzero(vectors.specials)):
            special, given = vectors.take(rows), scales[rows]
            for_infinity = fmt.least_code * (special.specials & HAS_INFINITY != 0)
            least = np.maximum(self.scales(special, Profile()), for_infinity)
            is_right[rows] = self._nan_scales[given] | ((least <= given) & (given <= fmt.max_code))
        return is_right

    def loses_nan(self, vectors: Vectors, scales: Words) -> Mask:
        """Whether only a NaN for a scale could be right, and the scale is none."""
        has_no_code = not self._right[self.nan_rank].any()
        return np.asarray(has_no_code & (vectors.specials & HAS_NAN != 0) & ~self._nan_scales[scales])

    def nearest_codes(self, vectors: Vectors, scales: Words, codes: Codes, shift: int = 0) -> Codes:
        """The codes with the wrong ones put right, under these scales times 2^`shift`."""
        ranks = self.ranks(vectors, scales, shift=shift)
        usual, is_zero = self._usual[ranks], self._is_zero(scales)
        usual[is_zero] *= ranks[is_zero] >= self.nan_rank
        if not len(rows := np.flatnonzero((usual != codes).any(axis=1))):
            return usual
        vectors, scales, codes, ranks = vectors.take(rows), scales[rows], codes[rows], ranks[rows]
        is_right = self._right[ranks, codes] | self._nan_scales[scales, None]
        is_right |= is_zero[rows, None] & (ranks < self.nan_rank)
        is_right |= (vectors.specials[:, None] != 0) & self._nan_codes[codes]
        for nudge in (-1, 1) if self.context.profile.approximate_division else ():
            nudged = self.ranks(vectors, scales, nudge=nudge, shift=shift)
            is_right |= self._right[nudged, codes] & (self._divisors[scales, :1] > 1)
        usual[rows] = np.where(is_right, codes, usual[rows])
        return usual


class Dequantizer:
    """From blocks to vectors. The tables have an entry for each scale and element."""

    def __init__(self, context: Context) -> None:
        block, self._to = as_block(context.format), context.to
        self._element_bits, self._scale_sign = block.element.bits, block.scale_format.sign_bit
        scales, elements = (
            [part.decode(code) for code in range(1 << part.bits)]
            for part in (block.scale_format, block.element)
        )
        values = [blocks.product(scale, element) for scale, element in pairs(scales, elements)]
        by_value = {value: blocks.decoded(value, context) for value in set(values)}
        entries = [by_value[value] for value in values]
        most = max(len(entry.results) for entry in by_value.values())
        self._results = np.array([(entry.results * most)[:most] for entry in entries], np.uint64).T.copy()
        self._status = np.array([entry.status for entry in entries], np.int16)

    def _entries(self, scales: Words, codes: Codes) -> Words:
        return np.asarray((scales[:, None] << self._element_bits) | codes)

    def __call__(self, scales: Words, codes: Codes) -> Codes:
        """The oracle's own results."""
        return np.asarray(self._results[0, self._entries(scales, codes)])

    def status(self, scales: Words, codes: Codes) -> Words:
        by_element = self._status[self._entries(scales, codes)].astype(np.int64)
        return np.asarray(ANY_FLAGS | (np.bitwise_or.reduce(by_element, axis=1) & OVERFLOW))

    def nearest_results(self, scales: Words, codes: Codes, results: Codes) -> Codes:
        """The results, with the wrong ones put right."""
        entries = self._entries(scales, codes)
        nearest: Codes = self._results[0, entries]
        differing = np.nonzero(nearest != results)
        entries, given, usual = entries[differing], results[differing], nearest[differing]
        is_right = (self._results[:, entries] == given).any(axis=0) | (
            self._status[entries] & ANY_RESULT != 0
        )
        is_right |= self._to.classify(given).nan & self._to.classify(usual).nan
        is_right |= scales[differing[0]] & self._scale_sign != 0
        nearest[differing] = np.where(is_right, given, usual)
        return nearest


quantizer_for = lru_cache(64)(Quantizer)
dequantizer_for = lru_cache(16)(Dequantizer)
