"""`parse` and `parse-hex` over a column of text. `floatoracle.text` is the model.

The first pass finds at least 54 bits of each text's value and a sticky bit, whatever the format. The second
is the rounding pass of the arithmetic kernels.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from floatoracle.context import Context
from floatoracle.formats import as_float
from floatoracle.kernels import rounding
from floatoracle.kernels.jit import Words, compiled, inline, sweep
from floatoracle.kernels.text.digits import Bytes, Digits, compare, leading_integer
from floatoracle.kernels.text.expansion import Powers, decimal_powers, expand
from floatoracle.kernels.text.scanning import (
    INFINITY,
    NAN,
    NUMBER,
    Scanned,
    Texts,
    decimal_digits,
    for_scanning,
    scan,
)
from floatoracle.kernels.unpacked import IS_INFINITE, IS_NAN, NEGATIVE, head
from floatoracle.kernels.words import as_word, double_word, leading_zeros, low_word
from floatoracle.operations import Operation

_LEAST_DECADE, _LAST_DECADE = -326, 309  # beyond these, all values of one sign round alike
_VAST_BINADE = 4000
_WORD_DIGITS, _HEX_DIGITS = 19, 15
_SPARE_BITS, _ESTIMATE_ERROR = 7, 8  # of an estimate of 61 or 62 bits, in its last place
_IS_UNREAD = IS_NAN | IS_INFINITE


@cache
def _binary_powers() -> Words:
    """For each decade, the unit of its 19th digit: 64 bits, rounded down, and the exponent of the last."""
    rows = []
    for power in range(_LEAST_DECADE - _WORD_DIGITS + 1, _LAST_DECADE - _WORD_DIGITS + 2):
        scale = 64 + 4 * max(-power, 0)
        scaled = (10 ** max(power, 0) << scale) // 10 ** max(-power, 0)
        excess = scaled.bit_length() - 64
        rows.append((as_word(scaled >> excess), excess - scale))
    return np.array(rows, np.int64)


@inline
def _of_decimal(digits: Digits, tens: Words, powers: Powers, buffer: Bytes) -> tuple[int, int]:
    """A significand whose last bit is sticky, and its exponent."""
    if not _LEAST_DECADE <= digits.top <= _LAST_DECADE:
        return 1, _VAST_BINADE if digits.top > 0 else -_VAST_BINADE
    leading, row = leading_integer(buffer, digits, _WORD_DIGITS, 10), digits.top - _LEAST_DECADE
    shift = leading_zeros(leading)  # at most 4
    # The estimate is never too high. The digits left out cost it under 4 units, the power's lost bits a
    # quarter, and the product's lost bits 1.
    estimate = low_word((double_word(leading << shift) * double_word(tens[row, 0])) >> 66)
    exponent = tens[row, 1] - shift + 66 + _SPARE_BITS
    boundary, side = (estimate + _ESTIMATE_ERROR) >> _SPARE_BITS, 1
    if boundary << _SPARE_BITS >= estimate:
        side = compare(buffer, digits, expand(boundary, exponent, digits.stop - digits.start, powers, buffer))
    return 2 * boundary + side, exponent - 1


@inline
def _of_hex(text: Scanned, buffer: Bytes) -> tuple[int, int]:
    digits = text.digits
    sticky = digits.stop - digits.start > _HEX_DIGITS
    exponent = text.exponent + 4 * (digits.top - _HEX_DIGITS + 1) - 1
    significand = 2 * leading_integer(buffer, digits, _HEX_DIGITS, 16) + sticky
    return significand, max(min(exponent, _VAST_BINADE), -_VAST_BINADE)


@compiled
def _exact_values(
    data: Bytes,
    starts: Words,
    lengths: Words,
    buffer: Bytes,
    is_hex: bool,
    tens: Words,
    powers: Powers,
    significands: Words,
    heads: Words,
) -> None:
    for i in range(len(starts)):
        text = scan(data, starts[i], lengths[i], is_hex, buffer)
        significand, exponent, kind = 0, 0, 0
        if text.kind != NUMBER:
            kind = IS_INFINITE if text.kind == INFINITY else IS_NAN if text.kind == NAN else _IS_UNREAD
        elif text.digits.start < text.digits.stop:
            if is_hex:
                significand, exponent = _of_hex(text, buffer)
            else:
                significand, exponent = _of_decimal(decimal_digits(text), tens, powers, buffer)
        significands[i], heads[i] = significand, head(text.negative, exponent) | kind


class ParseKernel:
    """`parse` or `parse-hex` in a context for which `has_text_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        self._is_hex = operation.text_base == 16
        self._destination = rounding.destination_of(as_float(context.to), context.rounding, context.profile)
        is_plain = rounding.is_plain(self._destination)
        self._round = sweep(rounding.to_plain_float if is_plain else rounding.to_any_float)
        nans = [operation([text], context) for text in ("nan", "-nan")]
        self._nans = np.array([(as_word(int(nan.result)), nan.status) for nan in nans], np.int64)

    def __call__(
        self, texts: Texts, scratch: Words | None = None
    ) -> tuple[NDArray[np.uint64], Words, NDArray[np.intp]]:
        """The results and status words, as a `Kernel` gives them, and the indices of the unread texts."""
        count = len(texts.starts)
        rows = np.empty((4, count), np.int64) if scratch is None else scratch
        significands, heads, results, status = rows[:4, :count]
        _exact_values(
            *for_scanning(texts), self._is_hex, _binary_powers(), decimal_powers(), significands, heads
        )
        self._round(significands, heads, significands, self._destination, results, status)
        special = np.flatnonzero(heads & IS_NAN)
        results[special], status[special] = self._nans[heads[special] & NEGATIVE].T
        return results.view(np.uint64), status, special[heads[special] & IS_INFINITE != 0]
