"""LLVM instructions for integers that are lists of words, low word first.

LLVM has integers of any width, but vectorises no loop that holds one wider than a word.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir

WORD = ir.IntType(64)
Limbs = list[Any]
Builder = Any

_HALF, _LOW_HALF = WORD(32), WORD(0xFFFF_FFFF)


def resized(builder: Builder, a: Limbs, count: int) -> Limbs:
    """With the same sign, or else the same low words."""
    return a[:count] if len(a) >= count else a + [builder.ashr(a[-1], WORD(63))] * (count - len(a))


def each(name: str) -> Callable[..., Limbs]:
    """A bitwise instruction."""
    return lambda builder, *longs: [getattr(builder, name)(*words) for words in zip(*longs, strict=True)]


def chosen(builder: Builder, condition: Any, a: Limbs, b: Limbs) -> Limbs:
    return [builder.select(condition, x, y) for x, y in zip(a, b, strict=True)]


def is_equal(builder: Builder, a: Limbs, b: Limbs) -> Any:
    differing = builder.xor(a[0], b[0])
    for x, y in zip(a[1:], b[1:], strict=True):
        differing = builder.or_(differing, builder.xor(x, y))
    return builder.icmp_unsigned("==", differing, WORD(0))


def is_less(builder: Builder, a: Limbs, b: Limbs, signed: bool = True) -> Any:
    less = (builder.icmp_signed if signed else builder.icmp_unsigned)("<", a[-1], b[-1])
    if len(a) == 1:
        return less
    return builder.select(is_equal(builder, a[-1:], b[-1:]), is_less(builder, a[:-1], b[:-1], False), less)


def _carry(builder: Builder, x: Any, y: Any, total: Any) -> Any:
    """Out of a sum of two words and a carry.

    Found by a comparison, it would become an overflow intrinsic, which stops the vectoriser.
    """
    either = builder.and_(builder.or_(x, y), builder.not_(total))
    return builder.lshr(builder.or_(builder.and_(x, y), either), WORD(63))


def add(builder: Builder, a: Limbs, b: Limbs) -> Limbs:
    total = [builder.add(a[0], b[0])]
    for i in range(1, len(a)):
        total.append(builder.add(builder.add(a[i], b[i]), _carry(builder, a[i - 1], b[i - 1], total[-1])))
    return total


def sub(builder: Builder, a: Limbs, b: Limbs) -> Limbs:
    """It borrows where adding `b` back would carry."""
    rest = [builder.sub(a[0], b[0])]
    for i in range(1, len(a)):
        rest.append(builder.sub(builder.sub(a[i], b[i]), _carry(builder, rest[-1], b[i - 1], a[i - 1])))
    return rest


def _word_product(builder: Builder, x: Any, y: Any) -> Limbs:
    """From halves, for no vector unit gives the high word."""
    x_low, x_high, y_low, y_high = (
        half for word in (x, y) for half in (builder.and_(word, _LOW_HALF), builder.lshr(word, _HALF))
    )
    low = builder.mul(x_low, y_low)
    first = builder.add(builder.mul(x_high, y_low), builder.lshr(low, _HALF))
    second = builder.add(builder.mul(x_low, y_high), builder.and_(first, _LOW_HALF))
    carried = builder.add(builder.lshr(first, _HALF), builder.lshr(second, _HALF))
    return [
        builder.or_(builder.shl(second, _HALF), builder.and_(low, _LOW_HALF)),
        builder.add(builder.mul(x_high, y_high), carried),
    ]


def mul(builder: Builder, a: Limbs, b: Limbs, count: int = 0) -> Limbs:
    """The low `count` words of the unsigned product; by default, as many as a factor has."""
    count = count or len(a)
    total = [WORD(0)] * count
    for i, x in enumerate(a):
        for place, y in enumerate(b[: count - i], i):
            term = [builder.mul(x, y)] if place == count - 1 else _word_product(builder, x, y)
            total[place:] = add(builder, total[place:], term + [WORD(0)] * (count - place - len(term)))
    return total


def _shifted(builder: Builder, a: Limbs, count: Any, fill: Any, left: bool) -> Limbs:
    """By whole words for each high bit of the count, and then by the rest. Bits move toward `a[0]`."""
    for step in (1 << bit for bit in range(len(a).bit_length() - 1)):
        moves = builder.icmp_unsigned("!=", builder.and_(count, WORD(64 * step)), WORD(0))
        a = chosen(builder, moves, a[step:] + [fill] * step, a)
    name = "llvm.fshl" if left else "llvm.fshr"
    funnel = builder.module.declare_intrinsic(name, [WORD], ir.FunctionType(WORD, [WORD] * 3))
    pairs = zip(a, [*a[1:], fill], strict=True)
    return [builder.call(funnel, [*(pair if left else pair[::-1]), count]) for pair in pairs]


def lshift(builder: Builder, a: Limbs, count: Limbs) -> Limbs:
    return _shifted(builder, a[::-1], count[0], WORD(0), True)[::-1]


def rshift(builder: Builder, a: Limbs, count: Limbs) -> Limbs:
    return _shifted(builder, a, count[0], builder.ashr(a[-1], WORD(63)), False)


def bit_length(builder: Builder, a: Limbs) -> Limbs:
    length = builder.sub(WORD(64 * len(a)), builder.ctlz(a[-1], ir.IntType(1)(0)))
    if len(a) == 1:
        return [length]
    return chosen(builder, is_equal(builder, a[-1:], [WORD(0)]), bit_length(builder, a[:-1]), [length])
