"""The activation functions of neural networks, in forms that lose nothing to cancellation.

No standard gives their special cases. At an infinity each has its limit, and a zero has the sign of the
values beside it.
"""

from __future__ import annotations

from dataclasses import dataclass

from floatoracle.context import Context, Outcome
from floatoracle.flags import SPECIAL_CASE
from floatoracle.intervals import Enclosure, Interval
from floatoracle.refinement import settled_value
from floatoracle.round_pack import round_to_format
from floatoracle.values import INFINITY, ZERO, Value, number

GELU_CUBIC = "0.044715"  # a decimal, exactly


def sigmoid(x: Interval) -> Interval:
    return 1 / (1 + (-x).apply("exp"))


def silu(x: Interval) -> Interval:
    return x * sigmoid(x)


def softplus(x: Interval) -> Interval:
    return (-abs(x)).apply("exp").apply("log1p") + (x if x > 0 else 0)


def gelu(x: Interval) -> Interval:
    return x * (-x / x.intervals.of(2).apply("sqrt")).apply("erfc") / 2


def gelu_tanh(x: Interval) -> Interval:
    """(1 + tanh u) / 2 is σ(2u)."""
    slope = (8 / x.intervals.rounded("const_pi")).apply("sqrt")
    return x * sigmoid(slope * (x + x**3 * GELU_CUBIC))


@dataclass(frozen=True)
class Activation:
    """The definition of an activation, for an operand that is not a NaN."""

    name: str
    summary: str
    formula: Enclosure
    at_minus_infinity: Value
    at_infinity: Value = Value(INFINITY)  # noqa: RUF009 (a tuple)

    def __call__(self, context: Context, a: Value) -> Outcome:
        if a.kind is INFINITY:
            value = self.at_minus_infinity if a.negative else self.at_infinity
        else:
            value = settled_value(lambda _: self.formula, [a], context.to)
        is_special = a.kind is INFINITY or value.kind is ZERO
        return round_to_format(value, context).signalling(SPECIAL_CASE if is_special else 0)


_ZERO, _MINUS_ZERO = Value(ZERO), Value(ZERO, True)
ACTIVATIONS = {
    activation.name: activation
    for activation in (
        Activation("sigmoid", "σ(a) = 1 / (1 + e^−a)", sigmoid, _ZERO, number(False, 1)),
        Activation("silu", "a × σ(a)", silu, _MINUS_ZERO),
        Activation("softplus", "log(1 + e^a)", softplus, _ZERO),
        Activation("gelu", "a × (1 + erf(a / √2)) / 2", gelu, _MINUS_ZERO),
        Activation("gelu-tanh", "a × (1 + tanh(√(2/π) × (a + 0.044715 a³))) / 2", gelu_tanh, _MINUS_ZERO),
    )
}
