"""The findings among a reduction's wrong results that no fault model explains, and their descriptions."""

from __future__ import annotations

from collections.abc import Mapping

from floatfuzz.core.check import Check
from floatfuzz.triage.bucket_key import WRONG_SUM, BucketKey
from floatfuzz.triage.quantities import Extent, joined
from floatfuzz.triage.tally import Bucket, Tally
from floatoracle.context import Outcome
from floatoracle.reductions import accumulation_of

# What is out of the ordinary in a case. A bucket's `traits` are an index in this.
TERM_KINDS = (
    "",
    "an operand is a NaN",
    "an operand is infinite",
    "the result or the right one is not finite",
    "an operand or the result is subnormal",
)
ORDINARY, WITH_NAN, _, _, WITH_SUBNORMAL = range(len(TERM_KINDS))
LENGTH, LANES = "the length", (2, 4, 8, 16, 32)
_TELLING_CASES = 24  # fewer may have their lengths in common by chance
_SUBNORMAL_EXCESS = 4  # most vectors of an 8-bit format have a subnormal
_LONG = 8  # a shorter least length may only be what the fault needs to show


def remainder_by(lanes: int) -> str:
    return f"the length mod {lanes}"


def wrong_sum_causes(counts: Mapping[BucketKey, int]) -> dict[BucketKey, BucketKey]:
    """A fault in the ordinary path shows with any kind of term. One that is commoner there is another."""
    ordinary = BucketKey(WRONG_SUM)
    causes = {}
    for key in (key for key in counts if key.family == WRONG_SUM):
        excess = _SUBNORMAL_EXCESS if key.traits == WITH_SUBNORMAL else 1
        causes[key] = ordinary if counts[key] <= excess * counts.get(ordinary, 0) else key
    return causes


def describe_wrong_sums(
    check: Check, tally: Tally, cause: BucketKey, buckets: Mapping[BucketKey, Bucket], expected: Outcome
) -> str:
    """`expected` is for the finding's example."""
    accumulation = accumulation_of(check.context)
    if accumulation.modes:
        text = f"differs from the unit {accumulation}"
    elif not accumulation.format:
        text = "is not the exact sum, rounded once"
    elif expected.between:
        text = f"is further from the exact sum than any order of additions in {accumulation} can be"
    else:
        text = f"is wrong where every order of additions in {accumulation} gives one result"
    if cause.traits:
        text += f", only when {TERM_KINDS[cause.traits]}"
    count = sum(bucket.count_ for bucket in buckets.values())
    extents = [bucket.extent for key, bucket in buckets.items() if key.family == WRONG_SUM]
    is_telling = count >= _TELLING_CASES and tally.diagnostics  # a file's cases may all have one length
    if is_telling and (shared := _shared_lengths(check, joined(extents))):
        text += f"; in all {count:,} failing cases, the length {' and '.join(shared)}"
    return text


def _shared_lengths(check: Check, extent: Extent) -> list[str]:
    """What the failing cases' lengths have in common, and the check's others do not."""
    tried = check.lengths or range(1, 2 * LANES[-1])
    shortest, longest = extent[LENGTH]
    if shortest == longest:
        return [f"is {shortest:,}"] if len(tried) > 1 else []
    shared = [f"is at least {shortest:,}"] if shortest > max(tried[0], _LONG) else []
    for lanes in reversed(LANES):
        low, high = extent[remainder_by(lanes)]
        if low == high and any(length % lanes != low for length in tried):
            return [
                *shared,
                f"is {low} more than a multiple of {lanes}" if low else f"is a multiple of {lanes}",
            ]
    for lanes in LANES[:-2]:
        if extent[remainder_by(lanes)][0] and any(length % lanes == 0 for length in tried):
            return [*shared, f"is not a multiple of {lanes}"]
    return shared
