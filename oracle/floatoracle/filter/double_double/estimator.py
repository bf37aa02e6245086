"""The functions that have an estimate in double-double, and the loop that makes it for whole arrays."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from math import inf

from floatoracle.filter.double_double.arithmetic import DoubleDouble, normalised, scaled
from floatoracle.filter.double_double.estimate import MARGIN, UNKNOWN, Estimate
from floatoracle.filter.doubles import Doubles, exponent_of
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import Words, compiled, inline, specialised

# By operation, the module and the function. A module is imported, and its tables are made, on first use.
ESTIMATES = {
    "exp": "exponentials.exp",
    "exp2": "exponentials.exp2",
    "log": "logarithms.log",
    "log2": "logarithms.log2",
    "pow": "powers.power",
    "sin": "circular.sin",
    "cos": "circular.cos",
    "exp10": "exponential_variants.exp10",
    "expm1": "exponential_variants.expm1",
    "log10": "exponential_variants.log10",
    "log1p": "exponential_variants.log1p",
    "cbrt": "roots.cbrt",
    "rsqrt": "roots.rsqrt",
    "hypot": "roots.hypot",
    "tan": "circular_variants.tan",
    "sinpi": "circular_variants.sinpi",
    "cospi": "circular_variants.cospi",
    "asin": "inverse_circular.asin",
    "acos": "inverse_circular.acos",
    "atan": "inverse_circular.atan",
    "atan2": "inverse_circular.atan2",
    "sinh": "hyperbolic.sinh",
    "cosh": "hyperbolic.cosh",
    "tanh": "hyperbolic.tanh",
    "asinh": "hyperbolic.asinh",
    "acosh": "hyperbolic.acosh",
    "atanh": "hyperbolic.atanh",
    "erf": "error_function.erf",
    "erfc": "error_function.erfc",
    "tgamma": "gamma.tgamma",
    "lgamma": "gamma.lgamma",
    "sigmoid": "activations.sigmoid",
    "silu": "activations.silu",
    "softplus": "activations.softplus",
    "gelu": "activations.gelu",
    "gelu-tanh": "activations.gelu_tanh",
}
# Slower estimates, which are tried only where the first lies on a number or a midpoint and is not exact.
_SECOND_ESTIMATES = {"pow": "powers.power_by_products"}
_LEAST_TAIL = 2.0**-900  # a lesser one may have underflowed

Estimator = Callable[[Doubles, Doubles, Doubles, Doubles, Doubles, Words], None]


@inline
def _ordinary(x: float) -> float:
    """What stands for a zero, an infinity or a NaN is some number, whose estimate will not be used."""
    return x if (x != 0) & (abs(x) < inf) else 1.5


@inline
def _in_standard_form(value: DoubleDouble, scale: int) -> Estimate:
    total = normalised(value)
    exponent = exponent_of(total.head)
    head, tail, error = scaled(scaled(total, power_of_two(1 - exponent)), 0.5)
    if (abs(tail) < _LEAST_TAIL) & ((total.tail != 0) | (total.error != 0)):
        error += _LEAST_TAIL
    result = DoubleDouble(head, tail, error) if (error <= MARGIN * abs(head)) & (abs(head) < 2) else UNKNOWN
    is_special = (value.tail == 0) & (value.error == 0) & ((value.head == 0) | (not abs(value.head) < inf))
    return (value, 0) if is_special else (result, scale + exponent)


def _function(x: float, y: float) -> Estimate:
    raise NotImplementedError("`estimator` puts a function in this place")


def _estimate(x: Doubles, y: Doubles, heads: Doubles, tails: Doubles, errors: Doubles, scales: Words) -> None:
    for i in range(len(x)):
        (heads[i], tails[i], errors[i]), scales[i] = _function(_ordinary(x[i]), _ordinary(y[i]))


@compiled
def _standardise(heads: Doubles, tails: Doubles, errors: Doubles, scales: Words) -> None:
    """A loop of its own, since a processor overlaps the turns of a short loop better than those of a long."""
    for i in range(len(heads)):
        value = DoubleDouble(heads[i], tails[i], errors[i])
        (heads[i], tails[i], errors[i]), scales[i] = _in_standard_form(value, scales[i])


@inline
def _is_in_doubt(tail: float, error: float) -> bool:
    """Of an estimate in standard form. The midpoint below a power of two is a quarter of its ulp away."""
    size = abs(tail)
    return (size < error) | (abs(size - 2.0**-53) < error) | (abs(size - 2.0**-54) < error)


def _improve(x: Doubles, y: Doubles, heads: Doubles, tails: Doubles, errors: Doubles, scales: Words) -> None:
    for i in range(len(x)):
        if _is_in_doubt(tails[i], errors[i]):
            value, scale = _function(_ordinary(x[i]), _ordinary(y[i]))
            value, scale = _in_standard_form(value, scale)
            if value.error < errors[i]:
                (heads[i], tails[i], errors[i]), scales[i] = value, scale


def _loop(template: Estimator, path: str) -> Estimator:
    module, function = path.split(".")
    return specialised(template, _function=getattr(import_module(f"{__package__}.{module}"), function))


@cache
def estimator(name: str) -> Estimator:
    """The loop that takes two arrays of operands, and fills the heads, tails, errors and scales.

    A head is the double nearest to its sum with the tail, and 1 ≤ |head| < 2. The error is at most
    `MARGIN × |head|`, or else infinite. An exact zero, a pole or a NaN for an invalid operand is a head with
    no tail, error or scale. The estimate for an operand that is a zero, an infinity or a NaN means nothing.
    """
    first = _loop(_estimate, ESTIMATES[name])
    second = _loop(_improve, _SECOND_ESTIMATES[name]) if name in _SECOND_ESTIMATES else None

    def estimate(
        x: Doubles, y: Doubles, heads: Doubles, tails: Doubles, errors: Doubles, scales: Words
    ) -> None:
        first(x, y, heads, tails, errors, scales)
        _standardise(heads, tails, errors, scales)
        if second:
            second(x, y, heads, tails, errors, scales)

    return estimate
