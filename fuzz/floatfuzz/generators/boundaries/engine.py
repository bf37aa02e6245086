"""Which solver an operation gets, and how it is run: compiled for one word or for two, or else in Python."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import cycle, islice
from random import Random
from typing import Any

import numpy as np

from floatfuzz.core.batch import to_column
from floatfuzz.generators.boundaries import fixed, floats, mixed, narrowing
from floatfuzz.generators.boundaries.floats import Operands
from floatfuzz.generators.boundaries.format_params import Grid, grid_of
from floatfuzz.generators.boundaries.intmath import Rng
from floatfuzz.generators.boundaries.wide import compiled_for_longs, packed
from floatfuzz.generators.rng import random_word
from floatoracle.context import Context
from floatoracle.formats import FixedFormat, FloatFormat, Format
from floatoracle.kernels import has_kernel
from floatoracle.kernels.jit import Words, specialised
from floatoracle.kernels.wide import has_wide_kernel
from floatoracle.operations import BOOLEAN, OPERATIONS, Operation

Solver = Callable[[Rng, Any, Grid], Operands]  # given the operands' grid, or one for each, and the result's

_FLOAT_SOLVERS: dict[str, Solver] = {
    "add": floats.add,
    "sub": floats.add,
    "mul": floats.mul,
    "div": floats.div,
    "sqrt": floats.sqrt,
    "fma": floats.fma,
    "remainder": floats.remainder,
    "fmod": floats.remainder,
    "floor-div": floats.whole_quotient,
    "floor-mod": floats.whole_quotient,
    "modf": narrowing.round_to_integral,
    "modf-integral": narrowing.round_to_integral,
    "convert": narrowing.convert,
    "round-to-integral": narrowing.round_to_integral,
    "round-to-integral-exact": narrowing.round_to_integral,
    "scaleb": narrowing.scaleb,
}
_FIXED_SOLVERS: dict[str, Solver] = {
    "mul": fixed.mul,
    "fma": fixed.mul,
    "div": fixed.div,
    "remainder": fixed.div,
    "fmod": fixed.div,
    "floor-div": fixed.div,
    "floor-mod": fixed.div,
    "sqrt": fixed.sqrt,
    "convert": narrowing.convert,
    "round-to-integral": fixed.convert,
    "round-to-integral-exact": fixed.convert,
}
_SOLVERS: dict[type[Format], dict[str, Solver]] = {FloatFormat: _FLOAT_SOLVERS, FixedFormat: _FIXED_SOLVERS}
_MIXED_SOLVERS: dict[str, Solver] = {
    "add": mixed.add,
    "sub": mixed.add,
    "mul": mixed.mul,
    "div": mixed.div,
    "sqrt": mixed.sqrt,
    "fma": mixed.fma,
    "scaleb": mixed.scaleb,
}
_MOST_OPERANDS = 3  # that a solver gives


def _solvers_of(fmt: Format) -> dict[str, Solver]:
    return _SOLVERS.get(type(fmt), {})


def has_solver(operation: Operation, context: Context) -> bool:
    if operation.is_mixed(context):
        is_binary = all(_solvers_of(fmt) and not fmt.is_decimal for fmt in (*context.formats, context.to))
        return is_binary and (operation.name in _MIXED_SOLVERS or operation.result is BOOLEAN)
    return (
        bool(_solvers_of(context.format) and _solvers_of(context.to))
        and len(operation.operands) <= _MOST_OPERANDS
    )


def _solve(dice: Rng, g: Any, to: Grid) -> Operands:
    raise NotImplementedError("`specialised` puts a solver in this place")


def _fill(out: Words, at: int, dice: Words, g: Any, to: Grid, key: int, start: int, stop: int) -> None:
    for case in range(start, stop):
        dice[0] = random_word(key, case)
        index = at + case - start
        out[0, 0, index], out[1, 0, index], out[2, 0, index] = _solve(dice, g, to)


@cache
def _compiled(solver: Solver) -> Callable[..., None]:
    return specialised(_fill, _solve=solver)


def _one_format_solver(operation: Operation, g: Grid, to: Grid, fmt: Format) -> tuple[Solver, Grid]:
    """The solver, and the grid that it is to aim at."""
    if operation.converts and (g.decimal or to.decimal):
        return fixed.convert, to
    if g.mask and (operation.rounds_to_integer or (operation.divides and operation.name != "div")):
        to = to._replace(scale=1)
    if operation.is_text:
        return narrowing.for_text, to
    return _solvers_of(fmt).get(operation.name, narrowing.powers_of_two), to


class Boundaries:
    def __init__(self, operation: Operation, context: Context, key: int, in_python: bool = False) -> None:
        self._context, self._key, self._is_mixed = context, key, operation.is_mixed(context)
        compiled = operation.row if self._is_mixed else OPERATIONS["convert"]
        self._in_words = has_kernel(compiled, context) and not in_python
        # Where the reference has to answer, compiling a solver would gain nothing.
        self._in_longs = not self._in_words and has_wide_kernel(operation, context)
        g, to = grid_of(context.format, self._in_words), grid_of(context.to, self._in_words)
        self._operands: Any = g
        if self._is_mixed:
            formats = islice(cycle(context.formats), _MOST_OPERANDS)
            self._operands = tuple(grid_of(fmt, self._in_words) for fmt in formats)
            self._solver, self._to = _MIXED_SOLVERS.get(operation.name, mixed.compare), to
        else:
            self._solver, self._to = _one_format_solver(operation, g, to, context.format)

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        solver, operands, to, counter = self._solver, self._operands, self._to, np.empty(1, np.int64)
        if self._in_words:
            _compiled(solver)(out, at, counter, operands, to, self._key, start, stop)
            return
        if self._in_longs:
            grids = packed(to, *operands) if self._is_mixed else packed(to, operands)
            compiled_for_longs(solver, self._is_mixed)(out, at, counter, grids, self._key, start, stop)
            return
        dice = (Random((self._key % (1 << 64)) << 64 | case) for case in range(start, stop))
        columns = zip(*(solver(rng, operands, to) for rng in dice), strict=True)
        for index, (column, fmt) in enumerate(zip(columns, cycle(self._context.formats))):
            words = to_column(fmt, column).reshape(stop - start, -1).view(np.int64).T
            out[index, : len(words), at : at + stop - start] = words
