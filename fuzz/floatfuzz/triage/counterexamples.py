"""Cases that put a thinly supported explanation to the test."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from floatfuzz.core.batch import Column, select_rows, to_column, to_operands
from floatfuzz.core.check import Check
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.triage.bucketing import sort_mismatches
from floatfuzz.triage.fault_models import MOST_GUARD_BITS, FaultModel
from floatfuzz.triage.shrink import neighbours
from floatfuzz.triage.simulate import alike, predict
from floatoracle.literals import read_literal
from floatoracle.operations import Operand

_WELL_SUPPORTED = 400  # cases
_STARTS, _RESPELLED = 12, 2  # for each explanation


def challenges(evidence: JudgedBatch, fault_models: Sequence[FaultModel]) -> list[list[Column]]:
    """For each such explanation, cases a step from those that it explains, and that it gets wrong too.

    A step changes what the explanation says cannot matter: a sign, an exponent, a spelling, a far digit.
    """
    check, buckets, found = evidence.check, list(sort_mismatches(evidence, fault_models)), []
    for fault_model in fault_models:
        explained = [at for key, indices in buckets if key.cause == fault_model.diagnosis for at in indices]
        if len(explained) >= _WELL_SUPPORTED:
            continue
        rows = select_rows(evidence.columns, np.array(sorted(explained)[:_STARTS], np.intp))
        starts = list(zip(*map(to_operands, rows), strict=True))
        stepped = [case for start in starts for case in neighbours(check, start)]
        for cases in filter(None, (stepped, list(_respelled(check, starts[:_RESPELLED])))):
            columns = list(map(to_column, check.operand_formats, zip(*cases, strict=True)))
            predicted = predict(fault_model, columns)
            right, _ = evaluate_batch(check.operation, check.context, columns)
            found.append(
                select_rows(columns, predicted.is_definite & ~alike(check, predicted.results, right))
            )
    return found


def _respelled(check: Check, starts: Sequence[tuple[Operand, ...]]) -> Iterator[tuple[Operand, ...]]:
    """Hex text with its deciding bit at each position, and its digits lined up in each of the four ways.

    A reader that keeps so many digits keeps up to three bits more of one spelling than of another, and
    would otherwise pass for one that keeps so many bits.
    """
    if check.operation.text_base != 16:
        return
    head = check.context.to.precision + 1
    literals = [read_literal(str(text), 16) for (text,) in starts]
    for tail in range(1, MOST_GUARD_BITS + 4):
        for _, negative, digits, exponent in literals:
            if (spare := (whole := int(digits or "0", 16)).bit_length() - head) > 0:
                for shift in range(4):
                    moved = (whole >> spare << tail | 1) << shift
                    yield (f"{'-' * negative}0x{moved:x}p{exponent + spare - tail - shift}",)
