"""Joining a check's buckets into causes, one for each finding.

An explanation is one cause wherever it shows. For the rest there is only where the target fails and by how
much, and the rule is that a fault in the ordinary path shows at the edges too, while a fault at an edge shows
only there. So bucket at an edge joins bucket of the same size in ordinary cases, unless it is far more
common. Bucket with special operands stands alone, and so does a flag, unless it goes with wrong values.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from floatfuzz.judge.mismatch import KIND_MASK, MISSING_SHIFT, SPURIOUS_SHIFT, WRONG_FLAGS, cause_of
from floatfuzz.triage.bucket_key import (
    EXPLAINED,
    FAR,
    FLAGS,
    HUGE,
    NEAR,
    SMALL,
    SPECIAL,
    TINY,
    TWO,
    VALUE,
    ZERO_OPERAND,
    ZERO_SIGN,
    BucketKey,
)
from floatoracle.flags import INEXACT

Counts = Mapping[BucketKey, int]

# How many times as common as in ordinary cases one fault can be at each edge.
_EDGE_EXCESS = {TINY: 30, HUGE: 4, TINY | HUGE: 30}
_BROKEN_SHARE = 0.1  # of all cases grossly wrong though ordinary: then the special ones have the same cause
_NARROW_SHARE = 0.1  # of all cases: a flag that is wrong more often is wrong by itself
_COMPARABLE = 8  # counts within this factor of each other can be two faces of one fault
_SETTLED = 8  # with this many of its cases, the diagnostic sample alone says where a bucket belongs
_ONLY_INEXACT = (WRONG_FLAGS | INEXACT << MISSING_SHIFT, WRONG_FLAGS | INEXACT << SPURIOUS_SHIFT)


def settled_causes(
    diagnosed: Counts, diagnostics_cases: int, found: Counts, cases: int
) -> dict[BucketKey, BucketKey]:
    """`causes_of`, resting as far as it can on the diagnostic sample, which is the same in every run."""
    pooled = causes_of(Counter(diagnosed) + Counter(found), diagnostics_cases + cases)
    fixed, weights = causes_of(diagnosed, diagnostics_cases), Counter[BucketKey]()
    for bucket_key, cause in fixed.items():
        weights[cause] += diagnosed[bucket_key]
    fixed = {bucket_key: cause for bucket_key, cause in fixed.items() if weights[cause] >= _SETTLED}
    # What the diagnostic sample saw too little of follows the commonest bucket that it is joined to.
    leaders = {
        pooled[bucket_key]: fixed[bucket_key] for bucket_key in sorted(fixed, key=diagnosed.__getitem__)
    }
    return {bucket_key: leaders.get(cause, cause) for bucket_key, cause in pooled.items()} | fixed


def causes_of(counts: Counts, cases: int) -> dict[BucketKey, BucketKey]:
    """For each bucket, the one that stands for its cause and gives the finding its id."""
    values = Counter[tuple[int, int]]()
    for bucket_key, count in counts.items():
        if bucket_key.family == VALUE:
            values[bucket_key.traits, bucket_key.size] += count
    flags = [bucket_key.flags for bucket_key in counts if bucket_key.family == FLAGS]
    causes, by_flags = {}, dict[int, list[BucketKey]]()
    for bucket_key in sorted(counts):
        if bucket_key.family == VALUE:
            causes[bucket_key] = BucketKey(
                VALUE, "", *_value_cause(bucket_key.traits, bucket_key.size, values, cases)
            )
        elif bucket_key.family == FLAGS:
            by_flags.setdefault(_least_part(bucket_key.flags, flags), []).append(bucket_key)
        else:
            causes[bucket_key] = BucketKey(bucket_key.family, bucket_key.cause)
    for symptom, parts in by_flags.items():
        cause = _behind_flags(symptom, sum(counts[part] for part in parts), counts, causes, cases)
        causes |= dict.fromkeys(parts, cause or BucketKey(FLAGS, cause_of(symptom)))
    return causes


def _least_part(mask: int, present: list[int]) -> int:
    """Of the masks that are wholly within this one, the one with the fewest bits."""
    return min(
        (other for other in present if not other & ~mask),
        key=lambda other: ((other & ~KIND_MASK).bit_count(), other),
    )


def _behind_flags(
    symptom: int, count: int, counts: Counts, causes: Mapping[BucketKey, BucketKey], cases: int
) -> BucketKey | None:
    """The cause of wrong values that accounts for these wrong flags on right values too, if there is one."""
    totals, together, ordinary = Counter[BucketKey](), Counter[BucketKey](), set()
    for bucket_key, cause in causes.items():
        if bucket_key.family in (VALUE, EXPLAINED):
            totals[cause] += counts[bucket_key]
            together[cause] += counts[bucket_key] * (not symptom & ~bucket_key.flags)
            ordinary |= set() if bucket_key.traits else {cause}
    narrow = count < _NARROW_SHARE * cases
    for cause, both in together.most_common():
        # A flag that is always wrong is wrong beside any other fault as well, so it has to be narrow.
        if 2 * both >= totals[cause] and count <= both * (_COMPARABLE if narrow else cause not in ordinary):
            return cause
    if not narrow or symptom not in _ONLY_INEXACT:
        return None
    # A lost bit misrounds beside a midpoint, and about as often spoils the inexact flag beside a number.
    misrounding = BucketKey(VALUE, "", 0, NEAR)
    fewer, more = sorted((count, totals[misrounding]))
    return misrounding if more <= _COMPARABLE * fewer else None


def _size_causes(ordinary: Mapping[int, int]) -> dict[int, int]:
    """Which sizes of error in ordinary cases are the least ones' cause, and which the gross ones'."""
    far, small, two, near = (ordinary[size] for size in (FAR, SMALL, TWO, NEAR))
    if (
        far > small
    ):  # a gross fault is sometimes nearly right, but not far more often by one step than by a few
        return {FAR: FAR, SMALL: FAR, TWO: FAR, NEAR: FAR if near <= 2 * (two + small) else NEAR}
    # An inaccurate result tails off without a gap.
    tail = NEAR if two and near else FAR
    return {FAR: tail if small else FAR, SMALL: tail, TWO: NEAR if near else FAR, NEAR: NEAR}


def _value_cause(
    traits: int, size: int, values: Mapping[tuple[int, int], int], cases: int
) -> tuple[int, int]:
    ordinary = {each: values.get((0, each), 0) for each in (FAR, SMALL, TWO, NEAR)}
    own = _size_causes(ordinary)
    if not traits and size != ZERO_SIGN:
        return 0, own[size]
    if ordinary[FAR] > _BROKEN_SHARE * cases and (traits & SPECIAL or size != NEAR or not ordinary[NEAR]):
        return 0, own[FAR]
    if size == ZERO_SIGN:
        return 0, ZERO_SIGN
    if traits & SPECIAL:
        present = [other & SPECIAL for other, each in values if other & SPECIAL and each != ZERO_SIGN]
        least = min(
            (other for other in present if not other & ~traits), key=lambda other: (other.bit_count(), other)
        )
        # An exact zero operand takes the ordinary path in many targets, and then fails as often as the rest.
        with_zero = sum(
            count for (other, each), count in values.items() if (other & SPECIAL, each) == (least, size)
        )
        if least == ZERO_OPERAND and ordinary[size] > max(_BROKEN_SHARE * cases, with_zero):
            return 0, own[size]
        # What goes wrong with a zero or an infinity only beside a subnormal is about the subnormal.
        if any(other & SPECIAL == least and not other & TINY for other, each in values if each != ZERO_SIGN):
            return least, FAR
        traits = TINY
    # At an edge the steps are coarse, so a gross fault can be a near miss there.
    alike = [each for each in (size, TWO, SMALL, FAR) if each <= size and ordinary[each]]
    alike += [NEAR] * bool(size in (TWO, SMALL) and ordinary[NEAR] and (traits, FAR) not in values)
    here = sum(
        count for (other, each), count in values.items() if other == traits and (each == FAR) == (size == FAR)
    )
    if alike:
        cause = own[alike[0]]
        if here <= _EDGE_EXCESS[traits] * sum(
            count for each, count in ordinary.items() if own[each] == cause
        ):
            return 0, cause
    return TINY if traits & TINY else HUGE, FAR
