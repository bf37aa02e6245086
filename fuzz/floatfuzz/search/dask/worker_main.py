"""The process that does a Dask worker's work: `python -m floatfuzz.search.dask.worker_main CHANNEL_FD`.

It is sent a folder and a job bundle, and then lists of remote calls.
"""

from __future__ import annotations

import contextlib
import pickle
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any

from floatfuzz.core.errors import CannotTest
from floatfuzz.core.machine_info import Machine, this_machine
from floatfuzz.search.dask.job_bundle import JobBundle
from floatfuzz.search.dask.tasks import RemoteCall
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import ShardResult
from floatfuzz.search.worker_main import attempt, parents_channel
from floatfuzz.targets.loader import TargetInfo


class _CallRunner:
    """Makes remote calls on one job's shard runner, and says which machine answered."""

    def __init__(self, root: Path, job_bundle: JobBundle) -> None:
        self.shard_runner, self._planned = ShardRunner(job_bundle.unpack(root)), job_bundle.described
        self._machines: dict[str, Machine] = {}  # by target

    def do(self, remote_call: RemoteCall) -> tuple[Machine, Any]:
        check, began = self.shard_runner.job.checks[remote_call.check], time.monotonic()
        if check.target not in self._machines:
            self._load(check.entry.source)
        machine, loading = self._machines[check.target], time.monotonic() - began
        result = remote_call.make(self.shard_runner, machine)
        if isinstance(result, ShardResult):
            result = result._replace(machine=machine, setup_seconds=result.setup_seconds + loading)
        return machine, result

    def _load(self, source: int) -> None:
        """Load a source, which must declare what was planned: a check finds its function by its index."""
        loaded = self.shard_runner.host(source).start()
        if _declared(loaded) != _declared(self._planned[source]):
            raise CannotTest(
                f"{self.shard_runner.job.sources[source].label} declares other operations there than"
                " where the run was planned; use workers of one kind, and start the run on a machine"
                " like them"
            )
        self._machines |= {
            target.name: this_machine().testing(target.name, target.version) for target in loaded
        }


def _declared(targets: list[TargetInfo]) -> list[object]:
    return [(target.name, target.declarations) for target in targets]


def main() -> None:
    with parents_channel(int(sys.argv[1])) as channel:
        root, job_bundle = channel.recv()
        runner = _CallRunner(Path(root), pickle.loads(job_bundle))
        with contextlib.closing(runner.shard_runner):
            checks = runner.shard_runner.job.checks
            while True:
                channel.send(
                    [attempt(partial(runner.do, call), checks[call.check]) for call in channel.recv()]
                )


if __name__ == "__main__":
    main()
