"""The diagnosis of a finding of wrong values that no fault model predicts in the whole check."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.triage.bound_signatures import bound_signature
from floatfuzz.triage.bucket_key import FIRST_SPLIT, FLAGS, BucketKey
from floatfuzz.triage.describe_inputs import WRONG, Region, describe_offsets, describe_values, region_of
from floatfuzz.triage.edge_signatures import edge_signature
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.quantities import joined
from floatfuzz.triage.signatures import Examined, lost_bits, sure_signature
from floatfuzz.triage.simulate import reproduces
from floatfuzz.triage.tally import Bucket, pooled

ONLY_WHEN = ", only when "


class Diagnosis(NamedTuple):
    text: str
    cause: str = ""  # the part of the text that names a cause, if any does


def examine(check: Check, buckets: Mapping[BucketKey, Bucket]) -> tuple[Examined, Region]:
    """A finding's wrong values: a fair sample with each bucket's example, and the region of them all."""
    values = {key: bucket for key, bucket in buckets.items() if key.family != FLAGS}
    cases = [bucket.example for bucket in values.values()] + [case for _, case in pooled(*values.values())]
    distinct = {case.operands: case for case in reversed(cases) if case.result is not None}
    extent = joined(bucket.extent for bucket in values.values())
    examined = Examined(check, list(values), [*reversed(distinct.values())], extent)
    return examined, region_of(check, extent, len(distinct))


def diagnose_values(check: Check, buckets: Mapping[BucketKey, Bucket], model: FaultModel | None) -> Diagnosis:
    """The first bucket's example is the case shown. `model` was fitted within the finding's region."""
    examined, region = examine(check, buckets)
    if model and reproduces(check, model, examined.cases):
        return Diagnosis(model.diagnosis + _only_when([*region.classes, *region.patterns]), model.diagnosis)
    cause = (
        sure_signature(examined)
        or lost_bits(examined)
        or edge_signature(examined)
        or bound_signature(examined)
    )
    text = (cause or describe_values(examined.parts)) + _only_when(region.classes)
    boundary = "" if cause and " tie" in cause else describe_offsets(examined.offsets)
    if shared := [*region.patterns, *filter(None, [boundary])]:
        text += f"; in all {len(examined.cases)} failing cases examined, {' and '.join(shared)}"
    elif text == WRONG and not next(iter(buckets)).traits % FIRST_SPLIT:
        text = "wrong on ordinary operands"
    return Diagnosis(text, cause)


def diagnose_quantum(check: Check, buckets: Mapping[BucketKey, Bucket]) -> str:
    conditions = examine(check, buckets)[1].classes
    advice = "; a library that keeps no cohorts needs the profile setting cohorts: false"
    return "gives the right value with another exponent than the preferred one" + (
        _only_when(conditions) or advice
    )


def _only_when(conditions: list[str]) -> str:
    return ONLY_WHEN + " and ".join(conditions) if conditions else ""
