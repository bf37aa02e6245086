"""Special values and their neighbours, against each other and against patterns."""

from __future__ import annotations

from functools import cache

import numpy as np

from floatfuzz.core.batch import to_column
from floatfuzz.generators.patterns import Patterns
from floatfuzz.generators.rng import another, below, random_word
from floatoracle.codec import decode, from_code, from_count, ordinal
from floatoracle.context import Context
from floatoracle.formats import FixedFormat, FloatFormat, Format
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.round_pack import round_to_format
from floatoracle.values import FINITE, Value, number

_STRIDE = 1_000_003  # a prime above every count of combinations, so that its multiples visit each once


@cache
def core_values(fmt: Format) -> list[int]:
    """The few values of which every combination is tried."""
    if isinstance(fmt, FixedFormat):
        counts = [0, 1, -1, fmt.scale, -fmt.scale, fmt.highest, fmt.lowest]
        return _distinct([from_count(fmt, count) for count in counts if fmt.lowest <= count <= fmt.highest])
    beyond = fmt.max_code + 1
    codes = [0, *_codes_near(fmt, number(False, 1), 0)]
    codes += [] if fmt.unbounded else [fmt.least_code, fmt.min_normal_code, fmt.max_code]
    codes += [beyond] * fmt.infinity + [beyond | fmt.quiet_bit, beyond | 1] * (fmt.nan == "ieee")
    codes += [fmt.last_code] * (fmt.nan == "all-ones")
    lone_nan = [fmt.sign_bit] * (fmt.nan == "negative-zero")
    return _distinct(_signed(fmt, codes) + lone_nan)


@cache
def special_values(fmt: Format, to: Format) -> list[int]:
    """The core, and the neighbours of what is special in this format or in the result's."""
    marks = [number(False, numerator, -1) for numerator in (1, 2, 3, 4, 5, 6, 20)]
    marks += [number(False, 1, sign * fmt.precision + offset) for sign in (1, -1) for offset in (-1, 0)]
    for each in (fmt, to):
        marks += _thresholds(each)
    if isinstance(fmt, FixedFormat):
        nearest = (ordinal(fmt, int(round_to_format(mark, Context(fmt, fmt)).result)) for mark in marks)
        counts = (sign * count + step for count in nearest for sign in (1, -1) for step in range(-2, 3))
        return _distinct(core_values(fmt) + [from_count(fmt, count) for count in counts])
    codes = [code for mark in marks for code in _codes_near(fmt, mark, 2)]
    if fmt.nan == "ieee":
        codes += [fmt.last_code, fmt.max_code + fmt.quiet_bit, fmt.last_code - fmt.quiet_bit + 1 | 1]
    return _distinct(core_values(fmt) + _signed(fmt, codes) + _non_canonical(fmt))


def _thresholds(fmt: Format) -> list[Value]:
    """A format's extremes, and the midpoints beside them at which overflow and underflow begin."""
    if isinstance(fmt, FixedFormat):
        halves = (1, 2, 2 * fmt.highest, 2 * fmt.highest + 1, 2 * fmt.highest + 2, 2 * fmt.highest + 3)
        return [number(False, count, -1 - fmt.places, fmt.scale >> fmt.places) for count in halves]
    if fmt.unbounded:
        return []
    largest, least = (decode(fmt, from_code(fmt, False, code)) for code in (fmt.max_code, fmt.least_code))
    below_normal = [
        number(False, (1 << bits) - 1, fmt.emin - bits) for bits in (fmt.precision, fmt.precision + 1)
    ]
    past_largest = number(False, 2 * largest.numerator + 1, largest.exponent - 1)
    half_least = least._replace(exponent=least.exponent - 1)
    return [largest, past_largest, least, half_least, number(False, 1, fmt.emin), *below_normal]


def _codes_near(fmt: FloatFormat, value: Value, reach: int) -> list[int]:
    if value.kind is not FINITE or (fmt.unbounded and abs(value.top) > 1 << 20):
        return []
    code = ordinal(fmt, int(round_to_format(value, Context(fmt, fmt)).result)) - 1 + fmt.least_code
    return [near for near in range(code - reach, code + reach + 1) if fmt.least_code <= near <= fmt.max_code]


def _non_canonical(fmt: FloatFormat) -> list[int]:
    if not fmt.stored_leading_bit:
        return []
    leading, top_field = 1 << fmt.fraction_bits, (1 << fmt.exponent_bits) - 1
    pseudo_denormals = [leading, leading | 1, 2 * leading - 1]
    unsupported = [
        field << fmt.precision | fraction
        for field in (1, fmt.bias, top_field)
        for fraction in (0, leading // 2)
    ]
    return [bits | sign for bits in pseudo_denormals + unsupported for sign in (0, fmt.sign_bit)]


def _signed(fmt: FloatFormat, codes: list[int]) -> list[int]:
    return [from_code(fmt, negative, code) for code in codes for negative in (False, True)]


def _distinct(values: list[int]) -> list[int]:
    return list(dict.fromkeys(values))


@inline
def _replace_some(out: Words, place: int, table: Words, core: int, operands: int, draw: int) -> None:
    """One operand for certain, and each other half the time. By a mask: a branch is a bad guess."""
    certain = below(draw, operands)
    for operand in range(operands):
        draw = another(draw)
        chosen = -((operand == certain) | (draw < 0))
        index = below(draw, core + (len(table) - core) * (~draw >> 40 & 1))
        for word in range(table.shape[1]):
            out[operand, word, place] ^= (out[operand, word, place] ^ table[index, word]) & chosen


@compiled
def _overlay(
    out: Words, at: int, table: Words, core: int, operands: int, key: int, period: int, start: int, stop: int
) -> None:
    """Even cases go through the combinations of the core, until those run out."""
    combinations = core**operands
    row, case = 0, start + -start % period
    for place in range(at, at + stop - start):
        while case >= stop:  # `Patterns` writes its cases a row at a time, and each must meet its own
            row += 1
            case = start + (row - start) % period
        if case >> 1 < combinations and case & 1 == 0:
            combination = (case >> 1) * _STRIDE % combinations
            for operand in range(operands):
                combination, index = divmod(combination, core)
                for word in range(table.shape[1]):
                    out[operand, word, place] = table[index, word]
        else:
            _replace_some(out, place, table, core, operands, random_word(key, case))
        case += period


class Specials:
    """Patterns, with one or more of the first `operands` operands replaced."""

    def __init__(self, background: Patterns, fmt: Format, values: list[int], operands: int, key: int) -> None:
        """`values` begins with the core."""
        self._table = to_column(fmt, values).reshape(len(values), -1).view(np.int64)
        self._background, self._core, self._operands, self._key = (
            background,
            len(core_values(fmt)),
            operands,
            key,
        )

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        self._background.fill(out, at, start, stop)
        _overlay(
            out, at, self._table, self._core, self._operands, self._key, self._background.period, start, stop
        )
