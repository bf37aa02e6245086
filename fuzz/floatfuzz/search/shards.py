"""The units of work, and what a worker needs to be told before it can run them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Column
from floatfuzz.core.check import Check, Key
from floatfuzz.core.machine_info import Machine
from floatfuzz.judge.severity import Grades
from floatfuzz.targets.connection import Limits
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.triage.tally import Tally

COMPILING = "compiling"  # a worker's message, before its result


class Job(NamedTuple):
    """All that a worker needs to run any shard of a search."""

    sources: list[TargetSpec]
    checks: list[Check]
    seed: int
    engines: tuple[str, ...]
    limits: Limits
    given: Mapping[Key, list[Column]] = {}  # each check's cases from a corpus, which go first
    guards: Mapping[Key, Guard] = {}  # of the checks with known findings
    old_checks: Mapping[Key, Check] = {}  # what each check is compared with, under `--against`
    is_brief: bool = False  # each check gets too little of the budget to repay a kernel of its own


class Shard(NamedTuple):
    """A slice of one check's cases: of its seeded ones, of all there are, or of those given."""

    check: int
    start: int
    stop: int
    enumerates: bool = False
    given: bool = False


class Assignment(NamedTuple):
    """What a worker is sent. It sends one back if it runs no shard."""

    check: int
    shard: Shard | None  # None to only help with compiling the check's kernels
    waits: bool = False  # for a kernel that another process is compiling
    setup_seconds: float = 0.0  # of the times that it came back


class ShardResult(NamedTuple):
    """A finished shard: its tally and its times."""

    shard: Shard
    tally: Tally
    began: float  # on the monotonic clock, after loading and compiling
    ended: float
    setup_seconds: float
    machine: Machine | None = None  # on a cluster


class GradingRequest(NamedTuple):
    """The cases on which to grade a target, one by one."""

    then: Grades  # the guard's grades, for the first cases; those are tried however long it takes
    seconds: float  # for the target and the judge
    columns: Sequence[Column] | None = None  # the pinned sample, if None


@dataclass
class Measurement:
    """The answer to a `GradingRequest`: a grade for each case that was reached."""

    tally: Tally = field(default_factory=Tally)
    grades: Grades = field(default_factory=lambda: np.empty(0, np.uint8))
    varying: int = 0  # the failures that got another answer when asked again
