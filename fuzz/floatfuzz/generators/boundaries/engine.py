"""Which solver an operation gets, and how it is run: compiled for one word or for two, or else in Python."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from random import Random

import numpy as np

from floatfuzz.core.batch import to_column
from floatfuzz.generators.boundaries import fixed, floats, narrowing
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
from floatoracle.operations import OPERATIONS, Operation

Solver = Callable[[Rng, Grid, Grid], Operands]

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
_MOST_OPERANDS = 3  # that a solver gives


def _solvers_of(fmt: Format) -> dict[str, Solver]:
    return _SOLVERS.get(type(fmt), {})


def has_solver(operation: Operation, context: Context) -> bool:
    return (
        bool(_solvers_of(context.format) and _solvers_of(context.to))
        and len(operation.operands) <= _MOST_OPERANDS
    )


def _solve(dice: Rng, g: Grid, to: Grid) -> Operands:
    raise NotImplementedError("`specialised` puts a solver in this place")


def _fill(out: Words, at: int, dice: Words, g: Grid, to: Grid, key: int, start: int, stop: int) -> None:
    for case in range(start, stop):
        dice[0] = random_word(key, case)
        index = at + case - start
        out[0, 0, index], out[1, 0, index], out[2, 0, index] = _solve(dice, g, to)


@cache
def _compiled(solver: Solver) -> Callable[..., None]:
    return specialised(_fill, _solve=solver)


class Boundaries:
    def __init__(self, operation: Operation, context: Context, key: int) -> None:
        self._format, self._key = context.format, key
        self._in_words = has_kernel(OPERATIONS["convert"], context) and not operation.is_text
        g, to = grid_of(context.format, self._in_words), grid_of(context.to, self._in_words)
        solvers = _solvers_of(context.format)
        self._solver = (
            narrowing.for_text if operation.is_text else solvers.get(operation.name, narrowing.powers_of_two)
        )
        if operation.converts and (g.decimal or to.decimal):
            self._solver = fixed.convert
        elif g.mask and (operation.rounds_to_integer or (operation.divides and operation.name != "div")):
            to = to._replace(scale=1)
        self._grids = g, to
        # Where the reference has to answer, compiling a solver would gain nothing.
        self._in_longs = not self._in_words and has_wide_kernel(operation, context)

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        if self._in_words:
            _compiled(self._solver)(out, at, np.empty(1, np.int64), *self._grids, self._key, start, stop)
            return
        if self._in_longs:
            grids = packed(*self._grids)
            compiled_for_longs(self._solver)(out, at, np.empty(1, np.int64), grids, self._key, start, stop)
            return
        dice = (Random((self._key % (1 << 64)) << 64 | case) for case in range(start, stop))
        for operand, operands in enumerate(
            zip(*(self._solver(rng, *self._grids) for rng in dice), strict=True)
        ):
            words = to_column(self._format, operands).reshape(stop - start, -1)
            out[operand, :, at : at + stop - start] = words.view(np.int64).T
