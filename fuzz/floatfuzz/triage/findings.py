"""Findings: one for each cause in a check, confirmed by the reference before anyone hears of it."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from floatfuzz.core.check import Case, Check, DependsOn
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import NO_FLAGS, RAISED
from floatfuzz.judge.compare import allowed_contexts, symptom_of
from floatfuzz.judge.mismatch import NEEDLESS_ERROR, cause_of, kind_of
from floatfuzz.triage.bucket_key import EXPLAINED, FLAGS, VALUE, BucketKey
from floatfuzz.triage.describe_inputs import describe_region
from floatfuzz.triage.describe_ulp_error import BEYOND_BOUND, describe_inaccuracy
from floatfuzz.triage.merge_buckets import settled_causes
from floatfuzz.triage.tally import Bucket, Diagnostics, Tally, pooled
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
    depends_on: DependsOn | None = None
    is_known: bool | None = None  # None where no guard and no old version says
    note: str = ""  # of a new one: how its case got worse
    before: Case | None = None  # and the case's earlier answer, if that is known


def finding_id(*cause: object) -> str:
    """A finding's id: a hash of names alone, with no seed, no operand and no path."""
    return hashlib.sha256(repr(cause).encode()).hexdigest()[:8]


def id_of(check: Check, cause: BucketKey) -> str:
    return finding_id(*check.key, *cause)


def buckets_by_cause(tally: Tally) -> dict[BucketKey, list[BucketKey]]:
    """Each cause's buckets, the one with the best example first. The diagnostics help to join them."""
    diagnostics = tally.diagnostics or Diagnostics()
    found = {bucket_key: bucket.count_ for bucket_key, bucket in tally.buckets.items()}
    causes = settled_causes(dict(diagnostics.counts), diagnostics.cases, found, tally.cases)
    joined = defaultdict(list)
    for bucket_key in sorted(found, key=lambda key: (key.family == FLAGS, key)):
        joined[causes[bucket_key]].append(bucket_key)
    return joined


def findings_of(tallies: Sequence[tuple[Check, Tally]]) -> Iterator[Finding]:
    for check, tally in tallies:
        for cause, parts in buckets_by_cause(tally).items():
            yield finding_of(check, tally, cause, {part: tally.buckets[part] for part in parts})


def finding_of(check: Check, tally: Tally, cause: BucketKey, buckets: Mapping[BucketKey, Bucket]) -> Finding:
    """The finding for one cause. The first of its buckets gives the example."""
    parts = list(buckets)
    case = buckets[parts[0]].example
    expected, symptom = _confirmed(check, parts[0], case)
    values = [part for part in parts if part.family == VALUE]
    if cause == BEYOND_BOUND:
        diagnosis = describe_inaccuracy(check, case, expected, tally.errors)
    elif values:
        diagnosis = describe_region(check, values, [sampled for _, sampled in pooled(*buckets.values())])
        if flags := [part.flags for part in parts if part.family == FLAGS]:
            diagnosis += f"; elsewhere the value is right, but it {cause_of(flags[0])}"
    else:
        diagnosis = _diagnosis(cause, case, symptom)
    kind = kind_of(symptom) if case.result is not None else cause.family
    count = sum(bucket.count_ for bucket in buckets.values())
    return Finding(id_of(check, cause), check, kind, count, case, expected, diagnosis)


def symptom_under(check: Check, expected: Outcome, case: Case) -> int:
    if case.result is None:
        return symptom_of(check, expected, 0, RAISED)
    return symptom_of(check, expected, case.result, NO_FLAGS if case.flags is None else case.flags)


def _confirmed(check: Check, bucket_key: BucketKey, case: Case) -> tuple[Outcome, int]:
    """The reference's answer, and the symptom. Under no reading of the open choices may the case be right."""
    outcomes = [check.operation(case.operands, reading) for reading in allowed_contexts(check)]
    if case.result is None and bucket_key.flags != NEEDLESS_ERROR:
        return outcomes[0], 0
    symptoms = [symptom_under(check, outcome, case) for outcome in outcomes]
    if not all(symptoms) or (bucket_key.family == FLAGS and symptoms[0] != bucket_key.flags):
        raise InternalError(f"the reference does not confirm a mismatch in {check}: {case}")
    return outcomes[0], symptoms[0]


def _diagnosis(cause: BucketKey, case: Case, symptom: int) -> str:
    if case.error:
        return case.error + (
            ", though the operation signals nothing here" if symptom == NEEDLESS_ERROR else ""
        )
    return cause.cause if cause.family == EXPLAINED else cause_of(symptom)
