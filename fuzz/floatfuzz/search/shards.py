"""The units of work, and what a worker needs to be told before it can run them."""

from __future__ import annotations

from typing import NamedTuple

from floatfuzz.adapters.hosts import Limits
from floatfuzz.adapters.sources import Source
from floatfuzz.checks import Check
from floatfuzz.search.tally import Tally


class Job(NamedTuple):
    sources: list[Source]
    checks: list[Check]
    seed: int
    engines: tuple[str, ...]
    limits: Limits


class Shard(NamedTuple):
    """A slice of one check's cases: of its seeded ones, or of all there are."""

    check: int
    start: int
    stop: int
    enumerates: bool = False


class Finished(NamedTuple):
    shard: Shard
    tally: Tally
    began: float  # on the monotonic clock, after loading and compiling
    ended: float
    setup_seconds: float
