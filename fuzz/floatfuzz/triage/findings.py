"""Findings: one for each cause in a check, confirmed by the reference before anyone hears of it."""

from __future__ import annotations

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from floatfuzz.core.check import Case, Check, Dependence, DependsOn
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import NO_FLAGS, RAISED
from floatfuzz.judge.compare import allowed_contexts, symptom_of
from floatfuzz.judge.mismatch import NEEDLESS_ERROR, cause_of, kind_of
from floatfuzz.triage.blocks.causes import BLOCK_FAMILIES
from floatfuzz.triage.blocks.describe import describe_blocks, shown_answer
from floatfuzz.triage.bound_signatures import bound_signature
from floatfuzz.triage.bucket_key import (
    BEYOND_BOUND,
    EXPLAINED,
    FARTHER,
    FIRST_SPLIT,
    FLAGS,
    LONGER,
    OPEN_ENDS,
    QUANTUM,
    RIGHT_VALUE,
    SMALL,
    VALUE,
    WRONG_SUM,
    ZERO_SIGN,
    BucketKey,
)
from floatfuzz.triage.describe_ulp_error import describe_inaccuracy, where_in_a
from floatfuzz.triage.diagnosis import ONLY_WHEN, Diagnosis, diagnose_quantum, diagnose_values, examine
from floatfuzz.triage.merge_buckets import settled_causes
from floatfuzz.triage.reductions.describe import describe_wrong_sums
from floatfuzz.triage.tally import Bucket, Diagnostics, Tally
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
    dependence: Dependence | None = None
    is_known: bool | None = None  # None where no guard and no old version says
    note: str = ""  # of a new one: how its case got worse
    before: Case | None = None  # and the case's earlier answer, if that is known
    cause: BucketKey = BucketKey("")  # that its id is a hash of
    named: str = ""  # the part of the diagnosis that names a cause, if any does
    group: str | None = None

    @property
    def depends_on(self) -> DependsOn | None:
        return self.dependence.on if self.dependence else None


def finding_id(*cause: object) -> str:
    """A finding's id: a hash of names alone, with no seed, no operand and no path."""
    return hashlib.sha256(repr(cause).encode()).hexdigest()[:8]


def id_of(check: Check, cause: BucketKey) -> str:
    return finding_id(*check.key, *cause)


def causes_in(
    tally: Tally, rename: Callable[[BucketKey], BucketKey] = lambda key: key
) -> dict[BucketKey, BucketKey]:
    """The cause of each bucket of the search and of the diagnostic sample, once they are renamed."""
    diagnostics = tally.diagnostics or Diagnostics()
    diagnosed, found = Counter[BucketKey](), Counter[BucketKey]()
    for key, count in diagnostics.counts:
        diagnosed[rename(key)] += count
    for key, bucket in tally.buckets.items():
        found[rename(key)] += bucket.count_
    causes = settled_causes(diagnosed, diagnostics.cases, found, tally.cases)
    return {key: causes[rename(key)] for key in (*tally.buckets, *dict(diagnostics.counts))}


def version_1_causes(tally: Tally) -> dict[BucketKey, BucketKey]:
    """`causes_in`, as the files of version 1 know them: with no symptoms, splits, regions or rewrites."""
    models = (tally.diagnostics or Diagnostics()).fault_models
    later = {model.diagnosis for model in models if model.rewrite or model.region}

    def rename(key: BucketKey) -> BucketKey:
        if key.family == BEYOND_BOUND:
            return BucketKey(BEYOND_BOUND)
        is_later = key.family == EXPLAINED and key.cause in later
        if key.family == FLAGS or (is_later and key.size == RIGHT_VALUE):
            return BucketKey(FLAGS, flags=key.flags)
        if key.family == VALUE or is_later:
            return BucketKey(VALUE, "", key.traits % FIRST_SPLIT, key.size, key.flags)
        return key

    return causes_in(tally, rename)


def version_1_ids(check: Check, tally: Tally) -> dict[str, set[str]]:
    """For each finding, by its id: the ids of the findings of version 1 that its cases were in."""
    former = version_1_causes(tally)
    return {
        id_of(check, cause): {id_of(check, former[part]) for part in parts}
        for cause, parts in buckets_by_cause(tally).items()
    }


