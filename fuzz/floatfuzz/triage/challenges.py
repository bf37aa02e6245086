"""Cases that put a thinly supported explanation to the test."""

from __future__ import annotations

from collections.abc import Sequence

from floatfuzz.checks import Check
from floatfuzz.columns import Column, taken, to_column, to_operands
from floatfuzz.judging.oracles import consult
from floatfuzz.triage.diagnosis import Evidence
from floatfuzz.triage.explanations import Explanation
from floatfuzz.triage.predictions import alike, predict
from floatfuzz.triage.shrinking import neighbours
from floatfuzz.triage.sorting import sort_mismatches
from floatoracle.operations import Operand

_WELL_SUPPORTED = 400  # cases
_STARTS = 12  # for each explanation


def challenges(check: Check, evidence: Evidence, explanations: Sequence[Explanation]) -> list[list[Column]]:
    """For each such explanation, cases a step from those that it explains, and that it gets wrong too.

    A step changes what the explanation says cannot matter: a sign, an exponent, a spelling, a far digit.
    """
    sorted_out, found = list(sort_mismatches(check, *evidence, explanations)), []
    for explanation in explanations:
        places = [at for trouble, each in sorted_out if trouble.cause == explanation.diagnosis for at in each]
        if len(places) >= _WELL_SUPPORTED:
            continue
        cases = list[tuple[Operand, ...]]()
        for place in sorted(places)[:_STARTS]:
            cases += neighbours(check, [to_operands(each[place : place + 1])[0] for each in evidence.columns])
        if cases:
            columns = list(map(to_column, check.operand_formats, zip(*cases, strict=True)))
            predicted, (right, _) = (
                predict(explanation, columns),
                consult(check.operation, check.context, columns),
            )
            found.append(taken(columns, predicted.is_definite & ~alike(check, predicted.results, right)))
    return found
