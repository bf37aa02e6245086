"""Double-double arithmetic with a running bound on the error.

Every operation adds four times the most that it can have lost to the bound, so a formula that is built of
them needs no analysis of its own, cancellation included. An error of zero says that the value is exact.
The bounds hold while nothing underflows: keep magnitudes above 2^-800, or zero. An overflow makes the error
infinite or a NaN.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from floatoracle.filter.doubles import EXACT, Doubles
from floatoracle.kernels.jit import inline

SAFETY = 4.0  # how many times the worst error a bound is
ROUNDING = SAFETY * 2.0**-53  # the bound for one rounding, in parts of its result
_SPLITTER = 2.0**27 + 1


class DoubleDouble(NamedTuple):
    """A number within `error` of `head + tail`. The tail may be any size; `normalised` makes it least."""

    head: float
    tail: float
    error: float


def constant(value: Any) -> DoubleDouble:
    """An MPFR number of ample precision."""
    head = float(value)
    tail = float(EXACT.sub(value, head))
    return DoubleDouble(head, tail, ROUNDING * abs(tail))


def table(values: Iterable[Any]) -> Doubles:
    """MPFR numbers of at least 128 bits, for `entry` to read."""
    return np.array([constant(value)[:2] for value in values])


@inline
def entry(rows: Doubles, index: int) -> DoubleDouble:
    """The index is not checked."""
    head, tail = rows[np.uint64(index), 0], rows[np.uint64(index), 1]
    return DoubleDouble(head, tail, ROUNDING * abs(tail))


def _fused_product_error(builder: Any, a: Any, b: Any, product: Any) -> Any:
    fma = builder.module.declare_intrinsic("llvm.fma", [a.type], ir.FunctionType(a.type, [a.type] * 3))
    return builder.call(fma, [a, b, builder.fneg(product)])


def _dekker_product_error(builder: Any, a: Any, b: Any, product: Any) -> Any:
    """Each factor is split into halves of 26 bits, whose four products are exact."""

    def halves(x: Any) -> tuple[Any, Any]:
        raised = builder.fmul(x, x.type(_SPLITTER))
        high = builder.fsub(raised, builder.fsub(raised, x))
        return high, builder.fsub(x, high)

    total, of_b = builder.fneg(product), halves(b)
    for half in halves(a):
        for other in of_b:
            total = builder.fadd(total, builder.fmul(half, other))
    return total


def _emit_product_error(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    """Without the instruction, LLVM would call the C library's `fma`, which may be under test."""
    triple, _, features = context.codegen().magic_tuple()
    has_fma = triple.startswith(("aarch64", "arm64")) or "+fma" in features.split(",")
    return (_fused_product_error if has_fma else _dekker_product_error)(builder, *operands)


def _type_product_error(typing_context: Any, a: Any, b: Any, product: Any) -> Any:
    return types.float64(types.float64, types.float64, types.float64), _emit_product_error


_product_error: Callable[[float, float, float], float] = intrinsic(_type_product_error)


@inline
def exact(x: float) -> DoubleDouble:
    return DoubleDouble(x, 0.0, 0.0)


@inline
def exact_sum(a: float, b: float) -> DoubleDouble:
    """Knuth's TwoSum."""
    total = a + b
    of_b = total - a
    return DoubleDouble(total, (a - (total - of_b)) + (b - of_b), 0.0)


@inline
def exact_product(a: float, b: float) -> DoubleDouble:
    product = a * b
    return DoubleDouble(product, _product_error(a, b, product), 0.0)


@inline
def normalised(a: DoubleDouble) -> DoubleDouble:
    """The same number, with the double nearest to it as its head."""
    total = exact_sum(a.head, a.tail)
    return DoubleDouble(total.head, total.tail, a.error)


@inline
def negated(a: DoubleDouble) -> DoubleDouble:
    return DoubleDouble(-a.head, -a.tail, a.error)


@inline
def scaled(a: DoubleDouble, factor: float) -> DoubleDouble:
    """Times a power of two, of either sign."""
    return DoubleDouble(a.head * factor, a.tail * factor, a.error * abs(factor))


@inline
def add_to_tail(a: DoubleDouble, small: float, error: float) -> DoubleDouble:
    """Plus a term that is small enough to be worked out in plain doubles, with the bound on its error."""
    tail = a.tail + small
    lost, whole = ROUNDING * abs(tail), SAFETY * abs(small)  # a sum loses no more than either of its terms
    return DoubleDouble(a.head, tail, a.error + error + (lost if lost < whole else whole))


@inline
def add(a: DoubleDouble, b: DoubleDouble) -> DoubleDouble:
    tails = a.tail + b.tail
    return add_to_tail(exact_sum(a.head, b.head), tails, a.error + b.error + ROUNDING * abs(tails))


@inline
def add_double(a: DoubleDouble, b: float) -> DoubleDouble:
    return add_to_tail(exact_sum(a.head, b), a.tail, a.error)


@inline
def subtract(a: DoubleDouble, b: DoubleDouble) -> DoubleDouble:
    return add(a, negated(b))


@inline
def multiply(a: DoubleDouble, b: DoubleDouble) -> DoubleDouble:
    whole_b = b.head + b.tail
    first, second = a.head * b.tail, a.tail * whole_b
    inherited = a.error * (abs(whole_b) + b.error) + b.error * abs(a.head + a.tail)
    error = inherited + 3 * ROUNDING * (abs(first) + abs(second))
    return add_to_tail(exact_product(a.head, b.head), first + second, error)


@inline
def multiply_double(a: DoubleDouble, b: float) -> DoubleDouble:
    small = a.tail * b
    return add_to_tail(exact_product(a.head, b), small, a.error * abs(b) + ROUNDING * abs(small))


@inline
def divide(a: DoubleDouble, b: DoubleDouble) -> DoubleDouble:
    """A quotient in doubles, corrected by its remainder. The error is infinite if `b` may be zero."""
    divisor = b.head + b.tail
    quotient = (a.head + a.tail) / divisor
    remainder = subtract(a, multiply_double(b, quotient))
    tail, least = (remainder.head + remainder.tail) / divisor, max(abs(divisor) - b.error, 0.0)
    return DoubleDouble(
        quotient, tail, (remainder.error + abs(tail) * b.error) / least + 3 * ROUNDING * abs(tail)
    )


@inline
def square_root(a: DoubleDouble) -> DoubleDouble:
    """A root in doubles and one step of Newton's. For `a` that is not negative."""
    root = sqrt(abs(a.head + a.tail))
    remainder = subtract(a, exact_product(root, root))
    divisor = max(root, 2.0**-1000)  # so that the root of an exact zero is exact
    tail = (remainder.head + remainder.tail) / (2 * divisor)
    return DoubleDouble(root, tail, remainder.error / divisor + 3 * ROUNDING * abs(tail))
