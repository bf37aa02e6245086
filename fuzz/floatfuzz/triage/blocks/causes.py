"""The buckets of wrong blocks, and which of them have one cause.

A key's family says whether the scale is wrong or the elements under it. Its `traits` are the region, its
`size` is the symptom, and its `flags` are a mask of the explanations that fit.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from floatfuzz.triage.bucket_key import INFINITE_OPERAND, NAN_OPERAND, BucketKey

SCALE, ELEMENTS = BLOCK_FAMILIES = "block-scale", "block-elements"
# Symptoms, from the worst. Of a scale, NEIGHBOUR is one step off, and NEAR_TIE is that beside a step.
SPECIAL, FAR, NOT_FINITE, UNCLAMPED, SIGN, NEIGHBOUR, NEAR_TIE, TIE, ZERO_SIGN = range(9)
NONE_FITS = 1 << 15  # in place of an empty mask, so that an explained case comes first as the example

# A fault shows milder symptoms by accident. For each: the worse symptoms that it can be an accident of, and
# how many times as common it can then be. The generator aims at ties and at the rules' steps.
_ACCIDENTS: dict[int, tuple[tuple[int, ...], float]] = {
    NOT_FINITE: ((FAR,), 1),
    UNCLAMPED: ((FAR,), 1),
    SIGN: ((FAR,), 1),
    NEIGHBOUR: ((FAR,), 2),
    NEAR_TIE: ((NEIGHBOUR,), 8),
    TIE: ((NEAR_TIE, NEIGHBOUR), 4),
    ZERO_SIGN: ((FAR,), 1 / 8),
}
_EDGE_EXCESS = 2  # how many times as common a fault of ordinary blocks can be in another region
_BOTH_SPECIALS = NAN_OPERAND | INFINITE_OPERAND

_Totals = Counter[tuple[str, int, int]]  # by family, region and symptom


def block_causes(counts: Mapping[BucketKey, int]) -> dict[BucketKey, BucketKey]:
    """Each bucket's cause: a symptom in ordinary blocks, or else all that fails in a region."""
    keys, totals = [key for key in counts if key.family in BLOCK_FAMILIES], _Totals()
    for key in keys:
        totals[key.family, key.traits, key.size] += counts[key]
    causes = {key: _cause(key, totals) for key in keys}
    fitting = dict.fromkeys(causes.values(), NONE_FITS - 1)
    for key, cause in causes.items():
        fitting[cause] &= key.flags
    return {key: _joined(cause, fitting) for key, cause in causes.items()}


def _joined(cause: BucketKey, fitting: Mapping[BucketKey, int]) -> BucketKey:
    """A region's cause joins an ordinary one that has its explanation; both specials join either alone."""
    if cause.traits == _BOTH_SPECIALS:
        hosts = [other for other in fitting if other.traits in (NAN_OPERAND, INFINITE_OPERAND)]
    else:
        ordinary = (other for other in fitting if other.family == cause.family and not other.traits)
        hosts = [other for other in ordinary if cause.traits and fitting[other] & fitting[cause]]
    return min(hosts, default=cause)


def _cause(key: BucketKey, totals: _Totals) -> BucketKey:
    family, region, symptom = key.family, key.traits, key.size
    # Clamping and special values change how far a wrong scale is off.
    alike = (symptom, FAR, NEIGHBOUR) if family == SCALE else (symptom, *_ACCIDENTS.get(symptom, [()])[0])
    for ordinary in alike:
        if totals[family, region, symptom] <= _EDGE_EXCESS * totals[family, 0, ordinary]:
            return BucketKey(family, size=_leader(family, ordinary, totals))
    return BucketKey(ELEMENTS if region & _BOTH_SPECIALS else family, traits=region)


def _leader(family: str, symptom: int, totals: _Totals) -> int:
    """The symptom that stands for this one's cause, in ordinary blocks."""
    worse, excess = _ACCIDENTS.get(symptom, ((), 0))
    for other in worse:
        if totals[family, 0, symptom] <= excess * totals[family, 0, other]:
            return _leader(family, other, totals)
    return symptom
