"""The pinned sample: the cases on which a guard records a target's results one by one.

A guard stores results by position, so these cases must be the same in every release, and this package shares
no code with the search's generators, which are free to improve. Never change what it draws for an existing
operation and format; `tests/compatibility` holds digests of it. A better sample is a new `VERSION` beside it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.batch import Column, to_column, to_operands
from floatfuzz.core.check import Check, Range
from floatfuzz.core.ordinal import as_ordinals, from_ordinals, to_ordinals
from floatfuzz.generators.pinned import arithmetic, functions, text
from floatfuzz.generators.pinned.blocks import BlockSample
from floatfuzz.generators.pinned.decimals import decimal_drawer, has_decimals
from floatfuzz.generators.pinned.mixed import Drawer, MixedDrawer
from floatfuzz.generators.pinned.numbers import Numbers, Rng, numbers_of
from floatfuzz.generators.pinned.stochastic import random_bits_for, without_random_bits
from floatfuzz.generators.pinned.vectors import VectorSample, vector_sample_size
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.operations import NUMBER, Operand, Operation

VERSION = 1
# Three times 2^13. At one bit a case, a target that fails at random costs a guard 3 KB.
SIZE = 24_576
_STRIDE = 1_000_003  # a prime above SIZE: stepping by it visits every case of a small space once


def sample_size(check: Check) -> int:
    if has_vectors(check.operand_formats):
        return vector_sample_size(check.lengths)
    return min(check.space or SIZE, SIZE)


def pinned_cases(check: Check, start: int, stop: int) -> list[Column]:
    """Cases `start` to `stop`. Any prefix is a fair sample; the target and the rounding play no part."""
    if check.operation.random_format:
        numbers = pinned_cases(without_random_bits(check), start, stop)
        return [*numbers, random_bits_for(check, start, numbers)]
    context = check.context
    sample: _Sample | VectorSample | BlockSample
    if check.operation.on_blocks:
        sample = _block_sample(check.operation, context.format, context.to)
    elif has_vectors(check.operand_formats):
        sample = _vector_sample(check.operation, tuple(filter(None, check.operand_formats)), check.lengths)
    else:
        sample = _sample(
            check.operation, Context.across(context.formats, context.to), check.domain, check.space
        )
    by_operand = zip(*sample.cases(start, stop), strict=True)
    return [to_column(fmt, each) for fmt, each in zip(check.operand_formats, by_operand, strict=True)]


class _Sample:
    def __init__(
        self, operation: Operation, context: Context, domain: tuple[Range, ...], space: int | None
    ) -> None:
        self._formats, self._domain = (
            list(map(context.format_of, range(operation.operands.count(NUMBER)))),
            domain,
        )
        self._space = space if space and space <= SIZE else None
        self._cases: list[tuple[Operand, ...]] = []
        self._draw: Drawer
        if operation.is_mixed(context):
            drawers = {fmt: _drawer_in(operation, fmt, fmt) for fmt in (*context.formats, context.to)}
            self._draw = MixedDrawer(operation, context, drawers)
        else:
            self._draw = _drawer_in(operation, context.format, context.to)
        self._domain_rngs = [Rng(f"domain {index}") for index in range(len(domain))]

    def cases(self, start: int, stop: int) -> list[tuple[Operand, ...]]:
        if (drawn := len(self._cases)) < stop and self._space:
            self._cases += self._enumerated([index * _STRIDE % self._space for index in range(drawn, stop)])
        elif drawn < stop:
            self._cases += self._in_domain([self._draw() for _ in range(drawn, stop)])
        return self._cases[start:stop]

    def _enumerated(self, numbers: list[int]) -> list[tuple[Operand, ...]]:
        """The cases with these numbers, where the sample is every case."""
        by_operand = []
        for index, fmt in enumerate(self._formats):
            size = self._domain[index].size if self._domain else 1 << fmt.bits
            digits = [number % size for number in numbers]
            numbers = [number // size for number in numbers]
            if self._domain:
                digits = _bits(fmt, [self._domain[index].first + digit for digit in digits])
            by_operand.append(digits)
        return list(zip(*by_operand, strict=True))

    def _in_domain(self, cases: list[tuple[Operand, ...]]) -> list[tuple[Operand, ...]]:
        """The same cases, with each operand that is outside its range drawn again inside it."""
        by_operand = list(map(list, zip(*cases, strict=True)))
        for index, (limits, rng) in enumerate(zip(self._domain, self._domain_rngs, strict=True)):
            fmt = self._formats[index]
            places = to_ordinals(fmt, to_column(fmt, by_operand[index])).tolist()
            inside = range(limits.first, limits.last + 1)
            by_operand[index] = _bits(
                fmt, [place if place in inside else _place_in(fmt, limits, rng) for place in places]
            )
        return list(zip(*by_operand, strict=True))


def _place_in(fmt: Format, limits: Range, rng: Rng) -> int:
    """By bit patterns nearly all of a range is tiny, so this favours the binades at its far ends."""
    zero = fmt.zero_index
    depth = rng.below(min(limits.size, rng.pick((1, 2, 4, 16, 64)) << (fmt.precision - 1)))
    from_first = limits.last < zero or (limits.first < zero - 1 and rng.one_in(2))
    return limits.first + depth if from_first else limits.last - depth


def _bits(fmt: Format, places: list[int]) -> list[int]:
    return to_operands(from_ordinals(fmt, as_ordinals(fmt, places)))


_sample = lru_cache(4)(_Sample)  # a target's roundings of one operation come one after another
_block_sample = lru_cache(2)(BlockSample)
_vector_sample = lru_cache(2)(VectorSample)


def _drawer_in(operation: Operation, fmt: Format, to: Format) -> Drawer:
    rng = Rng(operation.name)
    if has_decimals(fmt) or has_decimals(to):
        return decimal_drawer(operation, fmt, to, rng)
    return _drawer(operation, numbers_of(fmt, rng, operation), numbers_of(to, rng, operation))


def _drawer(operation: Operation, source: Numbers, result: Numbers) -> Drawer:
    """What draws one case. A quarter are unrelated operands; the rest are made for the operation."""
    if operation.is_text:
        return partial(text.DRAWERS[operation.name], source)
    if operation.counts == "binades":
        return partial(arithmetic.scaling, source)
    arity = operation.operands.count(NUMBER)
    aimed: Callable[[], tuple[int, ...]]
    if operation.converts:
        aimed = partial(arithmetic.conversion, source, result)
    elif operation.elementary:
        aimed = partial(functions.arguments, source, arity)
    elif source.has_solvers and operation.name in arithmetic.SOLVERS:
        aimed = partial(arithmetic.SOLVERS[operation.name], source)
    else:
        aimed = partial(source.related, arity)

    def draw() -> tuple[Operand, ...]:
        way = source.rng.below(16)
        if way < 3:
            return tuple([source.any() for _ in range(arity)])
        return source.related(arity) if way == 3 else aimed()

    return draw
