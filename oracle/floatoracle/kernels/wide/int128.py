"""Signed integers of two and four words, for compiled code.

A *long* has the operators of Python's `int`, but wraps. A word beside one is widened, so code that is written
for `int` compiles for longs as it stands. A shift count is taken modulo the width.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model, type_callable

from floatoracle.kernels.wide import limbs
from floatoracle.kernels.wide.limbs import WORD, Builder, Limbs

_WORDS = (types.Integer, types.Boolean)


class LongType(types.Type):  # type: ignore[misc]
    def __init__(self, words: int) -> None:
        self.words = words
        super().__init__(name=f"long{words}")

    def can_convert_from(self, typing_context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, _WORDS) else None


_TWO_WORDS, _FOUR_WORDS = LongType(2), LongType(4)


@register_model(LongType)
class _LongModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, long: LongType) -> None:
        super().__init__(manager, long, ir.ArrayType(WORD, long.words))


def _limbs_of(builder: Builder, value: Any, kind: Any) -> Limbs:
    if isinstance(kind, LongType):
        return list(cgutils.unpack_tuple(builder, value, kind.words))
    return [(builder.sext if getattr(kind, "signed", False) else builder.zext)(value, WORD)]


def _value_of(builder: Builder, words: Any, kind: Any) -> Any:
    if isinstance(kind, LongType):
        return cgutils.pack_array(builder, limbs.resized(builder, words, kind.words))
    return words if kind == types.boolean else words[0]


def _lowering(emit: Callable[..., Any]) -> Callable[..., Any]:
    def lower(context: Any, builder: Builder, signature: Any, operands: Any) -> Any:
        given = (_limbs_of(builder, *pair) for pair in zip(operands, signature.args, strict=True))
        return _value_of(builder, emit(builder, *given), signature.return_type)

    return lower


def _widen(context: Any, builder: Builder, source: Any, long: LongType, value: Any) -> Any:
    return _value_of(builder, _limbs_of(builder, value, source), long)


for _word in _WORDS:
    lower_cast(_word, LongType)(_widen)


def _define(function: Callable[..., Any], arity: int, emit: Callable[..., Any], result: Any = None) -> None:
    """`emit` is given operands of one width."""

    def type_of(*operands: Any) -> Any:
        longs = {each for each in operands if not isinstance(each, _WORDS)}
        long = longs.pop() if len(longs) == 1 else None
        return (result or long)(*[long] * arity) if isinstance(long, LongType) else None

    typer = (lambda a: type_of(a)) if arity == 1 else (lambda a, b: type_of(a, b))
    type_callable(function)(lambda context: typer)
    lower_builtin(function, *[LongType] * arity)(_lowering(emit))


def _zero(like: Limbs) -> Limbs:
    return [WORD(0)] * len(like)


def _negative(builder: Builder, a: Limbs) -> Limbs:
    return limbs.sub(builder, _zero(a), a)


def _is_zero(builder: Builder, a: Limbs) -> Any:
    return limbs.is_equal(builder, a, _zero(a))


def _is_greater(builder: Builder, a: Limbs, b: Limbs) -> Any:
    return limbs.is_less(builder, b, a)


def _denial(test: Callable[..., Any]) -> Callable[..., Any]:
    return lambda builder, *operands: builder.not_(test(builder, *operands))


def _magnitude(builder: Builder, a: Limbs) -> Limbs:
    sign = [builder.ashr(a[-1], WORD(63))] * len(a)
    return limbs.sub(builder, limbs.each("xor")(builder, a, sign), sign)


_ARITHMETIC: dict[str, Callable[..., Limbs]] = {
    "add": limbs.add,
    "sub": limbs.sub,
    "mul": limbs.mul,
    "lshift": limbs.lshift,
    "rshift": limbs.rshift,
    "and": limbs.each("and_"),
    "or": limbs.each("or_"),
    "xor": limbs.each("xor"),
}
for _name, _emit in _ARITHMETIC.items():
    for _form in (f"__{_name}__", f"__i{_name}__"):
        _define(getattr(operator, _form), 2, _emit)
for _holds, _fails, _arity, _test in (
    (operator.lt, operator.ge, 2, limbs.is_less),
    (operator.gt, operator.le, 2, _is_greater),
    (operator.eq, operator.ne, 2, limbs.is_equal),
    (operator.not_, bool, 1, _is_zero),
):
    _define(_holds, _arity, _test, types.boolean)
    _define(_fails, _arity, _denial(_test), types.boolean)
_define(operator.neg, 1, _negative)
_define(operator.invert, 1, limbs.each("not_"))
_define(abs, 1, _magnitude)
_define(min, 2, lambda builder, a, b: limbs.chosen(builder, limbs.is_less(builder, a, b), a, b))
_define(max, 2, lambda builder, a, b: limbs.chosen(builder, limbs.is_less(builder, a, b), b, a))


def _unary(result: Any, emit: Callable[..., Limbs] = lambda _, a: a) -> Callable[[int], int]:
    return intrinsic(lambda typing_context, a: (result(a), _lowering(emit)))  # type: ignore[no-any-return]


def _binary(result: Any, operand: Any, emit: Callable[..., Limbs]) -> Callable[[int, int], int]:
    return intrinsic(lambda typing_context, a, b: (result(operand, operand), _lowering(emit)))  # type: ignore[no-any-return]


# These take a word or a long of either width, and keep its sign or else its low words.
one_word, two_words, four_words = _unary(types.int64), _unary(_TWO_WORDS), _unary(_FOUR_WORDS)
length_of = _unary(types.int64, limbs.bit_length)  # of what is not negative
joined = _binary(_TWO_WORDS, types.int64, lambda _, low, high: low + high)
# Of two-word factors that are not negative.
whole_product = _binary(_FOUR_WORDS, _TWO_WORDS, lambda builder, a, b: limbs.mul(builder, a, b, 4))
