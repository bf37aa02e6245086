"""A check's errors, as a report gives them. The reference confirms the largest before anyone hears of it."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Literal

from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.judge.compare import compare_case
from floatfuzz.judge.ulp.stats import CORRECT, FAITHFUL, UlpStats
from floatoracle.literals import write_hex
from floatoracle.operations import Operand

Verdict = Literal["correctly-rounded", "faithful", "within-bound", "beyond-bound", "measured"]
_DIGITS = 6
_AGREEMENT = 2.0**-13  # in ulps, or for a large error in parts of it


def held_to(check: Check) -> str:
    in_ulps = _held_to_in_ulps(check)
    return f"{in_ulps} or {check.max_abs!r} absolute" if check.max_abs else in_ulps


def _held_to_in_ulps(check: Check) -> str:
    if not check.max_ulps:
        return "correct rounding"
    if check.max_ulps == math.inf:
        return "no bound"
    return "faithful rounding" if check.faithful else f"{check.max_ulps:g} ulp"


def verdict_of(check: Check, errors: UlpStats, inaccurate: bool) -> Verdict:
    """The best that can be said of the results that were measured."""
    if inaccurate or (check.max_ulps is None and errors.grade != CORRECT):
        return "beyond-bound"
    if errors.grade <= FAITHFUL:
        return "correctly-rounded" if errors.grade == CORRECT else "faithful"
    return "measured" if check.max_ulps == math.inf else "within-bound"


def largest_error(check: Check, errors: UlpStats) -> tuple[float, tuple[Operand, ...], int]:
    """The largest error in ulps, with its operands and result."""
    bin_index = errors.worst_first()[0]
    (operands, result), size = errors.case_in(bin_index), float(errors.sizes[bin_index])
    _, ulp_error = compare_case(check, check.operation(operands, check.context), result, NO_FLAGS, operands)
    if not ulp_error or not math.isclose(ulp_error.ulps, size, rel_tol=_AGREEMENT, abs_tol=_AGREEMENT):
        raise InternalError(
            f"the reference does not confirm an error of {size} ulps in {check}: {operands} gives {result:#x}"
        )
    return rounded_up(ulp_error.ulps), operands, result


def rounded_up(error: float | Fraction) -> float:
    """The error to a few digits, and never below the truth, so that it can serve as the next run's bound."""
    shown = float(f"{float(error):.{_DIGITS}g}")
    if shown >= error:
        return shown
    return float(f"{shown + 10.0 ** (math.floor(math.log10(shown)) + 1 - _DIGITS):.{_DIGITS}g}")


def points_of(check: Check, errors: UlpStats) -> list[tuple[str, float]]:
    """Each bin's worst operand and its error, in the order of the first operand. Text has none."""
    if not (fmt := check.operand_formats[0]):
        return []
    return [
        (
            write_hex(
                fmt.decode(int(errors.case_in(bin_index)[0][0])), 24 if fmt.precision > 64 else None
            ).replace("...", ""),
            float(f"{errors.sizes[bin_index]:.4g}"),
        )
        for bin_index in sorted(errors.worst_first())
    ]
