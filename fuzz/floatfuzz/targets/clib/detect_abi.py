"""Telling `uint16_t` from `_Float16`, and `int` from `bool`, by trying each against the oracle.

The two of a pair use different registers, or different parts of one. Called the wrong way, a function gives
answers that are noise, so the way with the most right answers is its own. No verdict comes of this.
"""

from __future__ import annotations

import contextlib
import mmap
import os
import signal
from collections.abc import Iterator, Sequence
from dataclasses import fields
from random import Random
from typing import Any

from floatfuzz.targets.child.signature import Claim
from floatfuzz.targets.clib.function import CFunction
from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.formats import FixedFormat, FloatFormat, Format
from floatoracle.literals import read_literal
from floatoracle.operations import OPERATIONS, Operand
from floatoracle.rounding import Rounding

_ORDINARY = ("1.375", "-2.625", "27.5", "0.40625", "-113", "5.75", "3.1416", "-0.0713")
_SPECIAL = ("0", "-0", "6e-7", "-3e-39", "65000", "3e38", "1e300", "inf", "-inf", "nan")
_SAMPLES = 120
_PROCESSOR_SECONDS, _WALL_SECONDS = 0.5, 20


def best_of(functions: Sequence[CFunction], claim: Claim) -> CFunction:
    """The function whose signature gives the most right answers, or on a tie the first."""
    if len(functions) == 1:
        return functions[0]
    fmt = _format(claim.formats[0])
    context = Context(fmt, _format(claim.to[0]) if claim.to else fmt, Rounding(claim.roundings[0]))
    samples = [(operands, OPERATIONS[claim.op](operands, context)) for operands in _operands(claim, fmt)]
    return max(functions, key=lambda function: _score(function, claim, context, samples))


def _format(description: dict[str, Any]) -> Format:
    kind = FloatFormat if "emax" in description else FixedFormat
    return kind(**{field.name: description[field.name] for field in fields(kind)})


def _operands(claim: Claim, fmt: Format) -> Iterator[list[Operand]]:
    """The cases of the trial. Ordinary numbers go first, since a crash on a special one ends it."""
    rng = Random(0)

    def operand(slot: str, text: str) -> Operand:
        if slot == "count":
            return rng.randint(1, 4)
        if slot == "text":
            return float(text).hex() if claim.op == "parse-hex" else text
        return OPERATIONS["parse"]([text], Context(fmt, fmt)).result

    for sample in range(_SAMPLES):
        texts = _ORDINARY if sample < _SAMPLES // 3 else _ORDINARY + _SPECIAL
        yield [operand(slot, rng.choice(texts)) for slot in claim.operands]


def _score(
    function: CFunction, claim: Claim, context: Context, samples: Sequence[tuple[list[Operand], Outcome]]
) -> int:
    """How right the function's answers are. They are tried in a fork, which contains a crash or a hang."""
    function.on_columns(0, 0, False, claim.roundings[0])  # compiles the loop, off the clock
    with mmap.mmap(-1, len(samples)) as right:
        if not (pid := os.fork()):
            try:
                signal.setitimer(signal.ITIMER_PROF, _PROCESSOR_SECONDS)
                signal.alarm(_WALL_SECONDS)
                for index, (operands, expected) in enumerate(samples):
                    result = function.on_case(*operands, rounding=claim.roundings[0])
                    right[index] = _closeness(claim, context, result, expected.result)
            finally:
                os._exit(0)
        os.waitpid(pid, 0)
        return sum(right[:])


def _closeness(claim: Claim, context: Context, result: Operand, expected: Operand) -> int:
    """2 for the right answer, and 1 for its neighbour, so that a function that misrounds is still known."""
    if isinstance(result, str) or isinstance(expected, str):
        with contextlib.suppress(OracleError):
            return 2 * (read_literal(str(result), 10) == read_literal(str(expected), 10))
        return 0
    if claim.result != "number":
        return 2 * (result == expected)
    if context.to.decode(expected).is_nan:
        return 2 * context.to.decode(result).is_nan
    return max(2 - abs(result - expected), 0)
