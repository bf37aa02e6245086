"""What to say of a bias."""

from __future__ import annotations

import numpy as np

from floatfuzz.core.classify import Mask
from floatfuzz.search.stochastic.measure import Rates

_FEWEST_POSITIONS = 2  # that a pattern must fit to be named
_KINDS = {
    "near-zero": "results between zero and the least number",
    "subnormal": "subnormal results",
    "binade-end": "results at the end of a binade",
    "small": "small normal results",
    "large": "large results",
    "ordinary": "ordinary results",
}


def describe_bias(rates: Rates, biased: Mask, shown: int) -> str:
    """The measurement of one probe, then the pattern that the biased ones fit and where they lie."""
    share, due = rates.seen[shown], rates.probes.due[shown]
    measured = f"went away from zero in {share:.1%} of {rates.draws:,} draws, where {due:.1%} should"
    return "biased: " + "; ".join(
        filter(None, [measured, _pattern(rates.take(biased)), _extent(rates, biased)])
    )


def _pattern(rates: Rates) -> str:
    due, seen = rates.probes.due, rates.seen
    if (due < 0.5).all() or (due > 0.5).all() or len(set(due)) < _FEWEST_POSITIONS:
        return ""
    fits = {
        "it always takes the nearer neighbour": (seen == (due > 0.5)) | (due == 0.5),
        "it always rounds toward zero": seen == 0,
        "it always rounds away from zero": seen == 1,
        "it always gives a case the same answer": (seen == 0) | (seen == 1),
        "it goes each way about half the time, wherever the value lies": _is_near(
            rates, np.full(len(due), 0.5)
        ),
        "the odds are the wrong way round": _is_near(rates, 1 - due),
    }
    return next((words for words, holds in fits.items() if holds.all()), "")


def _is_near(rates: Rates, probabilities: np.ndarray) -> Mask:
    is_narrow = rates.most - rates.least < 0.2
    return np.asarray((rates.least <= probabilities) & (probabilities <= rates.most) & is_narrow)


def _extent(rates: Rates, biased: Mask) -> str:
    signs, _, kinds = np.char.partition(rates.probes.classes, " ").T
    limits = []
    if set(signs[biased]) != set(signs):
        limits.append(f"{signs[biased][0]} numbers")
    if set(kinds[biased]) != set(kinds):
        limits.append(" and ".join(words for kind, words in _KINDS.items() if kind in kinds[biased]))
    return f"seen only in {', in '.join(limits)}" if limits else ""
