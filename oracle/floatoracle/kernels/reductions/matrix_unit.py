"""A matrix unit's dot products of a batch. `reductions.matrix_unit` is the model."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.kernels.arithmetic import add
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.reductions.elements import Reader, element
from floatoracle.kernels.reductions.long_accumulator import special_head, special_kind
from floatoracle.kernels.rounding import Destination, integral_increment, to_plain_float
from floatoracle.kernels.unpacked import Layout, Number, head, unpack
from floatoracle.kernels.words import leading_zeros, shift_out_left, shift_right_sticky

NO_FLOOR = -(1 << 40)


class Unit(NamedTuple):
    """An `Adder` with its formats."""

    a: Reader
    b: Reader
    least_a: int
    least_b: int
    result: Layout
    nearest: Destination  # the result's format
    block_sum: Destination
    cut_bits: int  # that a block's sum has fewer than the result
    block_length: int
    alignment_bits: int
    floor: int
    alignment_rounding: int
    normalises_products: bool
    addend_last: bool
    split: bool


@inline
def _top(significand: int, exponent: int) -> int:
    return exponent + 63 - leading_zeros(significand)


@inline
def _product_exponent(x: Number, y: Number, u: Unit) -> int:
    if u.normalises_products:
        return _top(x.significand * y.significand, x.exponent + y.exponent)
    return max(_top(x.significand, x.exponent), u.least_a) + max(_top(y.significand, y.exponent), u.least_b)


@inline
def _aligned(negative: bool, significand: int, exponent: int, unit: int, u: Unit) -> int:
    """A term as a signed count of 2^`unit`."""
    shift = exponent - unit + 2
    quarters = shift_out_left(significand, shift) if shift >= 0 else shift_right_sticky(significand, -shift)
    count = quarters >> 2
    count += integral_increment(u.alignment_rounding, negative, count & 1 != 0, quarters & 3)
    return -count if negative else count


@inline
def _is_in_block(offset: int, half: int, u: Unit) -> bool:
    return not u.split or (offset >> 1) & 1 == half


@inline
def _block_sum(a: Words, b: Words, start: int, stop: int, half: int, addend: int, u: Unit) -> int:
    """The bits of the addend plus these products, or in a split unit plus those of one half."""
    c, largest, kinds = unpack(addend, u.result), u.floor, 0
    if c.infinite | c.nan:
        kinds = special_kind(c, Number(False, 1, 0, False, False, False))
    elif c.significand:
        largest = max(largest, c.exponent + u.result.fraction_bits)
    for index in range(start, stop):
        if _is_in_block(index - start, half, u):
            x, y = element(a, index, u.a), element(b, index, u.b)
            if x.infinite | x.nan | y.infinite | y.nan:
                kinds |= special_kind(x, y)
            elif x.significand * y.significand:
                largest = max(largest, _product_exponent(x, y, u))
    unit = largest - u.alignment_bits
    total = _aligned(c.negative, c.significand, c.exponent, unit, u)
    for index in range(start, start if kinds else stop):
        if _is_in_block(index - start, half, u):
            x, y = element(a, index, u.a), element(b, index, u.b)
            total += _aligned(
                x.negative != y.negative, x.significand * y.significand, x.exponent + y.exponent, unit, u
            )
    exact = special_head(kinds) if kinds else head(total < 0, unit)
    return to_plain_float(abs(total), exact, 0, u.block_sum)[0] << u.cut_bits


@compiled
def unit_batch(a: Words, b: Words, c: Words, u: Unit, results: Words) -> None:
    blocks = 2 if u.split else 1
    is_added_last = u.split | u.addend_last
    for case in range(len(a)):
        total, length = c[case], a[case, 0]
        for start in range(0, length, blocks * u.block_length):
            stop, partial = min(start + blocks * u.block_length, length), 0 if is_added_last else total
            for half in range(blocks):
                partial = _block_sum(a[case], b[case], start, stop, half, partial, u)
            if is_added_last:
                significand, exact = add(partial, total, 0, u.result)
                partial = to_plain_float(significand, exact, 0, u.nearest)[0]
            total = partial
        results[case] = total
