"""The engines that propose cases one at a time, as a worker sees them."""

from __future__ import annotations

from typing import Protocol

from floatfuzz.core.check import Check
from floatfuzz.generators.names import ATHERIS, HYPOTHESIS
from floatfuzz.search.engines.atheris.client import FuzzerFactory, GuidedJob
from floatfuzz.search.shards import Job
from floatoracle.operations import Operand


class Proposer(Protocol):
    """An external engine, set up for one check."""

    def propose(self, start: int, stop: int) -> list[tuple[Operand, ...]]:
        """The cases from `start` on: as many as come in a short while, and none past `stop`."""


class Proposers:
    """Makes the proposer of each of a job's checks."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._fuzzers = (
            FuzzerFactory(job) if isinstance(job, GuidedJob) and job.engines == (ATHERIS,) else None
        )

    def for_check(self, check: Check) -> Proposer | None:
        """None if the job's engines are the compiled ones."""
        if self._job.engines == (HYPOTHESIS,):
            from floatfuzz.generators.hypothesis.engine import Drawn  # Hypothesis takes a while to import

            return Drawn(check, self._job.seed)
        return self._fuzzers.for_check(check) if self._fuzzers else None

    def close(self) -> None:
        if self._fuzzers:
            self._fuzzers.close()
