"""The cases on which a target is tested for bias: a few of each sign and each kind of result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, Indices, as_numbers, select_rows, to_column
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.stochastic import positions
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.search.stochastic.confidence import Floats
from floatfuzz.triage.ordering import simplest
from floatoracle.flags import ANY_RESULT, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.formats import Format, as_float
from floatoracle.rounding import Rounding
from floatoracle.stochastic import sides
from floatoracle.values import FINITE, ZERO, Value, aligned, number

POSITION_BITS = 16
# Where the probes lie between their neighbours, in sixteenths. Four random bits can round these fairly.
_SIXTEENTHS = (1, 5, 11, 15)
_SEED, _CANDIDATES = -2, 8192  # the seed is no run's own


class Probes(NamedTuple):
    """Cases that have two right answers, with how often each is due."""

    columns: list[Column]
    inner: Column  # the neighbour nearer to zero
    outer: Column
    due: Floats  # the probability of the outer one, less than 2^-POSITION_BITS too low
    classes: NDArray[Any]  # such as "negative subnormal"

    def take(self, rows: Indices | Mask | slice) -> Probes:
        return Probes(select_rows(self.columns, rows), *(array[rows] for array in self[1:]))


def choose_probes(check: Check, kept: Callable[[Sequence[Column]], Mask]) -> Probes:
    """For each class and each of four positions, the nearest case that is `kept`. No seed plays a part."""
    columns = Generator(_with_rounding(check, "stochastic-a4"), _SEED).sample(0, _CANDIDATES)[:-1]
    if check.operation.converts:
        built = to_column(check.context.format, list(_between_special_values(check)))
        columns = [np.concatenate([built, columns[0]])]
    candidates, chosen = as_probes(check, select_rows(columns, kept(columns))), []
    for name, sixteenths in product(np.unique(candidates.classes), _SIXTEENTHS):
        rows = np.flatnonzero(candidates.classes == name)
        distances = abs(candidates.due[rows] - sixteenths / 16)
        nearest = rows[distances == distances.min()]
        chosen.append(simplest(check.operand_formats, candidates.columns, nearest)[0])
    return candidates.take(np.unique(np.array(chosen, np.intp)))


def as_probes(check: Check, columns: Sequence[Column]) -> Probes:
    """Those of the cases whose result is rounded, and neither overflows nor is flushed on either side."""
    context, to = check.context, check.context.to
    (inner, status), (outer, outer_status) = (
        evaluate_batch(check.operation, side, columns) for side in sides(context)
    )
    flushes = context.profile.flush_results or not to.subnormals
    doubts = OVERFLOW | INVALID | ANY_RESULT | (UNDERFLOW if flushes else 0)
    is_probe = (as_numbers(inner) != as_numbers(outer)) & ((status | outer_status) & doubts == 0)
    if not to.signed:  # P3109 rounds a negative number to zero or to a NaN
        is_probe &= ~classes_of(to, outer).nan
    *columns, inner, outer = select_rows([*columns, inner, outer], is_probe)
    due = positions(_with_rounding(check, f"stochastic-a{POSITION_BITS}"), columns) / (1 << POSITION_BITS)
    return Probes(columns, inner, outer, due, _class_names(to, inner, outer))


def _with_rounding(check: Check, name: str) -> Check:
    return replace(check, context=replace(check.context, rounding=Rounding(name)))


def _class_names(to: Format, inner: Column, outer: Column) -> NDArray[Any]:
    near, far = classes_of(to, inner), classes_of(to, outer)
    kinds = {"near-zero": near.zero}
    if to.underflows:
        fmt = as_float(to)
        binades, quarter = far.magnitude >> fmt.fraction_bits, (fmt.emax - fmt.emin) // 4
        kinds["subnormal"] = near.subnormal
        kinds["binade-end"] = (near.magnitude >> fmt.fraction_bits != binades) & (fmt.precision > 1)
        kinds["small"] = binades <= quarter
        kinds["large"] = binades > (fmt.max_code >> fmt.fraction_bits) - quarter
    names = np.select([np.asarray(mask, bool) for mask in kinds.values()], list(kinds), "ordinary")
    return np.char.add(np.where(far.negative, "negative ", "positive "), names)


def _between_special_values(check: Check) -> Iterator[int]:
    """Operands of a conversion that lie at each of the positions, beyond each special value of its result."""
    source, to = check.context.format, check.context.to
    for bits, sixteenths, negative in product(to.special_values(to), _SIXTEENTHS, (False, True)):
        start = to.decode(bits)
        if start.kind in (FINITE, ZERO) and not (to.unbounded and start.kind is ZERO):
            unit = to.ulp(start)
            step = unit._replace(numerator=unit.numerator * sixteenths, exponent=unit.exponent - 4)
            yield source.nearest(_sum_of_magnitudes(start, step).with_sign(negative))[0]


def _sum_of_magnitudes(a: Value, b: Value) -> Value:
    if a.kind is ZERO:
        return b
    left, right, exponent = aligned(a, b)
    return number(False, left + right, exponent, a.denominator * b.denominator)
