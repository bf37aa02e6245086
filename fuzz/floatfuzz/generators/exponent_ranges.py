"""How the exponents of an operation's operands are to be related, for the `patterns` engine."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, cycle, islice, product, zip_longest
from typing import NamedTuple

from floatfuzz.generators.format_layout import landmarks, shape_of
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.operations import COUNT, TEXT, Operation

PATTERN, NEAR_PREVIOUS, DENSE, COUNTING = range(4)


class Recipe(NamedTuple):
    """One operand. Its exponent is drawn from a range, plus multiples of the two exponents before it."""

    low: int
    high: int
    previous: int = 0
    second_previous: int = 0
    style: int = PATTERN
    negatives: int = 1


Row = tuple[Recipe, ...]


def _around(centre: int, reach: int, previous: int = 0, second_previous: int = 0) -> Recipe:
    return Recipe(centre - reach, centre + reach, previous, second_previous)


@lru_cache(256)
def rows_for(operation: Operation, fmt: Format, to: Format) -> list[Row]:
    """Each row makes an equal share of the cases. Related and unrelated operands alternate."""
    shape = shape_of(fmt)
    anywhere = Recipe(shape.lowest, shape.highest)
    reach = fmt.precision + 3
    singles = [anywhere, *(_around(mark, width) for width in (2, reach) for mark in landmarks(fmt)), anywhere]
    if len(operation.operands) == 1 or operation.is_text:
        return [(recipe,) for recipe in _unary(operation, fmt, to, singles)]
    arity = len(operation.operands)
    # Operands beyond those that a recipe relates lie near the one before.
    related = [
        row + (_around(0, reach, 1),) * (arity - len(row)) for row in _related(operation, fmt, singles)
    ]
    if operation.operands[-1] is COUNT:
        return related
    # Strides of 1, 3, 7 and so on take the operands through their landmarks in different orders.
    unrelated = [
        tuple(singles[(index * ((2 << operand) - 1) + operand) % len(singles)] for operand in range(arity))
        for index in range(len(singles))
    ]
    unrelated = list(islice(cycle(unrelated), len(related) // 3))
    return [
        row for index, other in enumerate(unrelated) for row in (*related[3 * index : 3 * index + 3], other)
    ] + related[3 * len(unrelated) :]


def mixed_rows(of_each_format: Iterable[list[Row]], context: Context) -> list[Row]:
    """The rows of the operands' formats and of the result's, in turn. `Patterns` keeps each in range."""
    rows = filter(None, chain(*zip_longest(*of_each_format)))
    return list(dict.fromkeys(tuple(_in_own_format(row, context)) for row in rows))


def _in_own_format(row: Row, context: Context) -> Iterator[Recipe]:
    for index, recipe in enumerate(row):
        if recipe.style == NEAR_PREVIOUS and context.format_of(index) != context.format_of(index - 1):
            recipe = recipe._replace(style=PATTERN)  # their bits do not line up
        yield recipe


def _unary(operation: Operation, fmt: Format, to: Format, singles: list[Recipe]) -> list[Recipe]:
    if operation.name == "sqrt":
        return [recipe._replace(negatives=0) for recipe in singles] + singles[:1]
    if operation.rounds_to_integer or operation.result is TEXT or operation.name.startswith("modf"):
        return [recipe for single in singles for recipe in (Recipe(-3, fmt.precision + 1), single)]
    if to == fmt:
        return singles
    shape = shape_of(to)
    inside = Recipe(shape.lowest - 2, shape.highest + 1)
    edges = [
        _around(mark, width) for width in (1, min(to.precision, fmt.precision) + 3) for mark in landmarks(to)
    ]
    return [recipe for edge, single in zip(cycle(edges), singles) for recipe in (inside, edge, single)]


def _related(operation: Operation, fmt: Format, singles: list[Recipe]) -> Iterator[Row]:
    shape, reach = shape_of(fmt), fmt.precision + 3
    if operation.operands[-1] is COUNT:
        for first in singles:
            for mark in landmarks(fmt):
                yield first, _around(mark, reach if mark == shape.lowest else 2, -1)._replace(style=COUNTING)
            yield first, _around(0, reach)._replace(style=COUNTING)
        yield (
            singles[0],
            Recipe(-(1 << 31), (1 << 31) - 1, style=COUNTING)
            if not fmt.unbounded
            else _around(0, 1000)._replace(style=COUNTING),
        )
    elif operation.name in ("mul", "div", "fma"):
        addends = cycle(_addends(fmt, singles))
        for first, second in _products(fmt, operation.divides):
            if operation.name == "fma":
                yield from ((first, second, next(addends)) for _ in range(2))
            else:
                yield first, second
    else:
        long_gap = Recipe(-3 * reach, 2, 1) if operation.divides else _around(0, reach, 1)
        for first in singles:
            yield first, long_gap
            yield first, _around(0, 0, 1)._replace(style=NEAR_PREVIOUS)
            yield first, _around(0, 2, 1)
            yield first, _around(-fmt.precision, 2, 1)
            yield first, _around(0, reach, 1)


def _products(fmt: Format, divide: bool) -> Iterator[tuple[Recipe, Recipe]]:
    """Pairs whose product or quotient has an exponent at a landmark, among the subnormals, or in between."""
    shape = shape_of(fmt)
    results = [(mark - 2, mark + 1) for mark in landmarks(fmt)]
    results += [
        (shape.lowest, min(max(shape.emin, shape.lowest), shape.highest)),
        (shape.lowest, shape.highest),
    ]
    for low, high in results:
        # The range of the first exponent for which the second can exist.
        middle = (low + high) // 2
        ends = (
            (middle + shape.lowest, middle + shape.highest)
            if divide
            else (middle - shape.highest, middle - shape.lowest)
        )
        first = Recipe(max(ends[0], shape.lowest), min(ends[1], shape.highest))
        second = Recipe(-high, -low, 1) if divide else Recipe(low, high, -1)
        yield first, second
        yield first, second._replace(style=NEAR_PREVIOUS if divide else PATTERN)
        yield _around(middle if divide else 0, 2), second
        yield Recipe(first.low, min(first.low + fmt.precision, first.high)), second


def _addends(fmt: Format, singles: list[Recipe]) -> list[Recipe]:
    reach = fmt.precision + 3
    beside = [_around(0, 1, 1, 1), Recipe(-2 * reach, reach, 1, 1), _around(-fmt.precision, 2, 1, 1)]
    return [
        *beside,
        _around(fmt.precision, 2, 1, 1),
        *beside[:2],
        singles[0],
        _around(shape_of(fmt).lowest, 2),
        beside[1],
    ]


def extreme_rows(fmt: Format) -> list[Row]:
    """Two operands: each extreme of the range, on either side of each class of number."""
    shape, reach = shape_of(fmt), fmt.precision + 3
    emin = min(shape.emin, shape.highest)
    extremes = [
        Recipe(shape.lowest, emin),
        Recipe(emin, emin + reach),
        _around(emin // 2, 2),  # here squares begin to underflow, and there to overflow
        _around(shape.highest // 2, 2),
        Recipe(shape.highest - reach, shape.highest),
        Recipe(shape.highest - 1, shape.highest),
    ]
    ordinary = [
        Recipe(emin, -reach),
        Recipe(-reach, -2),
        Recipe(-1, 0),
        Recipe(1, reach),
        Recipe(reach, shape.highest),
    ]
    return [*product(extremes, extremes + ordinary), *product(ordinary, extremes)]
