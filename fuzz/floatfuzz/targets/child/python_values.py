"""Between bit patterns and Python's own values. Nothing here rounds, and no float mode can touch it."""

from __future__ import annotations

import array
import operator
from decimal import Decimal
from functools import partial
from types import SimpleNamespace
from typing import Any, Callable

from floatfuzz.targets.child.decimal_values import from_decimal, to_decimal
from floatfuzz.targets.child.double_bits import from_float, to_float
from floatfuzz.targets.child.errors import BadResult
from floatfuzz.targets.child.results import checked_text

_SIGN, _INFINITY, _QUIET = 1 << 63, 0x7FF << 52, 1 << 51
_MOST_DIGITS = 5000  # of a `Decimal` that is written out as an `int`


def is_decimal(fmt: dict[str, Any]) -> bool:
    """Whether the format's numbers are given as `Decimal`."""
    return fmt["family"] in ("decimal", "numeric")


def is_block(fmt: dict[str, Any]) -> bool:
    return bool(fmt["family"] == "block")


def has_python_type(fmt: dict[str, Any]) -> bool:
    """Whether `int`, `float` or `Decimal` holds every number of the format. A block stays as its codes."""
    if is_decimal(fmt) or is_block(fmt):
        return True
    if "emax" not in fmt:
        return bool(fmt["family"] == "integer")
    return bool(
        fmt["precision"] <= 53 and fmt["emax"] <= 1023 and fmt["emin"] - fmt["fraction_bits"] >= -1074
    )


def reader(slot: str, fmt: dict[str, Any]) -> Callable[[Any], Any]:
    if slot == "vector" and fmt["name"] == "binary64":
        return lambda patterns: array.array("d", array.array("Q", patterns).tobytes()).tolist()
    if slot == "vector" and not is_block(fmt):
        read = reader("number", fmt)
        return lambda patterns: list(map(read, patterns))
    if slot != "number":
        return lambda operand: operand
    if is_decimal(fmt):
        return partial(to_decimal, SimpleNamespace(**fmt))
    if fmt["family"] == "integer":
        sign_bit = fmt["sign_bit"]
        return lambda bits: bits - 2 * (bits & sign_bit)
    return to_float if fmt["name"] == "binary64" else _Floats(fmt).value


def writer(slot: str, fmt: dict[str, Any]) -> Callable[[Any], Any]:
    if slot == "text":
        return checked_text
    if slot == "vector":
        return (lambda block: block) if is_block(fmt) else partial(_each_written, writer("number", fmt))
    if slot != "number":
        return _truth if slot == "boolean" else _whole
    if is_decimal(fmt):
        return partial(from_decimal, SimpleNamespace(**fmt))
    if fmt["family"] == "integer":
        return lambda value: _integer_bits(value, fmt)
    return _double_bits if fmt["name"] == "binary64" else _Floats(fmt).bits


def _each_written(write: Callable[[Any], Any], values: Any) -> list[Any]:
    if not hasattr(values, "__iter__"):
        raise BadResult("type", f"returned {type(values).__name__} where a list of floats is needed")
    return list(map(write, values))


def _double_bits(value: Any) -> int:
    bits = from_float(value if isinstance(value, float) else _as_float(value))
    return bits | _QUIET if (bits & ~_SIGN) > _INFINITY else bits


def _as_float(value: Any) -> float:
    """An `int`, a NumPy scalar, a `Fraction` or the like, if a float holds it exactly."""
    kind = type(value).__name__
    if not hasattr(value, "__float__") or kind.startswith(("bool", "complex")):
        raise BadResult("type", f"returned {kind} where a float is needed")
    try:
        converted = float(value)
    except (OverflowError, TypeError, ValueError):
        raise BadResult("type", f"returned {kind} that does not convert to a float") from None
    if converted == converted and value != converted:
        raise BadResult("width", f"returned {value!r:.60}, which has more precision than a float")
    return converted


def _truth(value: Any) -> int:
    if type(value).__name__ not in ("bool", "bool_") and not hasattr(value, "__index__"):
        raise BadResult("type", f"returned {type(value).__name__} where a bool is needed")
    return int(bool(value))


def _whole(value: Any) -> int:
    if hasattr(value, "__index__"):
        return operator.index(value)
    if not hasattr(value, "__float__"):
        raise BadResult("type", f"returned {type(value).__name__} where an int is needed")
    if isinstance(value, Decimal) and value and value.adjusted() > _MOST_DIGITS:
        raise OverflowError("the result does not fit any integer format")
    number = value if isinstance(value, Decimal) else _as_float(value)
    if number != int(number):  # `int` raises for a NaN or an infinity, which is how Python says "invalid"
        raise BadResult("type", f"returned {number!r} where a whole number is needed")
    return int(number)