def buckets_by_cause(tally: Tally) -> dict[BucketKey, list[BucketKey]]:
    """Each cause's buckets, the one with the best example first. The worse causes come first."""
    if not tally.buckets:  # as in most of a large run's checks
        return {}
    causes, joined = causes_in(tally), defaultdict(list)
    for key in sorted(tally.buckets, key=_typicality):
        joined[causes[key]].append(key)
    return dict(sorted(joined.items(), key=lambda item: _mildness(item[1][0])))


def _typicality(key: BucketKey) -> tuple[object, ...]:
    """Least for the best example of a cause: a wrong value, in the most ordinary case, and the grossest."""
    is_reversed = key.family == FLAGS or (key.family == BEYOND_BOUND and (key.cause or key.traits))
    size = -key.size if is_reversed else key.size
    return key.family == FLAGS, key.family == BEYOND_BOUND, key.traits, size, key


def _mildness(key: BucketKey) -> tuple[object, ...]:
    """From the worst: no result, a wrong value by its size, the sign of a zero, flags, and spelling."""
    if key.family == BEYOND_BOUND:
        return SMALL, -key.size
    if key.cause in (LONGER, FARTHER, OPEN_ENDS) or key.family in (FLAGS, QUANTUM):
        return ZERO_SIGN + 1 + (key.family != FLAGS), 0
    return (key.size, key.traits) if key.family in (VALUE, EXPLAINED, WRONG_SUM) else (-1, 0)


def findings_of(tallies: Sequence[tuple[Check, Tally]]) -> Iterator[Finding]:
    for check, tally in tallies:
        for cause, parts in buckets_by_cause(tally).items():
            yield finding_of(check, tally, cause, {part: tally.buckets[part] for part in parts})


def finding_of(check: Check, tally: Tally, cause: BucketKey, buckets: Mapping[BucketKey, Bucket]) -> Finding:
    """The finding for one cause. The first of its buckets gives the example."""
    parts = list(buckets)
    case = buckets[parts[0]].example
    expected, symptom = _confirmed(check, parts[0], case)
    if parts[0].family in (VALUE, BEYOND_BOUND):
        diagnosis, named = _of_values(check, tally, cause, buckets, expected)
    elif cause.family == WRONG_SUM:
        diagnosis, named = describe_wrong_sums(check, tally, cause, buckets, expected), ""
    elif cause.family in BLOCK_FAMILIES:
        expected, symptom = shown_answer(check, tally, case)
        diagnosis, named = describe_blocks(check, tally, cause, buckets)
    elif parts[0].family == QUANTUM:
        diagnosis, named = diagnose_quantum(check, buckets), ""
    else:
        diagnosis = _diagnosis(cause, case, symptom)
        named = cause.cause.partition(ONLY_WHEN)[0] if cause.family == EXPLAINED else ""
    kind = kind_of(symptom) if case.result is not None else cause.family
    count = sum(bucket.count_ for bucket in buckets.values())
    return Finding(
        id_of(check, cause), check, kind, count, case, expected, diagnosis, cause=cause, named=named
    )


def _of_values(
    check: Check, tally: Tally, cause: BucketKey, buckets: Mapping[BucketKey, Bucket], expected: Outcome
) -> Diagnosis:
    if cause.family == BEYOND_BOUND:
        has_all = all(key in buckets for key in tally.buckets if key.family == BEYOND_BOUND)
        text = describe_inaccuracy(check, buckets, expected, tally.errors, has_all)
        named = bound_signature(examine(check, buckets)[0])
        return Diagnosis(f"{named}; {text}" if named else text, named)
    text, named = diagnose_values(check, buckets, tally.regional_models.get(cause))
    if check.max_ulps is not None:
        text += where_in_a(check, buckets, tally.errors)
    if flags := [key.flags for key in buckets if key.family == FLAGS]:
        text += f"; elsewhere the value is right, but it {cause_of(flags[0])}"
    return Diagnosis(text, named)


def symptom_under(check: Check, expected: Outcome, case: Case) -> int:
    if case.result is None:
        return symptom_of(check, expected, 0, RAISED)
    return symptom_of(
        check, expected, case.result, NO_FLAGS if case.flags is None else case.flags, case.operands
    )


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
