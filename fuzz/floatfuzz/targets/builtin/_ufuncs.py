"""Declaring NumPy's ufuncs and casts for a set of dtypes, whether NumPy's own or another package's."""

from __future__ import annotations

from typing import Any, Iterable, Mapping

import numpy as np

from floatfuzz.core.target import FormatName, Target

UFUNCS = {
    "add": "add",
    "sub": "subtract",
    "mul": "multiply",
    "div": "true_divide",
    "sqrt": "sqrt",
    "fmod": "fmod",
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


def _float_dtypes() -> dict[str, Any]:
    dtypes: dict[str, Any] = {"binary16": np.float16, "binary32": np.float32, "binary64": np.float64}
    # A long double that is a double, or a pair of them, is left out.
    name = {63: "x87", 112: "binary128"}.get(np.finfo(np.longdouble).nmant)
    if name and np.dtype(np.longdouble).itemsize == 16:
        dtypes[name] = np.longdouble
    return dtypes


FLOATS = _float_dtypes()
INTEGERS = {name: np.dtype(name) for bits in (8, 16, 32, 64) for name in (f"int{bits}", f"uint{bits}")}


def read(bits: Any, dtype: Any) -> Any:
    return np.ascontiguousarray(bits).view(dtype).reshape(len(bits))


def write(values: Any, fmt: FormatName) -> Any:
    if values.dtype == bool:
        return values
    if fmt.bits <= 64:
        return values.view(f"u{values.itemsize}")
    # The mask drops the padding of an x87 number.
    mask = np.array([(1 << 64) - 1, (1 << fmt.bits - 64) - 1], np.uint64)
    return values.view(np.uint64).reshape(-1, 2) & mask


def declare_ufuncs(target: Target, dtypes: Mapping[str, Any]) -> None:
    terms: dict[str, Any] = {"format": dtypes, "batch": True, "exclude": UNSPOKEN}

    def apply(name: str, operands: Iterable[Any], fmt: FormatName) -> Any:
        return write(getattr(np, name)(*(read(bits, dtypes[fmt]) for bits in operands)), fmt)

    def declare(op: str, name: str, **more: Any) -> None:
        @target.implements(op, **terms, **more)
        def function(*operands: Any, format: FormatName) -> Any:
            return apply(name, operands, format)

    def not_both_zero(a: Any, b: Any, format: FormatName) -> Any:
        """`np.minimum` is documented by `<=`, which does not order the two zeros."""
        return read(a, dtypes[format]).astype(bool) | read(b, dtypes[format]).astype(bool)

    for op, name in UFUNCS.items():
        declare(op, name)
    for name in ("minimum", "maximum"):
        declare(name, name, domain=not_both_zero)

    @target.implements("round-to-integral", rounding=TO_INTEGRAL, **terms)
    def round_to_integral(a: Any, format: FormatName, rounding: str) -> Any:
        return apply(TO_INTEGRAL[rounding], [a], format)

    @target.implements("scaleb", **terms)
    def scaleb(a: Any, count: Any, format: FormatName) -> Any:
        return write(np.ldexp(read(a, dtypes[format]), count), format)


def declare_casts(
    target: Target, sources: Mapping[str, Any], results: Mapping[str, Any], rounding: str = "nearest-even"
) -> None:
    @target.implements("convert", format=sources, to=results, rounding=rounding, batch=True, exclude=UNSPOKEN)
    def convert(a: Any, format: FormatName, to: FormatName) -> Any:
        return write(read(a, sources[format]).astype(results[to]), to)
