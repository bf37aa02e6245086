"""The engines that propose cases one at a time, as a worker sees them."""

from __future__ import annotations

from typing import Protocol

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.check import Check
from floatfuzz.generators.names import ATHERIS, HYPOTHESIS
from floatfuzz.search.engines.atheris.client import Fuzzer, GuidedJob, Server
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
        self._servers: dict[int, Server] = {}  # of atheris, by source

    def for_check(self, check: Check) -> Proposer | None:
        """None if the job's engines are the compiled ones, which make all vectors, blocks and random bits."""
        if has_vectors(check.operand_formats) or check.is_stochastic:
            return None
        job, source = self._job, check.entry.source
        if job.engines == (HYPOTHESIS,):
            from floatfuzz.generators.hypothesis.engine import Drawn  # Hypothesis takes a while to import

            return Drawn(check, job.seed)
        if not (isinstance(job, GuidedJob) and job.engines == (ATHERIS,)):
            return None
        if source not in self._servers:
            self._servers[source] = Server(job.sources[source], job.limits)
        return Fuzzer(self._servers[source], job, check)

    def close(self) -> None:
        for server in self._servers.values():
            server.close()
