"""The fuzzing processes of one worker, as seen from outside them."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
import tempfile
import time
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.process import Child, describe_exit
from floatfuzz.search.engines.atheris.corpus_dir import corpus_of, forget
from floatfuzz.search.engines.atheris.inputs import Inputs
from floatfuzz.search.engines.atheris.messages import Assignment
from floatfuzz.search.shards import Job
from floatfuzz.targets.connection import Limits
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.targets.subprocess_target import request_fork
from floatoracle.operations import Operand

_WAITING_HARNESSES = 32  # for each source; one that has to go starts again from its corpus
_LOAD_SECONDS, _START_SECONDS = 300.0, 30.0
# How long a case may take here, before and after one has been seen to stall. A stall is no verdict: the
# worker runs that case again, with the user's timeout.
_STALL_SECONDS, _REPEAT_STALL_SECONDS = 2.0, 0.25
_POLL_SECONDS = 0.05
_STARTS = 3


class GuidedJob(Job):
    """A job for atheris."""

    corpus: Path  # holds a folder for each check


def why_untraceable(source: TargetSpec) -> str:
    """Why a source's code cannot be instrumented, if it cannot."""
    if source.kind == "command":
        return "it is another program"
    if source.kind == "library" or source.in_process:
        return "it is machine code"
    return "it runs in another interpreter (--python)" if source.python else ""


class _Harness(NamedTuple):
    """A forked process in which libFuzzer runs one check."""

    pid: int
    channel: Connection[Any, Any]


class Server:
    """Starts and talks to the `server` process of one source, and its harnesses."""

    def __init__(self, source: TargetSpec, limits: Limits) -> None:
        self._source, self._limits = source, limits
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (`close` closes it)
        self._harnesses: dict[object, _Harness] = {}  # the least recently used first
        self._child: Child | None = None

    def start(self) -> Child:
        if self._child and self._child.is_running():
            return self._child
        self._stop()
        log = self._log.fileno()
        with Path(os.devnull).open("wb") as nowhere:
            self._child = child = Child(
                [sys.executable, "-P", "-m", "floatfuzz.search.engines.atheris.server", str(log)],
                inherit=[log],
                output=nowhere,
                environment={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            )
        try:
            child.channel.send((None if why_untraceable(self._source) else self._source, self._limits))
            failure = child.channel.recv() if child.channel.poll(_LOAD_SECONDS) else "it took too long"
        except (EOFError, OSError):
            failure = f"its process {describe_exit(child.end(1.0))}"
            self._child = None
        if failure:
            self._stop()
            raise CannotTest(f"atheris cannot load {self._source.label}: {failure}; the other engines can")
        return child

    def run(self, assignment: Assignment, count: int, timeout: float) -> tuple[list[bytes], str]:
        """The inputs that were begun, and how the last one ended: `done`, `died` or `stalled`."""
        key = assignment.check.key
        self._log.truncate(0)
        self._log.seek(0)  # the harnesses share this position
        try:
            harness = self._harnesses.pop(key, None) or self._fork(assignment)
        except (EOFError, OSError):
            self._stop()
            return [], "died"
        if (ending := self._follow(harness, count, timeout)) == "done":
            self._harnesses[key] = harness
        else:
            if ending == "stalled":
                with contextlib.suppress(ProcessLookupError):
                    os.kill(harness.pid, signal.SIGKILL)
            harness.channel.close()
        lines = os.pread(self._log.fileno(), self._logged(), 0).split(b"\n")[:-1]
        return [bytes.fromhex(line.decode()) for line in lines], ending

    def close(self) -> None:
        self._stop()
        self._log.close()

    def _fork(self, assignment: Assignment) -> _Harness:
        child = self.start()
        if len(self._harnesses) >= _WAITING_HARNESSES:
            self._harnesses.pop(next(iter(self._harnesses))).channel.close()
        return _Harness(*request_fork(child, assignment))

    def _follow(self, harness: _Harness, count: int, timeout: float) -> str:
        logged, deadline = 0, time.monotonic() + _START_SECONDS
        try:
            harness.channel.send(count)
            while not harness.channel.poll(_POLL_SECONDS):
                if (now := self._logged()) > logged:
                    logged, deadline = now, time.monotonic() + timeout
                elif time.monotonic() > deadline:
                    return "stalled"
            harness.channel.recv()
        except (EOFError, OSError):
            return "died"
        return "done"

    def _logged(self) -> int:
        return os.fstat(self._log.fileno()).st_size

    def _stop(self) -> None:
        while self._harnesses:
            self._harnesses.popitem()[1].channel.close()
        if self._child:
            self._child.end()
            self._child = None


class Fuzzer:
    """The cases that libFuzzer tries on one check."""

    def __init__(self, server: Server, job: GuidedJob, check: Check) -> None:
        # This loads Numba, which the run's own process does without.
        from floatfuzz.generators.rng import key_of

        server.start()
        self._server, self._inputs = server, Inputs(check)
        self._assignment = Assignment(check, corpus_of(job.corpus, check), key_of(job.seed, check.key))
        self._timeout = min(_STALL_SECONDS, job.limits.timeout)

    def propose(self, start: int, stop: int) -> list[tuple[Operand, ...]]:
        for attempt in range(_STARTS):
            # A harness that starts afresh must not retrace the steps of the one that died.
            assignment = self._assignment._replace(seed=self._assignment.seed + _STARTS * start + attempt)
            begun, ending = self._server.run(assignment, stop - start, self._timeout)
            if not begun:
                continue
            if ending != "done":
                forget(assignment.corpus, begun[-1])
            if ending == "stalled":
                self._timeout = min(_REPEAT_STALL_SECONDS, self._timeout)
            return [case for data in begun if (case := self._inputs.read(data))]
        raise CannotTest(f"atheris does not start on {self._assignment.check}; the other engines can test it")
