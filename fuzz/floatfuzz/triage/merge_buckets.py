"""Joining a check's buckets into causes, one for each finding.

A fault model is one cause wherever it shows, and so is a split. The rest go by their symptom, and then by
where the target fails and by how much. A fault in the ordinary path shows at the edges too, while a fault at
an edge shows only there. So a bucket at an edge joins one of the same size in ordinary cases, unless it is
far more common. A bucket with special operands stands alone, and so does a flag, unless it goes with wrong
values.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import pairwise

from floatfuzz.judge.mismatch import KIND_MASK, MISSING_SHIFT, WRONG_FLAGS, cause_of
from floatfuzz.triage.blocks.causes import block_causes
from floatfuzz.triage.bucket_key import (
    BEYOND_BOUND,
    EXPLAINED,
    FAR,
    FIRST_SPLIT,
    FLAGS,
    HUGE,
    IN_ORDINARY_CASES,
    INFINITY,
    NAN,
    NEAR,
    OTHER_ZERO,
    SIGN,
    SMALL,
    SPECIAL,
    TINY,
    TWO,
    VALUE,
    ZERO,
    ZERO_OPERAND,
    ZERO_SIGN,
    BucketKey,
)
from floatfuzz.triage.merge_symptoms import BROKEN_SHARE, HOPELESS_SHARE, symptom_causes
from floatfuzz.triage.ratchet.regions import exponent_of
from floatfuzz.triage.reductions.describe import wrong_sum_causes
from floatoracle.flags import INEXACT

Counts = Mapping[BucketKey, int]
ValueCounts = Mapping[tuple[int, int], int]  # of wrong values, by traits and size

# These thresholds decide only how findings read, never whether a run passes. `benchmarks/planted.py` and
# the tests of grouping show what a change to one does.
# How many times as common one bug can be at an edge as in ordinary cases. The generators aim at every
# subnormal precision, so one rounding bug shows far more often there; overflow has only one threshold.
_EDGE_EXCESS = {TINY: 30, HUGE: 4, TINY | HUGE: 30}
# A flag that is wrong on more than this share of all cases has a bug of its own, whatever else is wrong.
_NARROW_SHARE = 0.1
_COMPARABLE = 8  # two counts within this factor of each other can be two effects of one bug
# With this many of its cases, the diagnostic sample alone says where a bucket belongs, so that the id is the
# same under any seed. Fewer are too noisy to compare with the thresholds above.
_SETTLED = 8
# Errors beyond a bound have another cause if so many of them are 2^this times as large as the rest.
_LEAST_RUN, _SIZE_GAP = 3, 2
_STEP = 8  # or where the count changes by this factor from one size to the next
_LOST_INEXACT = WRONG_FLAGS | INEXACT << MISSING_SHIFT


def settled_causes(
    diagnosed: Counts, diagnosed_cases: int, found: Counts, cases: int
) -> dict[BucketKey, BucketKey]:
    """`causes_of`, resting as far as it can on the diagnostic sample, which is the same in every run."""
    pooled = causes_of(Counter(diagnosed) + Counter(found), diagnosed_cases + cases)
    fixed, weights = causes_of(diagnosed, diagnosed_cases), Counter[BucketKey]()
    for key, cause in fixed.items():
        weights[cause] += diagnosed[key]
    fixed = {key: cause for key, cause in fixed.items() if weights[cause] >= _SETTLED}
    # What the diagnostic sample saw too little of follows the commonest bucket that it is joined to.
    leaders = {pooled[key]: fixed[key] for key in sorted(fixed, key=diagnosed.__getitem__)}
    return {key: leaders.get(cause, cause) for key, cause in pooled.items()} | fixed


def causes_of(counts: Counts, cases: int) -> dict[BucketKey, BucketKey]:
    """For each bucket, the one that stands for its cause and gives the finding its id."""
    symptoms, values = symptom_causes(counts, cases), defaultdict[str, Counter[tuple[int, int]]](Counter)
    for key, count in counts.items():
        if key.family == VALUE and key.traits < FIRST_SPLIT:
            values[symptoms[key]][_traits(key), FAR if symptoms[key] else key.size] += count
    beyond_bound = _clusters(
        {
            key: counts[key]
            for key in counts
            if key.family == BEYOND_BOUND and not (symptoms[key] or key.traits)
        }
    )
    flags = [key.flags for key in counts if key.family == FLAGS]
    is_hopeless = values[""][0, FAR] > HOPELESS_SHARE * cases  # then it fails in any region by accident
    causes, by_flags = {}, dict[int, list[BucketKey]]()
    for key in sorted(counts):
        if key in beyond_bound:
            causes[key] = beyond_bound[key]
        elif key.family == BEYOND_BOUND and key.traits:  # a split
            causes[key] = BucketKey(BEYOND_BOUND, traits=key.traits)
        elif key.family == BEYOND_BOUND:  # an early overflow is gross wherever it is far from the true one
            causes[key] = _symptom_cause(key, symptoms[key], values[symptoms[key]], cases)
        elif key.family == VALUE and key.traits >= FIRST_SPLIT and is_hopeless:
            causes[key] = BucketKey(VALUE, "", *_value_cause(0, FAR, values[""], cases))
        elif key.family == VALUE and key.traits >= FIRST_SPLIT:
            causes[key] = BucketKey(
                VALUE, "", key.traits - key.traits % FIRST_SPLIT, NEAR * (key.size == NEAR)
            )
        elif key.family == VALUE and symptoms[key]:
            causes[key] = _symptom_cause(key, symptoms[key], values[symptoms[key]], cases)
        elif key.family == VALUE:
            causes[key] = BucketKey(VALUE, "", *_value_cause(_traits(key), key.size, values[""], cases))
        elif key.family == FLAGS:
            by_flags.setdefault(_least_part(key.flags, flags), []).append(key)
        else:
            causes[key] = BucketKey(key.family, key.cause)
    for symptom, parts in by_flags.items():
        cause = _behind_flags(symptom, sum(counts[part] for part in parts), counts, causes, cases)
        behind = [key for key in causes if causes[key] == cause and key.family != FLAGS]
        is_at_an_edge = all(key.traits % FIRST_SPLIT for key in behind)
        for part in parts:  # a fault at an edge spoils no flag in an ordinary case
            is_apart = is_at_an_edge and part.size == IN_ORDINARY_CASES
            causes[part] = cause if cause and not is_apart else BucketKey(FLAGS, cause_of(symptom))
    return causes | block_causes(counts) | wrong_sum_causes(counts)


def _traits(key: BucketKey) -> int:
    """Infinity for the largest number is an error at overflow, though the right result does not overflow."""
    return key.traits | HUGE if (key.cause, key.size) == (INFINITY, NEAR) else key.traits


def _symptom_cause(key: BucketKey, symptom: str, values: ValueCounts, cases: int) -> BucketKey:
    """The cause of wrong values whose symptom stands alone. The common symptoms go by region too."""
    if symptom == OTHER_ZERO:
        return BucketKey(VALUE, "", 0, ZERO_SIGN)
    if symptom not in (NAN, INFINITY, ZERO, SIGN) or not values:
        return BucketKey(VALUE, symptom)
    traits = min(values)[0] if key.family == BEYOND_BOUND else _traits(key)
    return BucketKey(VALUE, symptom, *_value_cause(traits, FAR, values, cases))


def _clusters(counts: Counts) -> dict[BucketKey, BucketKey]:
    """The causes of errors beyond a bound: each is a run of sizes with no wide gap and no sharp step."""
    by_size, run_of, start = Counter[int](), dict[int, int](), 0
    for key, count in counts.items():
        by_size[key.size] += count
    for below, size in pairwise([0, *sorted(by_size)]):
        run_of[size] = start = size if not below or _starts_run(by_size, below, size) else start
    totals = Counter[int]()
    for size, count in sorted(by_size.items()):
        totals[run_of[size]] += count
    commonest = max(totals, key=totals.__getitem__, default=0)
    return {
        key: BucketKey(BEYOND_BOUND, size=run_of[key.size] * (run_of[key.size] != commonest))
        for key in counts
    }


def _starts_run(by_size: Mapping[int, int], below: int, size: int) -> bool:
    """`below` is the next smaller size that occurs."""
    beyond = [count for other, count in by_size.items() if other >= size]
    is_dense = max(by_size[below], by_size[size]) >= _STEP  # a sparse tail has gaps by chance
    if exponent_of(size - 1) - exponent_of(below) >= _SIZE_GAP and sum(beyond) >= _LEAST_RUN and is_dense:
        return True
    is_fine = exponent_of(size) == exponent_of(size - 1) + 1  # a coarser size holds more by its width alone
    is_whole = below > min(by_size)  # the bound cuts off most of the least size
    rises = is_fine and is_whole and by_size[size] >= _STEP * max(by_size[below], 2)
    falls_to_a_tail = by_size[below] >= _STEP * by_size[size] and len(beyond) > _LEAST_RUN
    return rises or (falls_to_a_tail and sum(beyond) >= 2 * _STEP)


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
    for key, cause in causes.items():
        if key.family in (VALUE, EXPLAINED):
            totals[cause] += counts[key]
            together[cause] += counts[key] * (not symptom & ~key.flags)
            ordinary |= set() if key.traits % FIRST_SPLIT else {cause}
    narrow = count < _NARROW_SHARE * cases
    for cause, both in together.most_common():
        # A flag that is always wrong is wrong beside any other fault as well, so it has to be narrow.
        if 2 * both >= totals[cause] and count <= both * (_COMPARABLE if narrow else cause not in ordinary):
            return cause
    if not narrow or symptom != _LOST_INEXACT:
        return None
    # A lost bit misrounds beside a midpoint, and about as often loses the inexact flag beside a number.
    misrounding = BucketKey(VALUE, "", 0, NEAR)
    fewer, more = sorted((count, totals[misrounding]))
    return misrounding if more <= _COMPARABLE * fewer else None


def _size_causes(ordinary: Mapping[int, int]) -> dict[int, int]:
    """Which sizes of error in ordinary cases are the least ones' cause, and which the gross ones'."""
    far, small, two, near = (ordinary[size] for size in (FAR, SMALL, TWO, NEAR))
    # A gross bug is sometimes nearly right, but not far more often by one ulp than by a few.
    if far > small:
        return {FAR: FAR, SMALL: FAR, TWO: FAR, NEAR: FAR if near <= 2 * (two + small) else NEAR}
    # An inaccurate result tails off without a gap.
    tail = NEAR if two and near else FAR
    return {FAR: tail if small else FAR, SMALL: tail, TWO: NEAR if near else FAR, NEAR: NEAR}


def _value_cause(traits: int, size: int, values: ValueCounts, cases: int) -> tuple[int, int]:
    """The traits and size of the bucket that stands for the cause of these wrong values."""
    ordinary = {each: values.get((0, each), 0) for each in (FAR, SMALL, TWO, NEAR)}
    size_causes = _size_causes(ordinary)
    if not traits and size != ZERO_SIGN:
        return 0, size_causes[size]
    # In a broken target everything has one cause, but for misroundings that ordinary cases show too.
    # At overflow a wrapped result is nearly right by accident.
    is_own_misrounding = size == NEAR and ordinary[NEAR] and not traits & (SPECIAL | HUGE)
    if ordinary[FAR] > BROKEN_SHARE * cases and not is_own_misrounding:
        return 0, size_causes[FAR]
    if size == ZERO_SIGN:
        return 0, ZERO_SIGN
    if not traits & SPECIAL:
        return _edge_cause(traits, size, values, ordinary)

    # Special operands have code of their own. Of several at once, the fewest that fail alone are the cause.
    wrong = [other for other, other_size in values if other_size != ZERO_SIGN]
    subsets = (other & SPECIAL for other in wrong if other & SPECIAL and not (other & SPECIAL) & ~traits)
    least = min(subsets, key=lambda other: (other.bit_count(), other))
    # An exact zero operand takes the ordinary path in many targets, and then fails as often as the rest.
    alike = sum(count for (other, each), count in values.items() if (other & SPECIAL, each) == (least, size))
    if least == ZERO_OPERAND and ordinary[size] > max(BROKEN_SHARE * cases, alike):
        return 0, size_causes[size]
    if any((other & SPECIAL) == least and not other & TINY for other in wrong):
        return least, FAR
    # What goes wrong with a zero or an infinity only beside a subnormal is about the subnormal.
    return _edge_cause(TINY, size, values, ordinary)


def _edge_cause(traits: int, size: int, values: ValueCounts, ordinary: Mapping[int, int]) -> tuple[int, int]:
    """The cause of wrong values among the subnormals or at overflow: an ordinary one, or one of their own."""
    # An ulp is coarse at an edge, so an error that is large elsewhere can be small here.
    candidates = [each for each in (size, TWO, SMALL, FAR) if each <= size and ordinary[each]]
    # And a misrounding can grow by a few ulps, unless the edge has gross errors as well.
    if size in (TWO, SMALL) and ordinary[NEAR] and (traits, FAR) not in values:
        candidates.append(NEAR)
    if candidates:
        size_causes = _size_causes(ordinary)
        cause, is_gross = size_causes[candidates[0]], size == FAR
        here = sum(n for (other, each), n in values.items() if other == traits and (each == FAR) == is_gross)
        elsewhere = sum(count for each, count in ordinary.items() if size_causes[each] == cause)
        if here <= _EDGE_EXCESS[traits] * elsewhere:
            return 0, cause
    return TINY if traits & TINY else HUGE, FAR
