"""Keeping to a check's domain: telling what is in it, moving other operands into it, and enumerating it."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, as_numbers
from floatfuzz.core.check import Check, Range
from floatfuzz.core.ordinal import as_ordinals, from_ordinals, to_ordinals
from floatfuzz.generators.format_layout import shape_of
from floatoracle.formats import FloatFormat, Format

# How many binades below its largest magnitude each part of a range reaches. By bit patterns, nearly all of
# 0..1 is tiny; by values, nearly none is. The parts give both their due.
_DEPTHS = (1, 1, 2, 3, 4, 8, 16, 48)
_BESIDE_AN_END = 16  # ulps
_SCRAMBLER = 0x9E37_79B9_7F4A_7C15


def inside(fmt: Format, limits: Range, column: Column) -> NDArray[np.bool_]:
    ordinals = to_ordinals(fmt, column)
    within = (ordinals >= limits.first) & (ordinals <= limits.last)
    if fmt.nan == "negative-zero":
        within &= as_numbers(column) != fmt.sign_bit
    if fmt.stored_leading_bit:
        within &= as_numbers(from_ordinals(fmt, ordinals)) == as_numbers(column)
    return np.asarray(within, bool)


class Domain:
    def __init__(self, check: Check, key: int) -> None:
        self._operands, self._key = (
            list(zip(check.number_formats, check.domain, strict=True)),
            key % (1 << 64),
        )
        widest = max(fmt.bits for fmt in check.number_formats)
        self._width = 64 if widest <= 64 else widest + 16  # of a hash
        self._parts = [
            [as_ordinals(fmt, list(side)) for side in zip(*_parts(fmt, limits), strict=True)]
            for fmt, limits in self._operands
        ]

    def enumerate(self, start: int, stop: int) -> list[Column]:
        """The last operand changes fastest."""
        numbers, columns = np.arange(start, stop, dtype=np.uint64), []
        for fmt, limits in reversed(self._operands):
            numbers, offsets = np.divmod(numbers, np.uint64(limits.size))
            offsets = offsets if fmt.bits <= 64 else offsets.astype(object)
            columns.append(from_ordinals(fmt, offsets + limits.first))
        return columns[::-1]

    def moved_in(self, columns: list[Column]) -> list[Column]:
        """An operand that is outside its range gives way to one inside, by a hash of the whole case."""
        hashes: Any = 0
        for column in columns[: len(self._operands)]:
            numbers = as_numbers(column) if self._width == 64 else as_numbers(column).astype(object)
            hashes = _scrambled(numbers ^ hashes, self._key, self._width)
        for column, (fmt, limits), (firsts, lasts) in zip(columns, self._operands, self._parts, strict=False):
            outside = np.flatnonzero(~inside(fmt, limits, column))
            draws = (hashes := _scrambled(hashes, self._key, self._width))[outside]
            part = (draws % len(firsts)).astype(np.intp)
            spans = lasts[part] - firsts[part]
            offsets = _scrambled(draws, ~self._key, self._width) % np.maximum(spans + 1, spans)
            column[outside] = from_ordinals(fmt, firsts[part] + offsets.astype(firsts.dtype))
        return columns


def _scrambled(numbers: Any, key: int, bits: int) -> Any:
    mask = (1 << bits) - 1
    multiplier = pow(_SCRAMBLER, bits // 64 + 1, 1 << bits)
    for _ in range(2):
        numbers = (numbers ^ key & mask) * multiplier & mask
        numbers = numbers ^ numbers >> bits // 2
    return numbers


def _parts(fmt: Format, limits: Range) -> list[tuple[int, int]]:
    """First and last ordinals of the ranges that an operand is drawn from, each as often as it is listed."""
    first, last, zero = limits.first, limits.last, fmt.zero_index
    ends = [(first, min(first + _BESIDE_AN_END, last)), (max(last - _BESIDE_AN_END, first), last)]
    if not isinstance(fmt, FloatFormat):
        return [*ends, *[(first, last)] * len(_DEPTHS)]
    shape, parts = shape_of(fmt), []
    # Without an exponent limit, zero is too far down to draw from all that lies between.
    binades = shape.highest - shape.lowest + 1
    ceiling = shape.highest + fmt.bias + 1 << fmt.fraction_bits
    for depth in (*_DEPTHS, binades, binades):
        length = depth << fmt.fraction_bits
        if last >= zero:
            top = max(min(last, zero + ceiling), first)
            parts.append((max(top - length, first, zero), top))
        if first < zero:
            top = min(max(first, zero - 1 - ceiling), last)
            parts.append((top, min(top + length, last, zero - 1)))
    return parts + ends
