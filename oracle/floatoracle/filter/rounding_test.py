"""From operands to doubles, and from an estimate to an exact result that the kernels can round."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import inf

import numpy as np

from floatoracle.catalog import FORMATS
from floatoracle.context import Context
from floatoracle.filter import activations, circular, exponentials, special
from floatoracle.filter.doubles import MARGIN, Doubles, Estimate, exponent_of
from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, SPECIAL_CASE
from floatoracle.formats import as_float
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import Words, compiled, inline, specialised
from floatoracle.kernels.unpacked import (
    INVALID_NAN,
    IS_INFINITE,
    STATUS_SHIFT,
    Layout,
    head,
    layout_of,
    nan_head,
    normalised,
    unpack,
)
from floatoracle.kernels.words import bits_of
from floatoracle.operations import Operation
from floatoracle.round_pack import round_to_format
from floatoracle.values import number

UNSETTLED = -1  # in place of a significand: the reference has to answer
_POLE = IS_INFINITE | DIVIDE_BY_ZERO << STATUS_SHIFT
_BINARY64 = layout_of(as_float(FORMATS["binary64"]))
_SPARE = 9  # bits of a significand below a double's

Estimator = Callable[[Words, Words, Layout, Doubles, Doubles], None]


def layout_for(operation: Operation, context: Context) -> Layout:
    """Its option is the bits of a first operand that decides the result even beside a NaN, or zero."""
    one = round_to_format(number(False, 1), context.settled(flush_results=False))
    return layout_of(
        as_float(context.format),
        option=int(one.result) * (operation.name == "pow" and not one.status & INEXACT),
    )


@inline
def _double(bits: int, f: Layout) -> float:
    """What stands for a zero, an infinity or a NaN is some number, whose estimate will not be used."""
    x = unpack(bits, f)
    half = x.exponent >> 1  # so that neither factor is subnormal
    size = max(x.significand, 1) * power_of_two(half) * power_of_two(x.exponent - half)
    return -size if x.negative else size


@compiled
def _read_doubles(bits: Words, f: Layout, out: Doubles) -> None:
    for i in range(len(bits)):
        out[i] = _double(bits[i], f)


def as_doubles(bits: Words, f: Layout) -> Doubles:
    """The operands' values. Those of zeros, infinities and NaNs may be any numbers."""
    if f._replace(option=0) == _BINARY64:
        return bits.view(np.float64)
    _read_doubles(bits, f, values := np.empty(len(bits)))
    return values


def _function(x: float, y: float) -> Estimate:
    raise NotImplementedError("`estimator` puts a function in this place")


def _estimate(a: Words, b: Words, f: Layout, heads: Doubles, tails: Doubles) -> None:
    for i in range(len(a)):
        heads[i], tails[i] = _function(_double(a[i], f), _double(b[i], f))


@cache
def estimator(name: str) -> Estimator:
    name = "power" if name == "pow" else name.replace("-", "_")
    home = next(module for module in (exponentials, circular, special, activations) if hasattr(module, name))
    return specialised(_estimate, _function=getattr(home, name))


@inline
def _stand_in(exact: float, tail: float, fraction_bits: int) -> tuple[int, int]:
    """A significand that rounds as every value within the margin does, if there is one, and its head."""
    total = exact + tail
    lost = exact - (total - (total - exact)) + (tail - (total - exact))  # Knuth's exact error of a sum
    negative, exponent = bits_of(total if total else exact) < 0, exponent_of(total) - 52 - _SPARE
    significand, per_unit = (bits_of(total) & (1 << 52) - 1 | 1 << 52) << _SPARE, power_of_two(-exponent)
    lost = (-lost if negative else lost) * per_unit
    # The boundaries are the numbers and the midpoints, which lie twice as close in the binade below.
    spacing = 1 << 50 + _SPARE - fraction_bits
    from_boundary = (significand + spacing // 2 & spacing - 1) - spacing // 2 + lost
    if tail == 0:
        return significand if total else 0, head(negative, exponent)
    clear = abs(from_boundary) > MARGIN * abs(tail) * per_unit  # false of a NaN
    return significand + (-1 if lost < 0 else 1) if clear else UNSETTLED, head(negative, exponent)


@inline
def special_head(estimate: float) -> int:
    """For an estimate that is infinite, which is a pole, or a NaN, which says that the operand is invalid."""
    return _POLE | (estimate < 0) if abs(estimate) == inf else INVALID_NAN


@compiled
def settle(exacts: Doubles, tails: Doubles, fraction_bits: int, significands: Words, heads: Words) -> None:
    for i in range(len(exacts)):
        exact = exacts[i]
        significand, word = _stand_in(exact, tails[i], fraction_bits)
        if not abs(exact) < inf:
            significand, word = 0, special_head(exact)
        significands[i], heads[i] = significand, word


@compiled
def override_specials(a: Words, b: Words, f: Layout, significands: Words, heads: Words) -> int:
    """A NaN is passed on, and the reference takes zeros and infinities. Returns how many it has to answer."""
    count = 0
    for i in range(len(a)):
        x, y, significand = unpack(a[i], f), unpack(b[i], f), significands[i]
        if x.nan | y.nan:
            heads[i] = nan_head(x.signals | y.signals)
        zero = (x.significand == 0) & (not x.nan) | (y.significand == 0) & (not y.nan)
        decides = zero | x.infinite | y.infinite | (a[i] == f.option)
        significand = UNSETTLED if decides else 0 if x.nan | y.nan else significand
        significands[i], count = significand, count + (significand == UNSETTLED)
    return count


@compiled
def settle_hypot_of_zero(
    a: Words, b: Words, f: Layout, significands: Words, heads: Words, rests: Doubles
) -> int:
    """Settle `hypot` of a finite, nonzero number and a zero, as its magnitude. Returns how many there are."""
    count = 0
    for i in range(len(a)):
        if significands[i] != UNSETTLED:
            continue
        x, y = unpack(a[i], f), unpack(b[i], f)
        if ((x.significand == 0) != (y.significand == 0)) & (not (x.infinite | y.infinite | x.nan | y.nan)):
            significands[i], exponent = normalised(x if x.significand else y, 52 + _SPARE)
            heads[i], rests[i] = head(False, exponent) | SPECIAL_CASE << STATUS_SHIFT, 0.0
            count += 1
    return count