def _integer_bits(value: Any, fmt: dict[str, Any]) -> int:
    number, size = _whole(value), 1 << fmt["bits"]
    if not 0 <= number + fmt["sign_bit"] < size:
        # Python's integers have no limit, so this is a right answer wherever the oracle's overflows.
        raise OverflowError(f"the result does not fit {fmt['name']}")
    return int(number % size)


class _Floats:
    """A float format within binary64. A code is a magnitude's bits, without a stored leading bit."""

    def __init__(self, fmt: dict[str, Any]) -> None:
        self._fmt = fmt
        self._fraction_bits: int = fmt["fraction_bits"]
        self._sign_bit: int = fmt["sign_bit"]
        self._max_code: int = fmt["max_code"]
        self._least_normal = int(fmt["zero"]) << self._fraction_bits

    def value(self, bits: int) -> float:
        fmt, width = self._fmt, self._fraction_bits
        sign, code = _SIGN if bits & self._sign_bit else 0, bits & ~self._sign_bit
        field, fraction = code >> width, code & ((1 << width) - 1)
        if fmt["stored_leading_bit"]:
            field >>= 1
            code = (field << width) | fraction
        if fmt["infinity"] and code == self._max_code + 1:
            return to_float(sign | _INFINITY)
        if code > self._max_code or (fmt["nan"] == "negative-zero" and bits == self._sign_bit):
            payload = fraction << (52 - width) if fmt["nan"] == "ieee" else 0
            return to_float(sign | _INFINITY | _QUIET | payload)
        if code >= self._least_normal:
            return to_float(sign | _scaled(fraction | (1 << width), field - fmt["bias"] - width))
        return to_float(sign | _scaled(fraction * fmt["subnormals"], fmt["emin"] - width))

    def bits(self, value: Any) -> int:
        """A result that the format does not hold is refused: rounding it would do the target's work."""
        fmt, double = self._fmt, _double_bits(value)
        sign, magnitude = self._sign_bit if double & _SIGN else 0, double & ~_SIGN
        if magnitude > _INFINITY:
            return self._nan(sign, magnitude - _INFINITY)
        if not magnitude and fmt["zero"]:
            return 0 if fmt["nan"] == "negative-zero" else sign
        code = self._max_code + 1 if magnitude == _INFINITY else self._code(magnitude)
        bits = sign | self._stored(code)
        if not 0 <= code <= self._max_code + fmt["infinity"] or _double_bits(self.value(bits)) != double:
            raise BadResult(
                "width",
                f"returned {to_float(double)!r}, which {fmt['name']} does not hold;"
                " the function must round its own result",
            )
        return bits

    def _code(self, magnitude: int) -> int:
        """The code of a double's magnitude. It is right only if the format holds that number."""
        field = magnitude >> 52
        sig = (magnitude & ((1 << 52) - 1)) | (bool(field) << 52)
        exp = max(field, 1) - 1075
        top: int = max(exp + sig.bit_length() - 1, self._fmt["emin"])
        shift = top - self._fraction_bits - exp
        units = sig >> shift if shift >= 0 else sig << -shift
        return int(((top + self._fmt["bias"] - 1) << self._fraction_bits) + units)

    def _stored(self, code: int) -> int:
        field = code >> self._fraction_bits
        return (
            code + ((field + bool(field)) << self._fraction_bits) if self._fmt["stored_leading_bit"] else code
        )

    def _nan(self, sign: int, fraction: int) -> int:
        where = self._fmt["nan"]
        if where == "none":
            raise ValueError(f"the result is a NaN, which {self._fmt['name']} does not have")
        if where == "ieee":
            return sign | self._stored((self._max_code + 1) | (fraction >> (52 - self._fraction_bits)))
        if where == "negative-zero":
            return self._sign_bit
        return int(sign | (((1 << self._fmt["bits"]) - 1) & ~self._sign_bit))


def _scaled(sig: int, exp: int) -> int:
    """The bits of the double `sig × 2^exp`, which is exact."""
    if not sig:
        return 0
    top = max(exp + sig.bit_length() - 1, -1022)
    return ((top + 1022) << 52) + (sig << (exp - top + 52))
