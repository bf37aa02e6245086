"""The test for bias of one check, and whether a bias is worse than a guard's or an old version's.

A probe is *biased* if its probability of going away from zero is proven to be further from the due one than
the target's resolution explains. Each measurement of a probe has two bounds, so it is wrong with a
probability of at most 2^-64. It takes over 10^13 measurements for that to add up to one in a million.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from floatfuzz.core.batch import Column, operand_at, to_operands
from floatfuzz.core.check import Case, Check
from floatfuzz.core.classify import Mask
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.regressions import OldVersion
from floatfuzz.search.stochastic.describe import describe_bias
from floatfuzz.search.stochastic.measure import Rates, answered, measure
from floatfuzz.search.stochastic.probes import Probes, as_probes, choose_probes
from floatfuzz.targets.runner import TargetRunner
from floatfuzz.triage.bucket_key import BIASED, BucketKey
from floatfuzz.triage.ordering import simplest
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.triage.tally import Bucket, Tally, record

_KEY = BucketKey(BIASED)
# With four times the draws, a bias that was only just seen is seen again all but certainly.
_SECOND_EFFORT = 4
_MOST_GIVEN = 16


class BiasTest:
    """Tests one check for bias, on its own probes or on given cases."""

    def __init__(
        self,
        check: Check,
        new_caller: Callable[[], TargetRunner],
        exclusions: Exclusions,
        guard: Guard | None,
        old: OldVersion | None,
    ) -> None:
        self._check, self._new_caller, self._exclusions = check, new_caller, exclusions
        self._guard, self._old = guard, old
        self._resolution = 2.0**-check.context.profile.hidden_bits

    def on_shard(self, given: Sequence[Column] | None, tally: Tally) -> None:
        """Test a corpus's cases, or else the check's probes, which tell how large a bias there can be."""
        if given:
            tally.culprits[_KEY] = [*self.on_cases(given, tally)]
        elif rates := self._test(self._probes, 1, tally):
            classes = rates.probes.classes
            tally.bias = {str(name): float(rates.most_bias[classes == name].max()) for name in set(classes)}

    def on_cases(self, columns: Sequence[Column], tally: Tally) -> list[tuple[int, ...]]:
        """Test the first few that are rounded, the check's own probes before others. Returns the biased."""
        given = as_probes(self._check, self._exclusions(columns))
        if len(given.due) > _MOST_GIVEN:
            given = given.take(np.argsort(~self._is_own(given), kind="stable")[:_MOST_GIVEN])
        rates = self._test(given, _SECOND_EFFORT, tally)
        return _cases(rates.probes.take(self._is_biased(rates))) if rates else []

    @cached_property
    def _probes(self) -> Probes:
        return choose_probes(self._check, self._exclusions.kept)

    def _is_own(self, probes: Probes) -> Mask:
        own = set(_cases(self._probes))
        return np.array([case in own for case in _cases(probes)], bool)

    def _is_biased(self, rates: Rates) -> Mask:
        return rates.least_bias > self._resolution

    def _test(self, probes: Probes, effort: int, tally: Tally) -> Rates | None:
        call = self._new_caller()
        if not len((probes := probes.take(answered(call, probes))).due):
            return None
        rates = measure(self._check, call, probes, effort)
        if (biased := self._is_biased(rates)).any():
            record(tally.buckets, _KEY, self._bucket(rates, biased)[0])
            if self._guard:
                self._compare_with_guard(self._guard, rates, biased, tally)
            if self._old:
                self._compare_with_old(self._old, call, rates.take(biased), tally)
        return rates

    def _bucket(self, rates: Rates, among: Mask) -> tuple[Bucket, int]:
        """The bucket of these probes, and the index of its example: the simplest of the most biased."""
        sizes = np.where(among, rates.least_bias, -1.0)
        largest = np.flatnonzero(among & (sizes >= 0.8 * sizes.max()))
        shown, rank = simplest(self._check.operand_formats, rates.probes.columns, largest)
        operands = tuple(operand_at(column, shown) for column in rates.probes.columns)
        case = Case(operands, None, None, describe_bias(rates, self._is_biased(rates), shown))
        # Of two measurements, the one with more probes says more.
        return Bucket(int(among.sum()), (-len(among), *rank), case), shown

    def _compare_with_guard(self, guard: Guard, rates: Rates, biased: Mask, tally: Tally) -> None:
        if not guard.bias:
            bucket = self._bucket(rates, biased)[0]
            record(tally.worse, (Basis.PINNED, _KEY), bucket._replace(note="no bias is known"))
            return
        # The limits are of the check's own probes. At another position, the same fault has another size.
        limits = np.array([guard.bias.get(name, max(guard.bias.values())) for name in rates.probes.classes])
        worse = biased & self._is_own(rates.probes) & (rates.least_bias > limits)
        self._add_worse(tally, Basis.PINNED, rates, worse, limits, "it was")

    def _compare_with_old(self, old: OldVersion, call: TargetRunner, rates: Rates, tally: Tally) -> None:
        """`rates` are of the biased probes. A small bias takes more draws to compare than to see."""
        has_answer = old.exclusions.kept(rates.probes.columns)
        has_answer[has_answer] = answered(old.runner, rates.probes.take(has_answer))
        if not has_answer.all():
            record(tally.worse, (Basis.UNCOMPARED, _KEY), self._bucket(rates, ~has_answer)[0])
        if not len((rates := rates.take(has_answer)).seen):
            return
        before = measure(old.check, old.runner, rates.probes)
        is_unclear = ~self._is_biased(before)
        if is_unclear.any() and not (rates.least_bias > before.most_bias).any():
            probes = rates.probes.take(is_unclear)
            rates = measure(self._check, call, probes, _SECOND_EFFORT**2)
            before = measure(old.check, old.runner, probes, _SECOND_EFFORT**2)
        worse = self._is_biased(rates) & (rates.least_bias > before.most_bias)
        self._add_worse(tally, Basis.OLD_VERSION, rates, worse, before.most_bias, "in the old version it is")

    def _add_worse(
        self, tally: Tally, basis: Basis, rates: Rates, worse: Mask, limits: np.ndarray, then: str
    ) -> None:
        if worse.any():
            bucket, shown = self._bucket(rates, worse)
            note = (
                f"this bias is at least {rates.least_bias[shown]:.3f} ulp; {then} at most {limits[shown]:.3f}"
            )
            record(tally.worse, (basis, _KEY), bucket._replace(note=note))


def _cases(probes: Probes) -> list[tuple[int, ...]]:
    return list(zip(*map(to_operands, probes.columns), strict=True))
