"""Telling a function's signature from the others that it might have, by trying each against the oracle.

They use different registers, or different parts of one. Called the wrong way, a function gives answers that
are noise, so the way with the most right answers is its own. No verdict comes of this.
"""

from __future__ import annotations

import contextlib
import faulthandler
import mmap
import os
import signal
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise
from random import Random
from statistics import fmean
from typing import NamedTuple

from floatfuzz.core.aggregates import from_parts
from floatfuzz.targets.clib.c_types import is_twos_complement
from floatfuzz.targets.clib.function import CFunction
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_RESULT
from floatoracle.formats import Format
from floatoracle.literals import read_literal
from floatoracle.operations import COUNT, NUMBER, OPERATIONS, RANDOM, TEXT, VECTOR, Operand, Operation, Slot
from floatoracle.refinement import Unsettled

_ORDINARY = ("1.375", "-2.625", "27.5", "0.40625", "-113", "5.75", "3.1416", "-0.0713")
_SPECIAL = ("0", "-0", "6e-7", "-3e-39", "65000", "3e38", "1e300", "inf", "-inf", "nan")
_SAMPLES, _ORDINARY_SAMPLES, _ARRAY_SAMPLES = 120, 40, 12
# Every order gives their sums exactly, and every rule gives their blocks the same scale.
_ELEMENTS = ("1", "-2", "4", "-1", "2", "-4", "0.5", "1")
_LENGTHS = (32, 64)  # which leave no tail to a loop over registers
_CLOSE_BITS = 8  # a result with this many leading bits right is no noise
_NEARLY_ALL, _NOISE = 0.9, 0.3
_PROCESSOR_SECONDS, _WALL_SECONDS = 0.5, 20

Sample = tuple[list[Operand], Operand]  # operands, and their right result


class _Trial(NamedTuple):
    """A function to be called on some samples."""

    function: CFunction
    samples: Sequence[Sample]
    lane: int | None = None  # the one of a vector whose answers count


def choose_signatures(candidates: Sequence[Sequence[CFunction]]) -> list[CFunction]:
    """Of each symbol's candidates, the one with the most right answers, or the first if none stands out."""
    # A float of the wrong type is noise, so a few close answers settle the matter. Integers differ less.
    quick = {
        index: _Trial(first, _samples_for(first, _ORDINARY_SAMPLES))
        for index, (first, *others) in enumerate(candidates)
        if others
        and first.claim.operation.result in (NUMBER, COUNT)
        and not any(map(is_twos_complement, first.claim.context().formats))
    }
    settled = {
        index for index, scores in zip(quick, _scores([*quick.values()]), strict=True) if _nearly_all(scores)
    }
    return [
        _in_all_lanes(functions, quick[index].samples) if index in settled else _best_of(functions)
        for index, functions in enumerate(candidates)
    ]


def _best_of(functions: Sequence[CFunction]) -> CFunction:
    first = functions[0]
    if len(functions) == 1:
        return first
    samples = _samples_for(first, _SAMPLES)
    alike = [function for function in functions if function.signature.lanes == first.signature.lanes]
    scored = zip(alike, _scores([_Trial(function, samples) for function in alike]), strict=True)
    for function, scores in sorted(scored, key=lambda pair: -_merit(samples, pair[1])):
        is_guessed_order = function.signature.three_way and not first.signature.three_way
        if _is_no_noise(samples, scores) and (not is_guessed_order or _orders(function)):
            return function
    return first


def _nearly_all(scores: bytes) -> bool:
    return sum(map(bool, scores)) >= _NEARLY_ALL * len(scores)


def _merit(samples: Sequence[Sample], scores: Sequence[int]) -> float:
    """The mean score, with the same weight for each different right result, so a constant earns little."""
    by_result = defaultdict[Operand, list[int]](list)
    for (_, expected), score in zip(samples, scores, strict=True):
        by_result[expected].append(score)
    return fmean(map(fmean, by_result.values())) if by_result else 0.0


