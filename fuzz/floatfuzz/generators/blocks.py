"""Cases for converting to and from block formats.

Random numbers seldom show a quantizer's faults. So the largest magnitude is put where a rule for the scale
steps, the other elements on and beside the ties under that scale, and the scale at the ends of its range.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, vector_column
from floatfuzz.generators.reductions.encoding import encoded
from floatoracle.blocks import product, scale_division
from floatoracle.context import Context
from floatoracle.formats import BlockFormat, FloatFormat, as_block, as_float
from floatoracle.profiles import Profile, ScaleRule
from floatoracle.values import Value, aligned, number

Words = NDArray[np.int64]

_TURNS = {"boundaries": 11, "patterns": 3, "random": 2}
_BLOCK_WORDS = 4  # random words for a whole block, beside one for each element
# The chance, in 256ths, that an element is filled in. A sparse block shows one fault at a time.
_DENSITIES = np.array([0, 8, 8, 16, 32, 64, 256, 256])
_POOL_GROUP = 1024
_ENDS = 4  # so many scales on each side of an end of a range count as the end
_BEYOND = (1, 2, 3, 4, 5, 6, 8, 11, 16, 21, 27)  # binades past the scale's range


def _field(words: Words, shift: int, bits: int) -> Words:
    return (words >> shift) & ((1 << bits) - 1)


def _pick(choices: Words, words: Words, shift: int) -> Words:
    """One of the choices, by 16 bits of each word."""
    return np.asarray(choices[_field(words, shift, 16) * len(choices) >> 16])


class BlockCases:
    """The cases of a check. Each engine takes its turns among them."""

    def __init__(self, context: Context, key: int, engines: Collection[str]) -> None:
        self._key = key
        self._maker = _Vectors(context) if context.to.scale_format else _Blocks(as_block(context.format))
        self._engines = [name for name in _TURNS if name in engines]
        turns = [(turn / _TURNS[name], name) for name in self._engines for turn in range(_TURNS[name])]
        self._schedule = np.array([self._engines.index(name) for _, name in sorted(turns)])

    def sample(self, start: int, stop: int) -> list[Column]:
        length = self._maker.block.length
        width = length + _BLOCK_WORDS
        bits = (
            np.random.PCG64(self._key % (1 << 64)).advance(start * width).random_raw((stop - start) * width)
        )
        words, parts = bits.view(np.int64).reshape(-1, width), []
        turns = self._schedule[np.arange(start, stop) % len(self._schedule)]
        for index, name in enumerate(self._engines):
            own = words[turns == index]
            parts.append(self._maker.column(name, own[:, length:].T, own[:, :length]))
        return [np.concatenate(parts)]


def _filled(block_word: Words, words: Words) -> NDArray[np.bool_]:
    """Which elements are filled in, by the low byte of their words."""
    return np.asarray(_field(words, 0, 8) < _DENSITIES[_field(block_word, 0, 3), None])


class _Blocks:
    """Blocks to decode. There are few enough pairs of a scale and an element to draw them all."""

    def __init__(self, block: BlockFormat) -> None:
        self.block, scale = block, block.scale_format
        ends = (0, scale.min_normal_code, scale.last_code)
        near = [end + step for end in ends for step in range(-_ENDS, _ENDS + 1)]
        self._ends = np.array([code for code in near if 0 <= code <= scale.last_code])
        self._specials = np.array(block.element.core_values())

    def column(self, engine: str, block_words: Words, words: Words) -> Column:
        shape, scale, _, _ = block_words
        scales, codes = scale & self.block.scale_format.last_code, _field(words, 8, self.block.element.bits)
        if engine == "patterns":
            codes = _pick(self._specials, words, 16)
        if engine != "random":
            scales = np.where(_field(shape, 3, 2) == 0, _pick(self._ends, scale, 16), scales)
            is_filled = _filled(shape, words)
            is_filled[np.arange(len(words)), _field(shape, 8, 16) % self.block.length] = True
            codes = codes * is_filled
        return vector_column(self.block.element, codes, scales)


class _Vectors:
    """Vectors to quantize. The tables have a row for each scale, and hold codes of the vector's format."""

    def __init__(self, context: Context) -> None:
        self.block, self._fmt = block, fmt = as_block(context.to), as_float(context.format)
        scales = _scales(block, fmt)
        numbers = [block.element.decode(code) for code in range(block.largest_code + 1)]
        numbers.append(block.largest._replace(numerator=block.largest.numerator + 1))
        points = [point for pair in pairwise(numbers) for point in (pair[0], _midpoint(*pair))]
        self._points = _products(fmt, scales, points)
        if block.scale_format.is_bare_powers:
            rules = (Profile(scale_rule=rule) for rule in get_args(ScaleRule))
            tops = [scale_division(block, rule)[0] for rule in rules]
            self._tops = _products(fmt, scales, [*tops, block.largest, points[-1]])
        else:
            ties = [*(_midpoint(*pair) for pair in pairwise(scales)), scales[-1]]
            self._tops = np.hstack([_products(fmt, row, [block.largest]) for row in (scales, scales, ties)])
        self._rows = _row_pool(block, fmt, scales)
        self._specials = np.array(fmt.core_values(), np.uint64).view(np.int64)
        self._sign_shift = fmt.bits - 1
        powers = [1 << place for place in range(fmt.fraction_bits + 1)]
        steps = np.resize([2, 3, *powers], max(len(powers) + 2, 16))
        self._steps = np.r_[np.zeros(5 * len(steps), int), np.repeat([1, -1], 2 * len(steps)), steps, -steps]

    def column(self, engine: str, block_words: Words, words: Words) -> Column:
        shape, scale, top, special = block_words
        rows, cases = _pick(self._rows, scale, 0), np.arange(len(words))
        tops = self._tops[rows, _field(top, 0, 8) % self._tops.shape[1]] + _pick(self._steps, top, 8)
        is_anywhere = (engine == "random") | (_field(top, 24, 3) == 0)
        tops = np.clip(tops + is_anywhere * self._fraction(special), 1, self._fmt.max_code)
        is_filled = np.ones(words.shape, bool) if engine == "random" else _filled(shape, words)
        holders, own = np.nonzero(is_filled)[0], words[is_filled]
        if engine == "random":
            others = tops[holders] - (_field(own, 0, 3) << self._fmt.fraction_bits) - self._fraction(own)
        else:
            # Where the largest magnitude has just passed a step, the next scale is the right one.
            rows = np.minimum(rows + (_field(shape, 3, 2) == 0), len(self._points) - 1)
            others = self._near_ties(rows[holders], tops[holders], own)
        codes = np.zeros(words.shape, np.int64)
        codes[is_filled] = np.clip(others, 0, tops[holders])
        places = _field(shape, 8, 16) % self.block.length
        codes[cases, places], is_filled[cases, places] = tops, True
        is_negative = is_filled & (words < 0) & (_field(shape, 5, 2) != 0)[:, None]
        if not self._fmt.negative_zero:
            is_negative &= codes != 0
        codes |= is_negative.astype(np.int64) << self._sign_shift
        if engine == "patterns":
            self._add_specials(codes, is_filled, special, words)
        return vector_column(self._fmt, codes.view(np.uint64))

    def _fraction(self, words: Words) -> Words:
        return _field(words, 8, self._fmt.fraction_bits)

    def _near_ties(self, rows: Words, tops: Words, words: Words) -> Words:
        """Mostly on or beside an element or a tie; else anywhere in its binade, or below the largest."""
        points = self._points[rows, _field(words, 8, 16) * self._points.shape[1] >> 16]
        style = _field(words, 40, 4)
        near = points + np.where(style < 3, self._fraction(words), _pick(self._steps, words, 24))
        return np.where(style == 3, _field(words, 1, 62) % (tops + 1), near)

    def _add_specials(
        self, codes: Words, is_filled: NDArray[np.bool_], block_word: Words, words: Words
    ) -> None:
        """Put a special value in one place, or in all that are filled, or draw one for each."""
        style, special = _field(block_word, 0, 3), _pick(self._specials, block_word, 16)
        rows = np.flatnonzero(style < 4)
        codes[rows, _field(block_word, 32, 16)[rows] % self.block.length] = special[rows]
        np.copyto(codes, special[:, None], where=is_filled & (style >= 4)[:, None])
        np.copyto(codes, _pick(self._specials, words, 44), where=is_filled & (style == 7)[:, None])


