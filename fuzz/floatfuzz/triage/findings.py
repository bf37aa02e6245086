"""Findings: one for each kind of trouble in a check, confirmed by the reference before anyone hears of it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from floatfuzz.checks import Case, Check
from floatfuzz.errors import InternalError
from floatfuzz.host.layout import NO_FLAGS, RAISED
from floatfuzz.judging.symptoms import NEEDLESS_ERROR
from floatfuzz.judging.verdict import error_in_ulps, readings_of, symptom_of
from floatfuzz.search.tally import Group, Tally, Trouble
from floatoracle.codec import decode
from floatoracle.context import Outcome


class Witness(NamedTuple):
    """A case that is right in itself, and that the finding's case contradicts."""

    check: Check
    case: Case


class Finding(NamedTuple):
    id: str
    check: Check
    kind: str
    count_: int
    case: Case
    expected: Outcome
    diagnosis: str
    witness: Witness | None = None


def finding_id(*cause: object) -> str:
    """Made of names alone: no seed, no operand and no path."""
    return hashlib.sha256(repr(cause).encode()).hexdigest()[:8]


def findings_of(tallies: Sequence[tuple[Check, Tally]]) -> Iterator[Finding]:
    for check, tally in tallies:
        for trouble, group in sorted(tally.troubles.items()):
            expected = _confirmed(check, trouble, group.example)
            identity = finding_id(*check.key, trouble.kind, trouble.cause)
            diagnosis = _diagnosis(check, trouble, group, expected)
            yield Finding(identity, check, trouble.kind, group.count_, group.example, expected, diagnosis)


def symptom_under(check: Check, expected: Outcome, case: Case) -> int:
    if case.result is None:
        return symptom_of(check, expected, 0, RAISED)
    return symptom_of(check, expected, case.result, NO_FLAGS if case.flags is None else case.flags)


def _confirmed(check: Check, trouble: Trouble, case: Case) -> Outcome:
    """The reference's answer. Under no reading of the open choices may it agree with the target's."""
    outcomes = [check.operation(case.operands, reading) for reading in readings_of(check)]
    symptoms = [symptom_under(check, outcome, case) for outcome in outcomes]
    if trouble.symptom and (symptoms[0] != trouble.symptom or not all(symptoms)):
        raise InternalError(f"the reference does not confirm a {trouble.kind} case of {check}: {case}")
    return outcomes[0]


def _diagnosis(check: Check, trouble: Trouble, group: Group, expected: Outcome) -> str:
    case, fmt = group.example, check.result_format
    if case.error:
        return case.error + (
            ", though the operation signals nothing here" if trouble.symptom == NEEDLESS_ERROR else ""
        )
    if trouble.kind == "inaccurate" and fmt and expected.exact:
        error = min(error_in_ulps(fmt, expected.exact, decode(fmt, int(case.result or 0))), 1e300)
        return f"{float(error):.4g} ulps from the exact value; the bound is {check.max_ulps:g}"
    return trouble.cause