def _is_no_noise(samples: Sequence[Sample], scores: bytes) -> bool:
    """Whether clearly more answers are right than one answer to everything would make so."""
    constant = 1 / max(len({expected for _, expected in samples}), 1)
    return _merit(samples, list(map(bool, scores))) >= constant + _NOISE * (1 - constant)


def _in_all_lanes(functions: Sequence[CFunction], samples: Sequence[Sample]) -> CFunction:
    """The widest vector form in whose upper half the function computes too, or else the scalar.

    A vector function is right in its first lane when it is called as a scalar one. A scalar function leaves
    zeros, its operands or noise in the other lanes, and never their results.
    """
    best = functions[0]
    for function in functions:
        if lanes := range(best.signature.lanes, function.signature.lanes):
            telling = [sample for sample in samples if _is_telling(best.claim.to, *sample)]
            scores = _scores([_Trial(function, telling, lane) for lane in lanes])
            if len(telling) >= len(_ORDINARY) and any(map(_nearly_all, scores)):
                best = function
    return best


def _is_telling(fmt: Format, operands: list[Operand], result: Operand) -> bool:
    """Whether a result could not be an operand, zero or a NaN that was left in a register."""
    is_trivial = any(_is_close(fmt, int(result), int(other)) for other in (*operands, 0, fmt.sign_bit))
    return not is_trivial and not fmt.decode(int(result)).is_nan


def _orders(function: CFunction) -> bool:
    """Whether the function returns both signs. Otherwise a wrong truth value could pass as an order."""
    claim = function.claim
    samples: list[Sample] = [(operands, 1) for operands, _ in _samples_for(function, _ORDINARY_SAMPLES)]
    as_signs = [claim._replace(declaration=claim.declaration._replace(op=op)) for op in ("lt", "gt")]
    return all(map(any, _scores([_Trial(function.with_claim(as_sign), samples) for as_sign in as_signs])))


def _samples_for(function: CFunction, count: int) -> list[Sample]:
    claim = function.claim
    lengths = claim.lengths[:1] or _LENGTHS
    return _samples(claim.operation, claim.context(claim.declaration.roundings[0]), count, lengths)


@cache
def _samples(operation: Operation, context: Context, count: int, lengths: Sequence[int]) -> list[Sample]:
    """The trial's cases, without those for which any result is right."""
    formats = operation.operand_formats(context)
    cases = (
        _array_cases(formats, lengths) if VECTOR in operation.operands else _cases(operation, context, count)
    )
    samples = []
    for case in cases:
        with contextlib.suppress(Unsettled):
            outcome = operation(case, context)
            samples += [] if outcome.status & ANY_RESULT else [(case, outcome.result)]
    return samples


def _cases(operation: Operation, context: Context, count: int) -> Iterator[list[Operand]]:
    """The cases of the trial. Ordinary numbers go first, since a crash on a special one ends it."""
    rng = Random(0)
    specials = {fmt: fmt.special_values(fmt) for fmt in context.formats if count > _ORDINARY_SAMPLES}

    def operand(slot: Slot, fmt: Format, text: str) -> Operand:
        if slot is COUNT:
            return rng.randint(1, 4)
        if slot is RANDOM:
            return rng.getrandbits(fmt.bits)
        if slot is TEXT:
            return float(text).hex() if operation.text_base == 16 else text
        if is_twos_complement(fmt) and rng.random() < 0.5:  # most of the texts are beyond a narrow one
            return (rng.choice((1, -1)) * rng.getrandbits(rng.randint(1, fmt.bits))) % (1 << fmt.bits)
        if text in _SPECIAL and rng.random() < 0.3:
            return rng.choice(specials[fmt])
        return _parsed(text, fmt)

    slots = list(zip(operation.operands, operation.operand_formats(context), strict=True))
    for sample in range(count):
        texts = _ORDINARY if sample < _ORDINARY_SAMPLES else _ORDINARY + _SPECIAL
        yield [operand(slot, fmt or context.format, rng.choice(texts)) for slot, fmt in slots]


