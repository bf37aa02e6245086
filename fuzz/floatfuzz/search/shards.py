"""The units of work, and what a worker needs to be told before it can run them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from floatfuzz.adapters.hosts import Limits
from floatfuzz.adapters.sources import Source
from floatfuzz.checks import Check, Key
from floatfuzz.columns import Column
from floatfuzz.search.machine import Machine
from floatfuzz.search.tally import Tally


class Job(NamedTuple):
    sources: list[Source]
    checks: list[Check]
    seed: int
    engines: tuple[str, ...]
    limits: Limits
    given: Mapping[Key, list[Column]] = {}  # each check's cases from a corpus, which go first


class Shard(NamedTuple):
    """A slice of one check's cases: of its seeded ones, of all there are, or of those given."""

    check: int
    start: int
    stop: int
    enumerates: bool = False
    given: bool = False


class Finished(NamedTuple):
    shard: Shard
    tally: Tally
    began: float  # on the monotonic clock, after loading and compiling
    ended: float
    setup_seconds: float
    machine: Machine | None = None  # on a cluster
