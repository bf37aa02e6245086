"""The grounds on which a failure is taken to be new."""

from __future__ import annotations

from enum import StrEnum


class Basis(StrEnum):
    """From the most telling to the least. A campaign's checkpoints store these names."""

    PINNED = "pinned"  # the guard has this very case as right, or as less wrong
    OLD_VERSION = "old version"  # so has the target of `--against`
    OUTSIDE_LIMITS = "outside limits"
    # Outside the limits of its own kind, but where a graver kind was known, whose fix may uncover it.
    BEHIND_GRAVER = "behind a graver failure"
    BY_CHANCE = "by chance"  # worse than the old version once, but not when asked again
    UNCOMPARED = "uncompared"  # the old version leaves the case out, so it is neither new nor known
