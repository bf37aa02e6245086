"""The `patterns` and `random` engines: compiled, and for a format of any width, a word at a time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from floatfuzz.generators.exponent_ranges import COUNTING, DENSE, NEAR_PREVIOUS, Recipe, Row
from floatfuzz.generators.format_layout import Shape, shape_of
from floatfuzz.generators.pattern_table import (
    LANES,
    LOW_BITS,
    NOISE,
    NOISY,
    OFFSETS,
    RUN,
    SECOND_RUN,
    SEGMENT,
    ones_below,
    table_of,
)
from floatfuzz.generators.rng import another, below, random_word, skipped
from floatoracle.formats import Format
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.words import shift_out_left, shift_out_right, shift_right, wrapping_add, wrapping_sub

_LOW_HALF, _NO_LIMIT = 0xFFFF_FFFF, 1 << 62


@inline
def _offset(draw: int, which: int) -> int:
    """One of five offsets into the table, from a random word."""
    return shift_right(draw, 12 * which) & OFFSETS - 1


@inline
def _fill_exponents(
    exponents: Words, count: int, noise: Words, recipe: Words, shape: Shape, salt: int
) -> None:
    """`exponents` has rows for the two operands before this one, and one to fill."""
    second_before, before, own = exponents[0], exponents[1], exponents[2]
    low, width, weight, second_weight = recipe[0], recipe[1] - recipe[0] + 1 & _LOW_HALF, recipe[2], recipe[3]
    least, most = (-_NO_LIMIT, _NO_LIMIT) if recipe[4] == COUNTING else (shape.lowest, shape.highest)
    for i in range(count):
        related = (before[i] if weight > 0 else -before[i] if weight else 0) + (
            second_before[i] if second_weight else 0
        )
        own[i] = min(max(low + below(wrapping_add(noise[i], salt), width) + related, least), most)


@inline
def _fill_word(
    out: Words,
    previous: Words,
    exponents: Words,
    table: Words,
    recipe: Words,
    shape: Shape,
    draw: int,
    skip: int,
    word: int,
) -> None:
    base, style, negatives = 64 * word, recipe[4], recipe[5] * (shape.sign_place >= 0)
    stored = ones_below(shape.field_place - base)
    sign = ones_below(shape.sign_place + 1 - base) ^ (
        0 if shape.complements else ones_below(shape.sign_place - base)
    )
    sign *= negatives
    place = shape.field_place - base
    dense, near, salt = -(style == DENSE), -(style == NEAR_PREVIOUS), another(draw ^ word)
    runs, noisy = table[word, RUN, _offset(draw, 0) + skip :], table[word, NOISY, _offset(draw, 0) + skip :]
    second_runs = table[word, SECOND_RUN, _offset(draw, 1) + skip :]
    low_bits = table[word, LOW_BITS, _offset(draw, 2) + skip :]
    noise, signs = table[word, NOISE, _offset(draw, 3) + skip :], table[0, NOISE, _offset(draw, 4) + skip :]
    top, bias = shape.fraction_bits - base, shape.field_offset - shape.emin
    for i in range(len(out)):
        pattern = runs[i] ^ second_runs[i] ^ (noise[i] ^ salt) & (noisy[i] | dense)
        pattern = previous[i] & near ^ pattern & (low_bits[i] | ~near)
        binade = max(exponents[i], shape.emin)
        leading = top + exponents[i] - binade
        leading_bit = shift_out_left(1, leading)
        significand = (pattern & wrapping_sub(leading_bit, leading >= 0) | leading_bit) & stored
        field = exponents[i] + bias if exponents[i] >= shape.emin else 0
        in_word = shift_out_left(field, place) if place >= 0 else shift_out_right(field, -place)
        out[i] = (significand | in_word) ^ sign & signs[i] >> 63


@inline
def _fill_segment(
    out: Words,
    at: int,
    count: int,
    scratch: Words,
    tables: tuple[Words, ...],
    row: Words,
    shapes: tuple[Shape, ...],
    key: int,
    skip: int,
) -> None:
    for operand in range(len(row)):
        draw, recipe, exponents = random_word(key, operand), row[operand], scratch[operand + 2]
        own = min(operand, len(shapes) - 1)
        salt, table, shape = another(draw), tables[own], shapes[own]
        _fill_exponents(
            scratch[operand : operand + 3],
            count,
            table[0, NOISE, _offset(salt, 3) + skip :],
            recipe,
            shape,
            salt,
        )
        if recipe[4] == COUNTING:
            for i in range(count):
                out[operand, 0, at + i] = exponents[i] & _LOW_HALF
            continue
        for word in range(shape.words):
            previous = out[operand - 1, word, at:] if operand else scratch[0]
            _fill_word(
                out[operand, word, at : at + count],
                previous,
                exponents,
                table,
                recipe,
                shape,
                draw,
                skip,
                word,
            )


@compiled
def _fill(
    out: Words,
    at: int,
    scratch: Words,
    tables: tuple[Words, ...],
    rows: Words,
    shapes: tuple[Shape, ...],
    key: int,
    start: int,
    stop: int,
) -> None:
    """Case i follows row i mod R. One row's cases are written side by side, so that the loops vectorise."""
    period, end = len(rows), at + stop - start
    for row in range(period):
        turn, last = (start + period - 1 - row) // period, (stop + period - 1 - row) // period
        while turn < last:
            segment, skip = divmod(turn, SEGMENT)
            count = min(last - turn, SEGMENT - skip)
            # A loop's scalar tail would cost as much as all the rest. The next segment overwrites the excess.
            padded = min(count + LANES - 1 & -LANES, end - at)
            _fill_segment(
                out,
                at,
                padded,
                scratch,
                tables,
                rows[row],
                shapes,
                random_word(key, segment * period + row),
                skip,
            )
            at, turn = at + count, turn + count


