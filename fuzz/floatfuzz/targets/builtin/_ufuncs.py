"""Declaring NumPy's ufuncs and casts for a set of dtypes, whether NumPy's own or another package's."""

from __future__ import annotations

from typing import Any, Callable, Mapping

import numpy as np

from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.child.results import part_of
from floatfuzz.targets.child.views import as_values

UFUNCS = {
    "add": "add",
    "sub": "subtract",
    "mul": "multiply",
    "div": "true_divide",
    "sqrt": "sqrt",
    "fmod": "fmod",
    "floor-mod": "remainder",
    "frexp": "frexp",
    "frexp-exponent": "frexp",
    "modf": "modf",
    "modf-integral": "modf",
    "nextafter": "nextafter",
    "neg": "negative",
    "abs": "absolute",
    "copysign": "copysign",
    "min-num": "fmin",
    "max-num": "fmax",
    "eq": "equal",
    "ne": "not_equal",
    "lt": "less",
    "le": "less_equal",
    "gt": "greater",
    "ge": "greater_equal",
    "is-nan": "isnan",
    "is-infinite": "isinf",
    "is-finite": "isfinite",
    "is-sign-minus": "signbit",
}
TO_INTEGRAL = {"nearest-even": "rint", "toward-zero": "trunc", "up": "ceil", "down": "floor"}
# NumPy says nothing of the x87 encodings that no arithmetic produces.
UNSPOKEN = "non-canonical"
INTEGERS = {name: np.dtype(name) for bits in (8, 16, 32, 64) for name in (f"int{bits}", f"uint{bits}")}


def write(values: Any, fmt: FormatName) -> Any:
    if values.dtype in (bool, np.int32):
        return values
    if fmt.bits <= 64:
        return values.view(f"u{values.itemsize}")
    # The mask drops the padding of an x87 number.
    mask = np.array([(1 << 64) - 1, (1 << fmt.bits - 64) - 1], np.uint64)
    return values.view(np.uint64).reshape(-1, 2) & mask


def declare_ufunc(
    target: Target, op: str, ufunc: Callable[..., Any], dtypes: Mapping[str, Any], **declared: Any
) -> None:
    @target.implements(op, format=dtypes, batch=True, views=True, exclude=UNSPOKEN, **declared)
    def function(*operands: Any, format: FormatName) -> Any:
        return write(part_of(op, ufunc(*(as_values(bits, dtypes[format]) for bits in operands))), format)


def declare_ufuncs(target: Target, dtypes: Mapping[str, Any]) -> None:
    terms: dict[str, Any] = {"format": dtypes, "batch": True, "views": True, "exclude": UNSPOKEN}

    def not_both_zero(a: Any, b: Any, format: FormatName) -> Any:
        """`np.minimum` is documented by `<=`, which does not order the two zeros."""
        return as_values(a, dtypes[format]).astype(bool) | as_values(b, dtypes[format]).astype(bool)

    def has_short_quotient(a: Any, b: Any, format: FormatName) -> Any:
        """`floor_divide` rounds twice on the way to its result, which is exact only while it is short."""
        dividend, divisor = (np.abs(as_values(bits, dtypes[format]).astype(np.longdouble)) for bits in (a, b))
        return ~(dividend > np.ldexp(divisor, format.precision - 3)) | (divisor == 0)

    declare_ufunc(target, "floor-div", np.floor_divide, dtypes, domain=has_short_quotient)
    for op, name in UFUNCS.items():
        declare_ufunc(target, op, getattr(np, name), dtypes)
    for name in ("minimum", "maximum"):
        declare_ufunc(target, name, getattr(np, name), dtypes, domain=not_both_zero)

    @target.implements("round-to-integral", rounding=TO_INTEGRAL, **terms)
    def round_to_integral(a: Any, format: FormatName, rounding: str) -> Any:
        return write(getattr(np, TO_INTEGRAL[rounding])(as_values(a, dtypes[format])), format)

    @target.implements("scaleb", **terms)
    def scaleb(a: Any, count: Any, format: FormatName) -> Any:
        return write(np.ldexp(as_values(a, dtypes[format]), count), format)


def declare_reductions(target: Target, dtypes: Mapping[str, Any]) -> None:
    """`np.sum` and `np.dot`. NumPy promises no order, and no accumulator that is wider than the dtype."""
    terms: dict[str, Any] = {"format": dtypes, "batch": True, "views": True, "exclude": UNSPOKEN}

    @target.implements("sum", **terms)
    def sum_rows(a: Any, format: FormatName) -> Any:
        return write(np.sum(as_values(a, dtypes[format], True), axis=1), format)

    @target.implements("dot", **terms)
    def dot(a: Any, b: Any, format: FormatName) -> Any:
        vectors = (as_values(bits, dtypes[format], True) for bits in (a, b))
        return write(np.array(list(map(np.dot, *vectors)), dtypes[format]), format)


def declare_casts(
    target: Target, sources: Mapping[str, Any], results: Mapping[str, Any], rounding: str = "nearest-even"
) -> None:
    @target.implements(
        "convert", format=sources, to=results, rounding=rounding, batch=True, views=True, exclude=UNSPOKEN
    )
    def convert(a: Any, format: FormatName, to: FormatName) -> Any:
        return write(as_values(a, sources[format]).astype(results[to]), to)
