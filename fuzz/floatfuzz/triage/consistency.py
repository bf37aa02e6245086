"""A choice that the standard leaves open is still made once: a target that makes it both ways is wrong."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.judge.compare import allowed_contexts
from floatfuzz.judge.mismatch import kind_of
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.findings import Finding, Witness, finding_id, findings_of, symptom_under
from floatfuzz.triage.groups import with_groups
from floatfuzz.triage.tally import Bucket, Tally
from floatoracle.context import Outcome
from floatoracle.profiles import CHOICES, Choice

_MIXTURES = {
    "tininess": "detects tininess before rounding in some cases and after it in others",
    "integer_inexact": "raises inexact for some inexact conversions and not for others",
    "flush_when": "decides what to flush to zero by one rule in some cases and by another in others",
    "saturate": "saturates on some overflows and not on others",
    "saturate_infinity": "saturates some infinities and not others",
    "ties_away": "rounds some ties to the even code and others away from zero",
    "missing_negative": "gives NaN for some negative results and zero for others",
    "scale_rule": "chooses the scale by the rule {held} in some blocks, and by another rule in others",
    "least_scale": "clamps the scale of some tiny blocks as `least-scale: {held}` does, and others not",
}


class _Evidence(NamedTuple):
    check: Check
    mask: int  # which of the choice's values these cases fit
    bucket: Bucket


def all_findings(tallies: Sequence[tuple[Check, Tally]]) -> list[Finding]:
    """The findings of each check, and then the inconsistencies among them."""
    return with_groups([*findings_of(tallies), *inconsistencies_of(tallies)])


def inconsistencies_of(tallies: Sequence[tuple[Check, Tally]]) -> Iterator[Finding]:
    scopes: dict[tuple[Any, ...], list[_Evidence]] = defaultdict(list)
    for check, tally in tallies:
        for (setting, mask), bucket in sorted(tally.evidence.items()):
            scope = (check.target,) if CHOICES[setting].scope == "target" else check.key
            scopes[setting, *scope].append(_Evidence(check, mask, bucket))
    for scope, evidence in scopes.items():
        if finding := _conflict(CHOICES[scope[0]], evidence, finding_id(*scope)):
            yield finding


def _conflict(choice: Choice, evidence: list[_Evidence], identity: str) -> Finding | None:
    def dissent(index: int) -> list[_Evidence]:
        return [group for group in evidence if not group.mask >> index & 1]

    # The target is held to the value that the fewest checks, and then the fewest cases, speak against.
    held = min(range(len(choice.values)), key=lambda index: _weight(dissent(index)))
    if not dissent(held):
        return None
    first_check = dissent(held)[0].check
    wrong = min((one for one in dissent(held) if one.check == first_check), key=lambda one: one.bucket.rank)
    witness = min(
        (group for group in evidence if group.mask >> held & 1),
        key=lambda group: bool(group.mask & wrong.mask),
    )
    for group, fits in ((witness, True), (wrong, False)):
        if any(not symptom for _, symptom in _judged(group, choice, held)) != fits:
            raise InternalError(
                f"the reference does not confirm that {group.check} is inconsistent: {group.bucket.example}"
            )
    expected, symptom = _judged(wrong, choice, held)[0]
    count = sum(group.bucket.count_ for group in dissent(held))
    shown = Witness(witness.check, witness.bucket.example)
    return Finding(
        identity,
        wrong.check,
        kind_of(symptom),
        count,
        wrong.bucket.example,
        expected,
        _MIXTURES[choice.setting].format(held=choice.values[held]),
        shown,
        cause=BucketKey("inconsistent", choice.setting),
    )


def _weight(evidence: list[_Evidence]) -> tuple[int, int]:
    return len({group.check.key for group in evidence}), sum(group.bucket.count_ for group in evidence)


def _judged(evidence: _Evidence, choice: Choice, held: int) -> list[tuple[Outcome, int]]:
    """The example's right answer and symptom, under each reading that has the choice so settled."""
    check, case = evidence.check, evidence.bucket.example
    pinned = replace(check, context=check.context.settled(**{choice.setting: choice.values[held]}))
    outcomes = [check.operation(case.operands, reading) for reading in allowed_contexts(pinned)]
    return [(outcome, symptom_under(check, outcome, case)) for outcome in outcomes]
