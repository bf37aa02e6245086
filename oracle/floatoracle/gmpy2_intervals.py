"""What a user's formula gets when it imports gmpy2: the same functions, on intervals."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from floatoracle import mpfr
from floatoracle.intervals import Interval, Intervals, Undecided

_CONSTANTS = ("const_pi", "const_log2", "const_euler", "const_catalan")
_TO_WHOLE = ("floor", "ceil", "trunc", "mpz")
_AS_WRITTEN: dict[str, Callable[..., Any]] = {  # in terms of the operators of an interval
    "mpfr": lambda x: x,
    "mpq": lambda x, y=1: x / y,
    "add": lambda x, y: x + y,
    "sub": lambda x, y: x - y,
    "mul": lambda x, y: x * y,
    "div": lambda x, y: x / y,
    "fma": lambda x, y, z: x * y + z,
    "fms": lambda x, y, z: x * y - z,
    "hypot": lambda x, y: (x**2 + y**2).apply("sqrt"),
    "minnum": min,
    "maxnum": max,
    "sign": Interval.sign,
    "copy_sign": lambda x, y: -abs(x) if y.sign() < 0 or y.high.is_signed() else abs(x),
    "is_zero": lambda x: not x,
    "is_signed": lambda x: x.sign() < 0 or x.high.is_signed(),
    "is_nan": lambda x: False,
    "is_infinite": lambda x: x.is_exact and x.low.is_infinite(),
    "is_finite": lambda x: not (x.is_exact and x.low.is_infinite()),
}
# MPFR's own functions of real numbers. It rounds each correctly, so it bounds the value at exact operands.
_ROUNDED = (
    *("exp", "exp2", "exp10", "expm1", "log", "log2", "log10", "log1p", "sqrt", "rec_sqrt", "cbrt", "square"),
    *("sin", "cos", "tan", "sec", "csc", "cot", "asin", "acos", "atan", "atan2"),
    *("sinh", "cosh", "tanh", "sech", "csch", "coth", "asinh", "acosh", "atanh"),
    *(
        "erf",
        "erfc",
        "gamma",
        "lngamma",
        "digamma",
        "zeta",
        "eint",
        "li2",
        "ai",
        "j0",
        "j1",
        "y0",
        "y1",
        "agm",
    ),
)


class Gmpy2OnIntervals:
    """A stand-in for the module, at one working precision."""

    __all__ = (*_CONSTANTS, *_TO_WHOLE, *_AS_WRITTEN, *_ROUNDED, "inf")

    def __init__(self, intervals: Intervals) -> None:
        self._intervals = intervals
        vars(self).update({name: partial(intervals.rounded, name) for name in _CONSTANTS})
        vars(self).update({name: partial(self._to_whole, name) for name in _TO_WHOLE})
        vars(self).update({name: partial(self._as_written, name) for name in _AS_WRITTEN})
        vars(self).update({name: partial(self._rounded, name) for name in _ROUNDED})

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        advice = "; the oracle sets the precision" if "context" in name else ""
        raise NotImplementedError(f"a definition cannot use gmpy2.{name}{advice}")

    def inf(self, sign: int = 1) -> Interval:
        return self._intervals.exactly(mpfr.library().inf(sign))

    def _as_written(self, name: str, *operands: Any) -> Any:
        if name == "mpfr" and len(operands) > 1:
            raise NotImplementedError("give gmpy2.mpfr only the number; the oracle sets the precision")
        return _AS_WRITTEN[name](*map(self._intervals.of, operands))

    def _rounded(self, name: str, *operands: Any) -> Interval:
        given = list(map(self._intervals.of, operands))
        if len(given) == 1:
            return given[0].apply(name)
        if not all(interval.is_exact for interval in given):
            raise NotImplementedError(f"gmpy2.{name} can be given only exact values, such as the operands")
        return self._intervals.rounded(name, *(interval.low for interval in given))

    def _to_whole(self, name: str, operand: Any) -> Interval:
        x, intervals = self._intervals.of(operand), self._intervals
        if name == "ceil" or (name != "floor" and x.sign() < 0):
            return -self._to_whole("floor", -x)
        whole = intervals.down.rint_floor(x.low)
        if not x.is_exact and x.high > intervals.down.add(whole, 1):
            raise Undecided
        return intervals.exactly(whole)
