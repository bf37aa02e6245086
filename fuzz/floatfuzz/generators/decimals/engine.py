"""Which drawer an operation gets from each engine, and how it is run: compiled, or else in Python."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from random import Random

import numpy as np

from floatfuzz.core.batch import to_column
from floatfuzz.generators.boundaries.intmath import Rng, portable
from floatfuzz.generators.decimals import arithmetic, solvers
from floatfuzz.generators.decimals.conversions import near_boundary
from floatfuzz.generators.decimals.grid import Datum, DecimalGrid, Drawer, bits_of, fitted, grid_of
from floatfuzz.generators.decimals.remixed import Remixed
from floatfuzz.generators.rng import random_word
from floatfuzz.generators.specials import Background
from floatoracle.context import Context
from floatoracle.formats import Format, as_decimal
from floatoracle.kernels.decimals import fits_a_word
from floatoracle.kernels.decimals.encoding import Fields, fields_of, pack
from floatoracle.kernels.jit import Words, specialised
from floatoracle.operations import COUNT_FORMAT, Operation

_SOLVERS: dict[str, Drawer] = {
    "add": arithmetic.add,
    "sub": arithmetic.add,
    "mul": arithmetic.mul,
    "div": arithmetic.div,
    "fma": solvers.fma,
    "sqrt": solvers.sqrt,
    "scaleb": solvers.scaleb,
    "quantize": solvers.quantize,
    **dict.fromkeys(["remainder", "fmod", "floor-div", "floor-mod"], solvers.remainder),
    **dict.fromkeys(["round-to-integral", "round-to-integral-exact"], solvers.to_integer),
    **dict.fromkeys(["modf", "modf-integral"], solvers.to_integer),
}
_PATTERNS: dict[str, Drawer] = {
    "mul": arithmetic.any_factors,
    "div": arithmetic.any_ratio,
    "fma": solvers.any_terms,
    "scaleb": solvers.scaleb,
}


def _draw(dice: Rng, g: DecimalGrid) -> arithmetic.Pair:
    raise NotImplementedError("`specialised` puts a drawer in this place")


@portable
def _word_of(g: DecimalGrid, f: Fields, datum: Datum) -> int:
    negative, coefficient, exponent = fitted(g, datum)
    return pack(exponent + f.bias, coefficient, f) | (f.sign_bit if negative else 0)


def _fill(
    out: Words, at: int, dice: Words, g: DecimalGrid, f: Fields, key: int, start: int, stop: int
) -> None:
    for case in range(start, stop):
        dice[0] = random_word(key, case)
        a, b = _draw(dice, g)
        out[0, 0, at + case - start], out[1, 0, at + case - start] = _word_of(g, f, a), _word_of(g, f, b)


@cache
def _compiled(drawer: Drawer) -> Callable[..., None]:
    return specialised(_fill, _draw=drawer)


class _CompiledSolver:
    period = 1

    def __init__(self, solver: Drawer, g: DecimalGrid, fields: Fields, key: int) -> None:
        self._solver, self._settings = solver, (g, fields, key)

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        _compiled(self._solver)(out, at, np.empty(1, np.int64), *self._settings, start, stop)


class _InPython:
    period = 1

    def __init__(self, case: Callable[[Random], list[int]], fmt: Format, key: int) -> None:
        self._case, self._format, self._key = case, fmt, key

    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        cases = (self._case(Random((self._key % (1 << 64)) << 64 | case)) for case in range(start, stop))
        for operand, operands in enumerate(zip(*cases, strict=True)):
            words = to_column(self._format, operands).reshape(stop - start, -1)
            out[operand, :, at : at + stop - start] = words.view(np.int64).T


def decimal_engine(name: str, operation: Operation, context: Context, seed: int, key: int) -> Background:
    """The engine of this name, where the operands or the result are decimal. It writes its cases in order."""
    fmt = context.format
    if name == "boundaries" and operation.converts:
        return _InPython(lambda rng: [near_boundary(rng, fmt, context.to)], fmt, key)
    g = grid_of(fmt)._replace(subtracts=operation.name == "sub")
    if name == "boundaries":
        drawer = _SOLVERS.get(operation.name, arithmetic.near_equal)
    elif name == "patterns" or operation.counts == "binades":
        drawer = _PATTERNS.get(operation.name, arithmetic.any_addends)
    else:
        drawer = solvers.dense_numbers
    if fits_a_word(operation, fmt):
        if name == "boundaries":
            return _CompiledSolver(drawer, g, fields_of(as_decimal(fmt)), key)
        return Remixed(drawer, as_decimal(fmt), seed, key)

    def case(rng: Random) -> list[int]:
        return [
            COUNT_FORMAT.from_count(drawn) if isinstance(drawn, int) else bits_of(fmt, fitted(g, drawn))
            for drawn in drawer(rng, g)[: len(operation.operands)]
        ]

    return _InPython(case, fmt, key)