@compiled
def _fill_uniform(out: Words, at: int, widths: Words, key: int, start: int, stop: int) -> None:
    for operand in range(len(widths)):
        for word in range(out.shape[1]):
            stream = skipped(random_word(key, operand << 32 | word), start)
            mask, target = ones_below(widths[operand] - 64 * word), out[operand, word, at:]
            for i in range(stop - start):
                target[i] = random_word(stream, i) & mask


class Patterns:
    """Exponents by recipe, crossed with significand patterns. `others` is as in a `Context`."""

    def __init__(
        self, rows: list[Row], fmt: Format, seed: int, key: int, others: Sequence[Format] = ()
    ) -> None:
        # The loop is compiled for each length of these tuples, so mixed formats always come to three.
        formats = (fmt, *others, others[-1])[:3] if others else (fmt,)
        self._shapes, self._seed, self._key = tuple(map(shape_of, formats)), seed, key
        self._rows = _as_array(tuple(rows))
        self.period = len(rows)

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        scratch = np.zeros((2 + self._rows.shape[1], SEGMENT), np.int64)
        tables = tuple(table_of(shape.fraction_bits, shape.words, self._seed) for shape in self._shapes)
        _fill(out, at, scratch, tables, self._rows, self._shapes, self._key, start, stop)


@lru_cache(256)
def _as_array(rows: tuple[Row, ...]) -> Words:
    """The recipes as the kernel reads them. Checks that differ in their rounding have the same."""
    return np.array([[_within_reach(recipe) for recipe in row] for row in rows], np.int64)


def _within_reach(recipe: Recipe) -> Recipe:
    return recipe._replace(high=min(max(recipe.high, recipe.low), recipe.low + _LOW_HALF - 1))


class Uniform:
    """Every bit at random."""

    def __init__(self, widths: list[int], key: int) -> None:
        self._widths, self._key = np.array(widths, np.int64), key

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        _fill_uniform(out, at, self._widths, self._key, start, stop)
