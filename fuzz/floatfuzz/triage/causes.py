"""Joining a check's troubles into causes, one for each finding.

An explanation is one cause wherever it shows. For the rest there is only where the target fails and by how
much, and the rule is that a fault in the ordinary path shows at the edges too, while a fault at an edge shows
only there. So trouble at an edge joins trouble of the same size in ordinary cases, unless it is far more
common. Trouble with special operands stands alone, and so does each flag.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from floatfuzz.judging.symptoms import KIND_MASK, cause_of
from floatfuzz.triage.troubles import (
    FAR,
    FLAGS,
    HUGE,
    NEAR,
    SMALL,
    SPECIAL,
    TINY,
    VALUE,
    ZERO_SIGN,
    Trouble,
)

# How many times as common as in ordinary cases one fault can be at each edge.
_EDGE_EXCESS = {TINY: 30, HUGE: 4, TINY | HUGE: 30}
_BROKEN_SHARE = 0.1  # of all cases grossly wrong though ordinary: then the special ones have the same cause


def causes_of(counts: Mapping[Trouble, int], cases: int) -> dict[Trouble, Trouble]:
    """For each trouble, the one that stands for its cause and gives the finding its id."""
    values: dict[tuple[int, int], int] = defaultdict(int)
    for trouble, count in counts.items():
        if trouble.family == VALUE:
            values[trouble.traits, trouble.size] += count
    flags = [trouble.flags for trouble in counts if trouble.family == FLAGS]
    causes = {}
    for trouble in counts:
        if trouble.family == VALUE:
            causes[trouble] = Trouble(VALUE, "", *_value_cause(trouble.traits, trouble.size, values, cases))
        elif trouble.family == FLAGS:
            causes[trouble] = Trouble(FLAGS, cause_of(_least_part(trouble.flags, flags)))
        else:
            causes[trouble] = Trouble(trouble.family, trouble.cause)
    return causes


def _least_part(mask: int, present: list[int]) -> int:
    """Of the masks that are wholly within this one, the one with the fewest bits."""
    return min(
        (other for other in present if not other & ~mask),
        key=lambda other: ((other & ~KIND_MASK).bit_count(), other),
    )


def _value_cause(
    traits: int, size: int, values: Mapping[tuple[int, int], int], cases: int
) -> tuple[int, int]:
    ordinary = {each: values.get((0, each), 0) for each in (FAR, SMALL, NEAR)}
    # Errors of a few steps bridge the gap between the gross ones and the least.
    own = {
        FAR: FAR,
        SMALL: FAR if ordinary[FAR] else NEAR,
        NEAR: FAR if ordinary[FAR] and ordinary[SMALL] else NEAR,
    }
    if not traits and size != ZERO_SIGN:
        return 0, own[size]
    if ordinary[FAR] > _BROKEN_SHARE * cases and (traits & SPECIAL or size != NEAR or not ordinary[NEAR]):
        return 0, FAR
    if size == ZERO_SIGN:
        return 0, ZERO_SIGN
    if traits & SPECIAL:
        present = [other & SPECIAL for other, each in values if other & SPECIAL and each != ZERO_SIGN]
        least = min(
            (other for other in present if not other & ~traits), key=lambda other: (other.bit_count(), other)
        )
        # What goes wrong with a zero or an infinity only beside a subnormal is about the subnormal.
        if any(other & SPECIAL == least and not other & TINY for other, each in values if each != ZERO_SIGN):
            return least, FAR
        traits = TINY
    # At an edge the steps are coarse, so a gross fault can be a near miss there.
    alike = [each for each in ((FAR,) if size == FAR else (size, NEAR, SMALL, FAR)) if ordinary[each]]
    here = sum(
        count for (other, each), count in values.items() if other == traits and (each == FAR) == (size == FAR)
    )
    if alike and here <= _EDGE_EXCESS[traits] * ordinary[alike[0]]:
        gross_here = (traits, FAR) in values and not ordinary[FAR]
        if size != SMALL or not gross_here:
            return 0, own[alike[0]]
    return TINY if traits & TINY else HUGE, FAR