def _array_cases(formats: Sequence[Format | None], lengths: Sequence[int]) -> Iterator[list[Operand]]:
    """The cases of the trial of a function on vectors or blocks.

    A vector begins and ends in zeros, so that a function whose loop has a wrong bound is still known.
    """
    rng = Random(0)

    def operand(fmt: Format, length: int) -> Operand:
        if not fmt.element:
            return _parsed(rng.choice(_ELEMENTS), fmt)
        elements = [0] * length
        for index in range(length > len(_ELEMENTS), min(length, len(_ELEMENTS))):
            elements[index] = int(_parsed(rng.choice(_ELEMENTS), fmt.element))
        scale = int(_parsed(rng.choice(("0.5", "2", "8")), fmt.scale_format)) if fmt.scale_format else None
        return from_parts(fmt, scale, elements)

    for _ in range(_ARRAY_SAMPLES):
        length = rng.choice(lengths)
        yield [operand(fmt, fmt.length or length) for fmt in formats if fmt]


@cache
def _parsed(text: str, fmt: Format) -> Operand:
    return OPERATIONS["parse"]([text], Context(fmt, fmt)).result


def _scores(trials: Sequence[_Trial]) -> list[bytes]:
    """How right each answer of each trial is. A fork runs them, and a new one follows a crash or a hang."""
    for trial in trials:  # off the clock, and kept for the functions that share the loop
        trial.function.compile(trial.function.claim.declaration.roundings[0])
    # For each trial, a byte that says that it has begun, and then its scores.
    starts = [0, *accumulate(1 + len(trial.samples) for trial in trials)]
    with mmap.mmap(-1, starts[-1] + 1) as memory:
        for index, start in enumerate(starts[:-1]):
            if memory[start]:
                continue
            if not (pid := os.fork()):
                try:
                    faulthandler.disable()  # a wrong signature is expected to crash
                    for trial, at in zip(trials[index:], starts[index:], strict=False):
                        _run(trial, memory, at)
                finally:
                    os._exit(0)
            os.waitpid(pid, 0)
        return [memory[start + 1 : stop] for start, stop in pairwise(starts)]


def _run(trial: _Trial, memory: mmap.mmap, start: int) -> None:
    function, memory[start] = trial.function, 1
    signal.setitimer(signal.ITIMER_PROF, _PROCESSOR_SECONDS)
    signal.alarm(_WALL_SECONDS)
    for at, (operands, expected) in enumerate(trial.samples, start + 1):
        result = function.on_case(*operands, rounding=function.claim.declaration.roundings[0])
        if trial.lane is not None:
            result = function.in_lane(trial.lane)
        # An operand that is left in its register is near the right answer of some operations.
        if result == expected or result not in operands:
            memory[at] = _closeness(function, result, expected)


def _closeness(function: CFunction, result: Operand, expected: Operand) -> int:
    """2 for the right answer, and 1 for one near it, so that an inaccurate function is still known."""
    if isinstance(result, str) or isinstance(expected, str):
        with contextlib.suppress(OracleError):
            return 2 * (read_literal(str(result), 10) == read_literal(str(expected), 10))
        return 0
    to = function.claim.to
    if function.claim.operation.result is not NUMBER or result == expected or result >> to.bits:
        return 2 * (result == expected)
    if to.decode(expected).is_nan:
        return 2 * to.decode(result).is_nan
    return _is_close(to, result, expected)


def _is_close(fmt: Format, bits: int, other: int) -> bool:
    if fmt.has_cohorts:  # whose bit patterns do not rise with their values
        bits, other = fmt.ordinal(bits), fmt.ordinal(other)
    slack = 0 if is_twos_complement(fmt) or fmt.is_integer else max(fmt.precision - 1 - _CLOSE_BITS, 0)
    return abs(bits - other) <= 1 << slack
