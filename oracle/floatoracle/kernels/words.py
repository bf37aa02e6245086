"""Machine words for the kernels.

Every word is an int64, because Numba makes a float of a sum of signed and unsigned words. The
intrinsics here supply the unsigned and wrapping operations, and integers of 128 and 192 bits.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from floatoracle.kernels.jit import inline

_WORD = ir.IntType(64)
_LOW_HALF = 0xFFFF_FFFF


def as_word(bits: int) -> int:
    """The int64 with these low 64 bits."""
    return (bits + (1 << 63)) % (1 << 64) - (1 << 63)


def _binary(emit: Callable[[Any, Any, Any], Any]) -> Callable[[int, int], int]:
    def typer(typing_context: Any, a: Any, b: Any) -> Any:
        return types.int64(types.int64, types.int64), lambda _, builder, __, words: emit(builder, *words)

    return intrinsic(typer)  # type: ignore[no-any-return]


def _unary(
    emit: Callable[[Any, Any], Any], result: Any = types.int64, operand: Any = types.int64
) -> Callable[[Any], Any]:
    def typer(typing_context: Any, a: Any) -> Any:
        return result(operand or a), lambda _, builder, __, words: emit(builder, *words)

    return intrinsic(typer)  # type: ignore[no-any-return]


def _or_zero(builder: Any, shifted: Any, count: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", count, _WORD(64)), shifted, _WORD(0))


shift_right = _binary(lambda builder, a, b: builder.lshr(a, b))  # fills with zeros; the count is 0 to 63
# These two give 0 for a count outside 0 to 63, as a vector unit's own shifts do.
shift_out_right = _binary(lambda builder, a, b: _or_zero(builder, builder.lshr(a, b), b))
shift_out_left = _binary(lambda builder, a, b: _or_zero(builder, builder.shl(a, b), b))
wrapping_add = _binary(lambda builder, a, b: builder.add(a, b))
wrapping_sub = _binary(lambda builder, a, b: builder.sub(a, b))
wrapping_mul = _binary(lambda builder, a, b: builder.mul(a, b))
bits_of: Callable[[float], int] = _unary(lambda builder, a: builder.bitcast(a, _WORD), operand=types.float64)
double_of: Callable[[int], float] = _unary(
    lambda builder, a: builder.bitcast(a, ir.DoubleType()), types.float64
)
leading_zeros: Callable[[int], int] = _unary(lambda builder, a: builder.ctlz(a, ir.IntType(1)(0)))


@inline
def shift_right_sticky(word: int, count: int) -> int:
    """Shift a word that is not negative, and set the last bit if any bit is lost.

    With two spare bits below the rounding place, that is all that rounding needs to know of the lost ones.
    """
    kept = shift_out_right(word, count)
    return kept | (shift_out_left(kept, count) != word)


@inline
def shift_pair_sticky(high: int, low: int, count: int) -> tuple[int, int]:
    """The same for two words, by 0 to 127 places."""
    far, count = count > 63, count & 63
    lost = low if far else 0
    high, low = (0, high) if far else (high, low)
    lost |= low << 1 << 63 - count
    return shift_right(high, count), shift_right(low, count) | high << 1 << 63 - count | (lost != 0)


@inline
def added_pairs(a: tuple[int, int], b: tuple[int, int]) -> tuple[int, int]:
    """The carry comes from the top bits: LLVM would make a comparison into a call that does not vectorise."""
    low = wrapping_add(a[1], b[1])
    return a[0] + b[0] + shift_right(a[1] & b[1] | (a[1] | b[1]) & ~low, 63), low


@inline
def negated_pair(high: int, low: int, negates: bool) -> tuple[int, int]:
    return (~high + (low == 0), wrapping_sub(0, low)) if negates else (high, low)


@inline
def long_product(a: int, b: int) -> tuple[int, int]:
    """The high and low words of a product of two words below 2^62, from halves, which vectorise."""
    a_high, a_low = shift_right(a, 32), a & _LOW_HALF
    b_high, b_low = shift_right(b, 32), b & _LOW_HALF
    low = wrapping_mul(a_low, b_low)
    middle = a_high * b_low + a_low * b_high + shift_right(low, 32)
    return a_high * b_high + shift_right(middle, 32), middle << 32 | low & _LOW_HALF


class WideType(types.Type):  # type: ignore[misc]
    """A signed integer wider than a word, with the usual operators. A word beside it is sign-extended."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(name=f"wide{bits}")


@register_model(WideType)
class _WideModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, wide: WideType) -> None:
        super().__init__(manager, wide, ir.IntType(wide.bits))


def _define(function: Callable[..., Any], instruction: str, comparison: bool = False) -> None:
    def typer(a: Any, b: Any) -> Any:
        if isinstance(a, WideType) and (b == a or isinstance(b, types.Integer | types.Boolean)):
            return types.boolean if comparison else a
        return None

    def lower(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        a, b = operands
        if b.type != a.type:
            b = (builder.zext if signature.args[1] == types.boolean else builder.sext)(b, a.type)
        return builder.icmp_signed(instruction, a, b) if comparison else getattr(builder, instruction)(a, b)

    type_callable(function)(lambda context: typer)
    for other in (WideType, types.Integer, types.Boolean):
        lower_builtin(function, WideType, other)(lower)


# Division and the right shift are for values that are not negative. LLVM expands a 192-bit division in
# place; a 128-bit one would call a run-time library that may not be loaded.
for _name, _instruction in {
    "add": "add",
    "sub": "sub",
    "mul": "mul",
    "floordiv": "udiv",
    "lshift": "shl",
    "rshift": "lshr",
    "or_": "or_",
}.items():
    _define(getattr(operator, _name), _instruction)
for _name, _instruction in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}.items():
    _define(getattr(operator, _name), _instruction, comparison=True)

double_word: Callable[[int], int] = _unary(
    lambda builder, a: builder.zext(a, ir.IntType(128)), WideType(128)
)  # of an unsigned word
triple_word: Callable[[int], int] = _unary(lambda builder, a: builder.zext(a, ir.IntType(192)), WideType(192))
low_word: Callable[[int], int] = _unary(lambda builder, a: builder.trunc(a, _WORD), operand=None)
