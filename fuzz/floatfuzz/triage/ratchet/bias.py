"""The limits of a known bias: for each class of result, how large it can be, in ulps."""

from __future__ import annotations

import math
from collections.abc import Mapping

Limits = dict[str, float]


def rounded_up(bias: float) -> float:
    return math.ceil(bias * 1000) / 1000


def bias_limits(bounds: Mapping[str, float]) -> Limits | None:
    """The limits for a guard, from a run's upper confidence bounds."""
    return {name: rounded_up(bias) for name, bias in sorted(bounds.items())} or None


def renewed_limits(
    earlier: Mapping[str, float] | None, latest: Limits | None, is_worse: bool
) -> Limits | None:
    """An unchanged target keeps its limits, though each run measures anew. One that halves is replaced."""
    if is_worse or not (earlier and latest):
        return latest
    return {
        name: latest[name] if latest.get(name, 1) < limit / 2 else limit for name, limit in earlier.items()
    }
