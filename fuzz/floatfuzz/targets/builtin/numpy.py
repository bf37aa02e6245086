"""NumPy, from float16 to longdouble: ufuncs, casts, sums, dot products and text.

Its scalars have arithmetic and printing of their own, which `numpy-scalar` tests. NumPy does not tell
signalling NaNs from quiet ones, and reports errors for a whole array, so flags are not judged.
"""

from __future__ import annotations

import operator
from typing import Any, Callable

import numpy as np

from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._elementary import ELEMENTARY, NO_BOUND
from floatfuzz.targets.builtin._ufuncs import (
    INTEGERS,
    UNSPOKEN,
    declare_casts,
    declare_reductions,
    declare_ufunc,
    declare_ufuncs,
    write,
)
from floatfuzz.targets.child.views import FLOATS, as_values

target, scalars = (
    Target(
        name,
        version=np.__version__,
        exclude="signalling-nan",
        promise="the NumPy reference: IEEE 754 types, each ufunc's page, and format_float_scientific",
    )
    for name in ("numpy", "numpy-scalar")
)
TERMS: dict[str, Any] = {"format": FLOATS, "batch": True, "views": True, "exclude": UNSPOKEN}

declare_ufuncs(target, FLOATS)
declare_reductions(target, FLOATS)
declare_casts(target, {**FLOATS, **INTEGERS}, FLOATS)
declare_casts(target, FLOATS, INTEGERS, "toward-zero")


@target.implements("parse", format=FLOATS, batch=True)
def parse(texts: Any, format: FormatName) -> Any:
    dtype = FLOATS[format]
    return write(np.array([dtype(text) for text in texts], dtype), format)


@target.implements("print-shortest", **TERMS)
def print_shortest(a: Any, format: FormatName) -> list[str]:
    return [np.format_float_scientific(x, unique=True) for x in as_values(a, FLOATS[format])]


@target.implements("print-digits", **TERMS)
def print_digits(a: Any, counts: Any, format: FormatName) -> list[str]:
    cases = zip(as_values(a, FLOATS[format]), counts.tolist())
    return [np.format_float_scientific(x, digits - 1, unique=False) for x, digits in cases]


@target.implements("print-places", **TERMS)
def print_places(a: Any, counts: Any, format: FormatName) -> list[str]:
    cases = zip(as_values(a, FLOATS[format]), counts.tolist())
    return [np.format_float_positional(x, places, unique=False) for x, places in cases]


for _op in ELEMENTARY:
    _name = "power" if _op == "pow" else f"arc{_op[1:]}" if _op.startswith("a") else _op
    if hasattr(np, _name):
        declare_ufunc(target, _op, getattr(np, _name), FLOATS, max_ulps=NO_BOUND)


def _declare_operator(op: str, compute: Callable[..., Any]) -> None:
    declare_ufunc(scalars, op, lambda *columns: np.array(list(map(compute, *columns))), FLOATS)


for _op in ("add", "sub", "mul", "neg", "abs", "eq", "ne", "lt", "le", "gt", "ge"):
    _declare_operator(_op, getattr(operator, _op))
_declare_operator("div", operator.truediv)


@scalars.implements("print-shortest", **TERMS)
def as_str(a: Any, format: FormatName) -> list[str]:
    return [str(x) for x in as_values(a, FLOATS[format])]
