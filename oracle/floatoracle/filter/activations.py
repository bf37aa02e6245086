"""Estimates of the activation functions. Three are x times a function that rises from 0 to 1."""

from __future__ import annotations

from floatoracle.activations import GELU_CUBIC
from floatoracle.filter.doubles import EXACT, Estimate
from floatoracle.filter.exponentials import exp, exp_of, log1p_of
from floatoracle.filter.special import erfc
from floatoracle.kernels.jit import inline

_ROOT_HALF = float(EXACT.sqrt(0.5))
_GELU_SLOPE, _GELU_CUBIC = float(EXACT.sqrt(EXACT.div(8, EXACT.const_pi()))), float(GELU_CUBIC)


@inline
def sigmoid(x: float, _: float) -> Estimate:
    """The head is the nearest of 0, 1/2 and 1. With e = e^−|x|, σ(|x|) is 1/2 + (1 − e) / (2 + 2e)."""
    head, tail = exp(-abs(x), x)
    e, is_near = head + tail, abs(x) < 1
    rest = ((1 - head - tail) / 2 if is_near else -e) / (1 + e)
    if x < 0:
        return 0.5 if is_near else 0.0, -rest
    return 0.5 if is_near else 1.0, rest


@inline
def silu(x: float, _: float) -> Estimate:
    head, tail = sigmoid(x, x)
    return x * head, x * tail


@inline
def softplus(x: float, _: float) -> Estimate:
    rest = log1p_of(exp_of(-abs(x)))
    return (x, rest) if x > 1 else (0.0, rest + max(x, 0.0))


@inline
def gelu(x: float, _: float) -> Estimate:
    head, tail = erfc(-x * _ROOT_HALF, x)
    return x / 2 * head, x / 2 * tail


@inline
def gelu_tanh(x: float, _: float) -> Estimate:
    head, tail = sigmoid(_GELU_SLOPE * x * (1 + _GELU_CUBIC * (x * x)), x)
    return x * head, x * tail
