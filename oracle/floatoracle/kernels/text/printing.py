"""Recognising the right texts of the three printing operations. `floatoracle.text` is the model.

A text is right in any spelling of the right value. The kernels only recognise: a text that they do not is
wrong, or is spelled in a way that they leave to the reference.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatoracle.context import Context
from floatoracle.flags import ANY_FLAGS, INEXACT
from floatoracle.formats import as_float
from floatoracle.kernels.jit import Words, inline, specialised
from floatoracle.kernels.kernel import as_read
from floatoracle.kernels.rounding import ROUNDING_NUMBERS, integral_increment
from floatoracle.kernels.text.digits import Bytes, Digits, compare, leading_integer, trimmed
from floatoracle.kernels.text.expansion import Powers, decimal_powers, expand
from floatoracle.kernels.text.scanning import INFINITY, NAN, NUMBER, Texts, decimal_digits, for_scanning, scan
from floatoracle.kernels.unpacked import Layout, Number, layout_of, unpack
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import Operation

UNRECOGNISED = -1  # in place of a status

_SCALED_DIGITS = 18  # one more than the shortest text of a binary64 can need
_FIRST_UNIT = 10 ** (_SCALED_DIGITS - 1)


class _Rules(NamedTuple):
    rounding: int
    counts_places: int
    least_count: int
    signed_zeros: int


@inline
def _rounded(x: Number, count: int, r: _Rules, powers: Powers, buffer: Bytes) -> tuple[Digits, bool]:
    """A magnitude to a count of digits or places, and whether that is inexact."""
    most_whole_digits = ((x.exponent + 53) * 1234 >> 12) + 2  # by a little more than log10(2)
    wanted = max(count + 1 + (most_whole_digits if r.counts_places else 0), 1)
    start, stop, top = expand(x.significand, x.exponent, wanted, powers, buffer)
    kept = count + (top + 1 if r.counts_places else 0)
    if start + kept >= stop:
        return Digits(start, stop, top), False
    cut, quarters = start + max(kept, 0), 1
    if kept < 0:
        top -= kept
    elif buffer[cut] >= 5:
        quarters = 2 if buffer[cut] == 5 and cut + 1 == stop else 3
    # An expansion has zeros before its first digit, which take a carry out of it.
    if integral_increment(r.rounding, x.negative, buffer[cut - 1] & 1 != 0, quarters):
        while buffer[cut - 1] == 9:
            cut -= 1
        buffer[cut - 1] += 1
    return trimmed(buffer, start - 1, cut, top + 1), True


@inline
def _counted_status(
    x: Number, code: int, count: int, given: Digits, f: Layout, r: _Rules, powers: Powers, buffer: Bytes
) -> int:
    """The status of `print-digits` or `print-places`, if `given` is the right magnitude."""
    right, inexact = _rounded(x, count, r, powers, buffer)
    if right.start == right.stop or given.start == given.stop:
        is_right = right.stop - right.start == given.stop - given.start
    else:
        is_right = compare(buffer, given, right) == 0
    return INEXACT * inexact if is_right else UNRECOGNISED


@inline
def _scaled(digits: Digits, top: int, buffer: Bytes) -> tuple[int, bool]:
    """A magnitude in whole units of the 18th digit of the decade `top`, and whether more follows."""
    count = _SCALED_DIGITS + digits.top - top
    return leading_integer(buffer, digits, count, 10), digits.stop - digits.start > count


@inline
def _shortest_status(
    x: Number, code: int, count: int, given: Digits, f: Layout, r: _Rules, powers: Powers, buffer: Bytes
) -> int:
    """The status of `print-shortest`, if `given` is a right magnitude."""
    quarters, exponent, wanted, is_odd = 4 * x.significand, x.exponent - 2, _SCALED_DIGITS + 1, code & 1 != 0
    digits = expand(quarters, exponent, wanted, powers, buffer)
    top = digits.top
    if given.start == given.stop or not top <= given.top <= top + 1:
        return UNRECOGNISED
    value, inexact = _scaled(digits, top, buffer)
    text, is_long = _scaled(given, top, buffer)

    # The texts from `low` to `high` read back. A midpoint does so only beside an even number.
    starts_binade = (x.significand == 1 << f.fraction_bits) & (code > f.min_normal_code)
    low, is_cut = _scaled(expand(quarters - 2 + starts_binade, exponent, wanted, powers, buffer), top, buffer)
    low += is_cut | is_odd
    high, is_cut = _scaled(expand(quarters + 2, exponent, wanted, powers, buffer), top, buffer)
    high -= is_odd & (not is_cut)

    unit, under, over = 1, (low - 1) // 10, high // 10
    while under < over and unit < _FIRST_UNIT:  # a multiple of ten units reads back
        unit, under, over = 10 * unit, under // 10, over // 10
    below = value - value % unit
    above, past_middle = below + unit, 2 * (value - below) + inexact - unit
    if text == below:
        is_closest = past_middle <= 0 or above > high
    else:
        is_closest = text == above and (past_middle >= 0 or below < low)
    return ANY_FLAGS if is_closest and low <= text <= high and not is_long else UNRECOGNISED


def _status_of_finite(*arguments: Any) -> int:
    raise NotImplementedError("`_recogniser` puts a kernel in this place")


def _recognise(
    a: Words,
    counts: Words,
    data: Bytes,
    starts: Words,
    lengths: Words,
    buffer: Bytes,
    f: Layout,
    r: _Rules,
    powers: Powers,
    statuses: Words,
) -> None:
    for i in range(len(a)):
        x, text = unpack(a[i], f), scan(data, starts[i], lengths[i], False, buffer)
        given, status = decimal_digits(text), UNRECOGNISED
        is_zero, same_sign = given.start == given.stop, text.negative == x.negative
        if not r.least_count <= counts[i] <= MAX_TEXT:
            pass
        elif x.nan:
            status = ANY_FLAGS if text.kind == NAN else status
        elif x.infinite:
            status = 0 if text.kind == INFINITY and same_sign else status
        elif text.kind == NUMBER and (same_sign or (is_zero and not r.signed_zeros)):
            if x.significand:
                status = _status_of_finite(x, a[i] & f.code_mask, counts[i], given, f, r, powers, buffer)
            elif is_zero:
                status = 0
        statuses[i] = status


@cache
def _recogniser(is_counted: bool) -> Any:
    return specialised(_recognise, _status_of_finite=_counted_status if is_counted else _shortest_status)


class PrintKernel:
    """A printing operation in a context for which `has_text_kernel` holds."""

    def __init__(self, operation: Operation, context: Context) -> None:
        self._operation, self._context, fmt = operation, context, as_float(context.format)
        self._recognise, self._layout = _recogniser(bool(operation.counts)), layout_of(fmt)
        self._rules = _Rules(
            rounding=ROUNDING_NUMBERS[context.rounding],
            counts_places=int(operation.counts == "places"),
            least_count=int(operation.counts == "digits"),
            signed_zeros=int(fmt.negative_zero and context.profile.signed_zeros),
        )

    def __call__(self, operands: Sequence[NDArray[np.uint64]], texts: Texts) -> Words:
        """For each right text, its flags or ANY_FLAGS; and UNRECOGNISED for the others."""
        words = [np.ascontiguousarray(operand).view(np.int64) for operand in operands]
        a, *counted = as_read(self._operation, self._context, words)
        counts, statuses = counted[0] if counted else np.zeros_like(a), np.empty_like(a)
        self._recognise(
            a, counts, *for_scanning(texts), self._layout, self._rules, decimal_powers(), statuses
        )
        return statuses
