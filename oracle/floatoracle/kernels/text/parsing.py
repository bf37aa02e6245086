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
from floatoracle.kernels.words import as_word, double_word, leading_zeros, low_word, shift_right, wrapping_sub
from floatoracle.operations import Operation

_LEAST_DECADE, _LAST_DECADE = -326, 309  # beyond these, all values of one sign round alike
_VAST_BINADE = 4000
_WORD_DIGITS, _HEX_DIGITS, _FRACTION_DIGITS = 19, 15, 8
_SPARE_BITS, _ESTIMATE_ERROR = 7, 8  # of an estimate of 61 or 62 bits, in its last place
_LARGEST_REST = 1 - 2.0**-30  # which keeps an inexact value off the boundaries beside it
_IS_UNREAD = IS_NAN | IS_INFINITE


@cache
def _binary_powers() -> Words:
    """For each decade, the unit of its 19th digit in binary: 64 bits, their exponent, and 32 bits more."""
    rows = []
    for power in range(_LEAST_DECADE - _WORD_DIGITS + 1, _LAST_DECADE - _WORD_DIGITS + 2):
        scale = 96 + 4 * max(-power, 0)
        scaled = (10 ** max(power, 0) << scale) // 10 ** max(-power, 0)
        excess = scaled.bit_length() - 64
        rows.append((as_word(scaled >> excess), excess - scale, (scaled >> (excess - 32)) & 0xFFFF_FFFF))
    return np.array(rows, np.int64)


@inline
def _fraction_after(buffer: Bytes, digits: Digits, count: int, base: int) -> float:
    """Roughly what the digits after the first `count` add, in units of the last of those."""
    if digits.stop - digits.start <= count:
        return 0.0
    later = Digits(digits.start + count, digits.stop, 0)
    return leading_integer(buffer, later, _FRACTION_DIGITS, base) / float(base) ** _FRACTION_DIGITS


@inline
def _of_decimal(digits: Digits, tens: Words, powers: Powers, buffer: Bytes) -> tuple[int, int, float]:
    """A significand whose last bit is sticky, its exponent, and roughly what the significand lacks."""
    if not _LEAST_DECADE <= digits.top <= _LAST_DECADE:
        return 1, _VAST_BINADE if digits.top > 0 else -_VAST_BINADE, 0.0
    leading, row = leading_integer(buffer, digits, _WORD_DIGITS, 10), digits.top - _LEAST_DECADE
    shift, power = leading_zeros(leading), tens[row, 0]  # the shift is at most 4
    product = double_word(leading << shift) * double_word(power)
    # The estimate is never too high. The digits left out cost it under 4 units, the power's lost bits a
    # quarter, and the product's lost bits 1.
    estimate, exponent = low_word(product >> 66), tens[row, 1] - shift + 66 + _SPARE_BITS
    boundary, side = (estimate + _ESTIMATE_ERROR) >> _SPARE_BITS, 1
    if boundary << _SPARE_BITS >= estimate:
        side = compare(buffer, digits, expand(boundary, exponent, digits.stop - digits.start, powers, buffer))
    significand = 2 * boundary + side

    # The same three losses, in units of 2^32 of the product, of which the significand's last place has 2^40.
    lost = _fraction_after(buffer, digits, _WORD_DIGITS, 10) * (shift_right(power, 32) << shift)
    lost += shift_right(leading << shift, 32) * (tens[row, 2] * 2.0**-32)
    lost += wrapping_sub(low_word(product >> 32), significand << 40)
    return significand, exponent - 1, lost * 2.0**-40


@inline
def _of_hex(text: Scanned, buffer: Bytes) -> tuple[int, int, float]:
    digits = text.digits
    sticky = digits.stop - digits.start > _HEX_DIGITS
    exponent = text.exponent + 4 * (digits.top - _HEX_DIGITS + 1) - 1
    significand = 2 * leading_integer(buffer, digits, _HEX_DIGITS, 16) + sticky
    rest = 2 * _fraction_after(buffer, digits, _HEX_DIGITS, 16) - sticky
    return significand, max(min(exponent, _VAST_BINADE), -_VAST_BINADE), rest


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
    rests: NDArray[np.float64],
) -> None:
    for i in range(len(starts)):
        text = scan(data, starts[i], lengths[i], is_hex, buffer)
        significand, exponent, rest, kind = 0, 0, 0.0, 0
        if text.kind != NUMBER:
            kind = IS_INFINITE if text.kind == INFINITY else IS_NAN if text.kind == NAN else _IS_UNREAD
        elif text.digits.start < text.digits.stop:
            if is_hex:
                significand, exponent, rest = _of_hex(text, buffer)
            else:
                significand, exponent, rest = _of_decimal(decimal_digits(text), tens, powers, buffer)
        significands[i], heads[i] = significand, head(text.negative, exponent) | kind
        rests[i] = max(min(rest, _LARGEST_REST), -_LARGEST_REST) if significand & 1 else 0.0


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
        """The results and status words, as a `Kernel` gives them, and the indices of the unread texts.

        The fifth row of `scratch` gets what each exact significand lacks, as doubles. That decides no result,
        and serves only to measure errors in ulps.
        """
        count = len(texts.starts)
        rows = np.empty((5, count), np.int64) if scratch is None else scratch
        significands, heads, results, status, rests = rows[:5, :count]
        exact = significands, heads, rests.view(np.float64)
        _exact_values(*for_scanning(texts), self._is_hex, _binary_powers(), decimal_powers(), *exact)
        self._round(significands, heads, significands, self._destination, results, status)
        special = np.flatnonzero(heads & IS_NAN)
        results[special], status[special] = self._nans[heads[special] & NEGATIVE].T
        return results.view(np.uint64), status, special[heads[special] & IS_INFINITE != 0]
