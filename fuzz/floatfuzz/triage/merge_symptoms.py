"""Which symptoms are causes of their own, and which are only what another fault happens to give.

A misrounding of the least number gives zero, and a wrong bit in a subnormal number can double it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from floatfuzz.triage.bucket_key import (
    BEYOND_BOUND,
    FAR,
    FARTHER,
    FIRST_SPLIT,
    HUGE,
    INFINITY,
    LONGER,
    LOST_CARRY,
    NEAR,
    OPEN_ENDS,
    OTHER_ZERO,
    PASSED_ON,
    SCALED,
    SIGN,
    SIGNALLING,
    SPECIAL,
    TINY,
    UNREADABLE,
    VALUE,
    ZERO,
    BucketKey,
)

# A target that is grossly wrong on this share of all cases is broken; its special cases tell no more.
BROKEN_SHARE = 0.1
HOPELESS_SHARE = 0.5  # and on this share, nor does any symptom
_BY_ACCIDENT = 1 / 8  # of a broken target's errors, so many can have any one symptom
# The symptoms that no other fault gives, each with the one whose finding it goes to.
_ALWAYS_ALONE = {
    PASSED_ON: PASSED_ON,
    SIGNALLING: SIGNALLING,
    UNREADABLE: UNREADABLE,
    LONGER: LONGER,
    FARTHER: LONGER,
}
_LEAST_SMALL = 8  # errors of a few ulps that need a cause of their own
_PLAIN, _ORDINARY = "", 0  # no symptom, and no edge


def symptom_causes(counts: Mapping[BucketKey, int], cases: int) -> dict[BucketKey, str]:
    """For each bucket of unexplained values, the symptom whose finding it goes to, or nothing."""
    merger = _Merger(counts, cases)
    return {key: merger.cause_of(key) for key in counts if key.family in (VALUE, BEYOND_BOUND)}


def _edge(key: BucketKey) -> int:
    return TINY if key.traits & TINY else key.traits & HUGE


class _Merger:
    def __init__(self, counts: Mapping[BucketKey, int], cases: int) -> None:
        self._cases = cases
        self._is_ever_longer = any(key.cause == LONGER for key in counts)
        # Of wrong values with no special operand, by symptom and edge: the gross ones, and those of any size.
        self._gross, self._all = Counter[tuple[str, int]](), Counter[tuple[str, int]]()
        self._largest_beyond = Counter[str]()  # by symptom, the size of the largest error beyond the bound
        self._zeros = Counter[int]()  # by edge, those for numbers that no misrounding makes zero
        for key, count in counts.items():
            if key.family == BEYOND_BOUND:
                self._largest_beyond[key.cause] = max(self._largest_beyond[key.cause], key.size)
            elif key.family == VALUE and not key.traits & SPECIAL and key.traits < FIRST_SPLIT:
                self._all[key.cause, _edge(key)] += count
                if key.cause == ZERO and key.size != NEAR:
                    self._zeros[_edge(key)] += count
                if key.size == FAR or key.cause == LOST_CARRY:
                    self._gross[key.cause, _edge(key)] += count

    def cause_of(self, key: BucketKey) -> str:
        symptom, edge = key.cause, _edge(key)
        if symptom == OPEN_ENDS:
            return LONGER if self._is_ever_longer else OPEN_ENDS
        if symptom in _ALWAYS_ALONE:
            return _ALWAYS_ALONE[symptom]
        if self._gross[_PLAIN, _ORDINARY] > HOPELESS_SHARE * self._cases:
            return _PLAIN
        if symptom == OTHER_ZERO:
            return SIGN if self._gross[SIGN, _ORDINARY] > BROKEN_SHARE * self._cases else OTHER_ZERO
        is_anywhere = key.family == BEYOND_BOUND or key.traits & SPECIAL
        edges = (_ORDINARY, TINY, HUGE) if is_anywhere else (_ORDINARY, edge)
        is_alone = any(self._is_alone(symptom, where) for where in edges)
        if key.family == BEYOND_BOUND:
            is_larger = self._largest_beyond[symptom] > self._largest_beyond[_PLAIN]
            return symptom if is_alone or is_larger else _PLAIN
        if self._comes_of_scaling(key):
            return SCALED
        carries = self._all[LOST_CARRY, _ORDINARY] + self._all[LOST_CARRY, TINY]
        if symptom == LOST_CARRY and self._zeros[edge] > carries:
            return self.cause_of(key._replace(cause=ZERO))
        return symptom if is_alone else _PLAIN

    def _is_alone(self, symptom: str, edge: int) -> bool:
        count, plain = self._gross[symptom, edge], self._gross[_PLAIN, _ORDINARY]
        if plain > BROKEN_SHARE * self._cases and count <= _BY_ACCIDENT * plain:
            return False
        return count > (self._all[_PLAIN, edge] if edge and self._gross[_PLAIN, edge] else 0)

    def _comes_of_scaling(self, key: BucketKey) -> bool:
        """Whether a commoner wrong power of two accounts for the bucket, by overflowing or by rounding."""
        scaled, edge = self._gross[SCALED, _ORDINARY] + self._gross[SCALED, TINY], _edge(key)
        is_cause = self._is_alone(SCALED, _ORDINARY) or self._is_alone(SCALED, TINY)
        gross = self._gross[key.cause, edge]
        small = self._all[key.cause, edge] - gross
        # A scaled result is nearly right only at the ends of the range, and is grossly wrong beside them.
        has_own_cause = small > gross if key.cause == INFINITY else small >= max(gross / 2, _LEAST_SMALL)
        if key.traits & SPECIAL or not is_cause or (has_own_cause and key.size == NEAR and key.cause != ZERO):
            return False
        if gross + small * (not has_own_cause) > scaled:
            return False
        if key.cause in (INFINITY, LOST_CARRY):
            return 2 * self._all[key.cause, edge] <= scaled
        return bool(edge) and key.cause in (_PLAIN, ZERO) and not self._all[key.cause, _ORDINARY]