def _midpoint(low: Value, high: Value) -> Value:
    left, right, exponent = aligned(low, high)
    return number(False, left + right, exponent - 1)


def _scales(block: BlockFormat, fmt: FloatFormat) -> list[Value]:
    """The positive scales in order, between powers of two that are out of their range."""
    scale = block.scale_format
    own = [scale.decode(code) for code in range(scale.least_code, scale.max_code + 1)]
    least, greatest, emax = own[0].top, own[-1].top, block.largest.top
    exponents = {end - emax + step for end in (fmt.decode(1).top, fmt.emin, fmt.emax) for step in (-1, 0, 1)}
    exponents |= {exponent for step in _BEYOND for exponent in (least - step, greatest + step)}
    powers = [number(False, 1, exponent) for exponent in sorted(exponents)]
    return [*(one for one in powers if one.top < least), *own, *(one for one in powers if one.top > greatest)]


def _row_pool(block: BlockFormat, fmt: FloatFormat, scales: Sequence[Value]) -> Words:
    """The rows to draw from, with repeats: half from all, a quarter at the ends, and the rest near 1."""
    scale = block.scale_format
    tops = [product(value, block.largest).top for value in scales]
    reached = [row for row, top in enumerate(tops) if fmt.decode(1).top <= top <= fmt.emax]
    codes = (scale.least_code, scale.min_normal_code, scale.max_code)
    ends = [reached[0], reached[-1], *(scales.index(scale.decode(code)) for code in codes)]
    one = min(reached, key=lambda row: abs(scales[row].top))
    at_ends = [row for row in reached if any(abs(row - end) <= _ENDS for end in ends)]
    near_one = [row for row in reached if abs(row - one) <= _ENDS]
    return np.concatenate([np.resize(rows, _POOL_GROUP) for rows in (reached, reached, at_ends, near_one)])


def _products(fmt: FloatFormat, scales: Sequence[Value], points: Sequence[Value]) -> Words:
    """The code of each scale times each point, rounded toward zero."""
    counts = np.outer([scale.numerator for scale in scales], [point.numerator for point in points])
    exponents = np.add.outer([scale.exponent for scale in scales], [point.exponent for point in points])
    with np.errstate(over="ignore", under="ignore"):
        codes = encoded(fmt, np.ldexp(counts.astype(np.float64), exponents))
    return np.asarray(np.minimum(codes, fmt.max_code), np.int64)
