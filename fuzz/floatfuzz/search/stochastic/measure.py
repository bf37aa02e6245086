"""Measuring how often a target rounds each of some cases away from zero."""

from __future__ import annotations

import time
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import as_numbers, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.search.stochastic.confidence import Floats, least_probabilities
from floatfuzz.search.stochastic.probes import POSITION_BITS, Probes
from floatfuzz.targets.runner import TargetRunner, batch_limit

# A function that gets one case a call gives a sample with each. The lanes of any other call may share
# their random bits, so there a sample is the mean over a case's lanes.
_SINGLE_SAMPLES = 8192
_CALLS, _LANES = 2048, 32
# Requests double from the first, since a call may be slow. They get long, since a program may be started anew
# for each, and then may draw the same bits again.
_FIRST_SAMPLES, _MOST_CASES = 2, 1 << 15
_SECONDS = 10.0


class Rates(NamedTuple):
    """For each probe: the share of its draws that went away from zero, and bounds on the probability."""

    probes: Probes
    seen: Floats
    least: Floats
    most: Floats
    draws: int  # of each probe

    @property
    def least_bias(self) -> Floats:
        """How far the probability certainly is from the due one; 0 or less if it need not be off at all."""
        due = self.probes.due
        return np.maximum(self.least - due - 2.0**-POSITION_BITS, due - self.most)

    @property
    def most_bias(self) -> Floats:
        return np.maximum(self.most - self.probes.due, self.probes.due + 2.0**-POSITION_BITS - self.least)

    def take(self, rows: Mask) -> Rates:
        return Rates(self.probes.take(rows), self.seen[rows], self.least[rows], self.most[rows], self.draws)


def answered(call: TargetRunner, probes: Probes) -> Mask:
    """Which probes the target gives a result for."""
    if not len(probes.due):
        return np.zeros(0, bool)
    return np.asarray(call(probes.columns).marks < SKIPPED)


def measure(check: Check, call: TargetRunner, probes: Probes, effort: int = 1) -> Rates:
    """Ask the probes again and again. `effort` multiplies the usual number of draws and limit of time.

    An answer that is neither neighbour widens the bounds. The judge reports it, if the search meets it.
    """
    count, is_single = len(probes.due), check.entry.convention in ("scalar", "command")
    room = max(batch_limit(check) // count, 1)
    lanes, wanted = (1, _SINGLE_SAMPLES) if is_single else (min(_LANES, room), _CALLS)
    neighbours = as_numbers(probes.inner), as_numbers(probes.outer)
    histograms = np.zeros((2, count, lanes + 1), np.int64)
    dice, deadline, lost = np.random.default_rng(0), time.monotonic() + effort * _SECONDS, call.lost_seconds
    taken = 0
    while taken < effort * wanted and time.monotonic() < deadline and call.lost_seconds == lost:
        samples = min(max(taken, _FIRST_SAMPLES), _MOST_CASES // count, room) if is_single else 1
        # In a fixed order, a probe could keep step with a short cycle of random bits.
        rows = dice.permutation(count * samples * lanes) % count
        answers = call(select_rows(probes.columns, rows))
        for histogram, neighbour in zip(histograms, neighbours, strict=True):
            is_given = (as_numbers(answers.results) == neighbour[rows]) & (answers.marks < SKIPPED)
            given = np.bincount(rows[is_given], minlength=count)
            if is_single:
                histogram += np.stack([samples - given, given], axis=1)
            else:
                histogram[np.arange(count), given] += 1
        taken += samples
    inner, outer = histograms
    seen = outer @ np.arange(lanes + 1) / (taken * lanes)
    return Rates(probes, seen, least_probabilities(outer), 1 - least_probabilities(inner), taken * lanes)
