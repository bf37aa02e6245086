"""The random bits of the pinned cases of a check that takes them as an operand."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from floatfuzz.core.batch import Column, to_column, to_operands
from floatfuzz.core.check import Check
from floatoracle.context import Context
from floatoracle.operations import Operand, Operation
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.stochastic import position


def without_random_bits(check: Check) -> Check:
    return replace(check, context=replace(check.context, rounding=Rounding.NEAREST_EVEN))


def random_bits_for(check: Check, start: int, numbers: Sequence[Column]) -> Column:
    """The last operand of the cases from `start` on, whose other operands these are."""
    context = replace(check.context, profile=Profile())
    cases = enumerate(zip(*map(to_operands, numbers), strict=True), start)
    random = [_random_bits(check.operation.row, context, index, case) for index, case in cases]
    return to_column(check.operation.random_format, random)


def _random_bits(row: Operation, context: Context, index: int, numbers: Sequence[Operand]) -> int:
    """Most lie within two of the threshold, in one sense of the bits or the other."""
    bits = context.rounding.random_bits
    digest = hashlib.sha256(f"random bits {index}".encode()).digest()
    way, ones = digest[0] % 8, (1 << bits) - 1
    if way < 2:
        return int.from_bytes(digest[8:16], "little") & ones
    steps = position(row, numbers, context, bits, Rounding.TOWARD_ZERO)
    near = (-steps - digest[1] % 3) & ones
    return near ^ ones if way < 5 else near
