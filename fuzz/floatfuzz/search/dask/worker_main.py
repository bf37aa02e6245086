"""The process that does a Dask worker's work: `python -m floatfuzz.search.dask.worker_main CHANNEL_FD`.

It is sent a folder and a parcel, and then lists of errands.
"""

from __future__ import annotations

import contextlib
import pickle
import time
from functools import partial
from pathlib import Path
from typing import Any

from floatfuzz.core.errors import CannotTest
from floatfuzz.core.machine_info import Machine, this_machine
from floatfuzz.search.dask.job_bundle import Parcel
from floatfuzz.search.dask.tasks import Errand
from floatfuzz.search.shard_runner import Bench
from floatfuzz.search.shards import Finished
from floatfuzz.search.worker_main import attempt, parents_channel
from floatfuzz.targets.loader import Described


class _Hand:
    def __init__(self, root: Path, parcel: Parcel) -> None:
        self.bench, self._planned = Bench(parcel.unpack(root)), parcel.described
        self._machines: dict[str, Machine] = {}  # by target

    def close(self) -> None:
        self.bench.close()

    def do(self, errand: Errand) -> tuple[Machine, Any]:
        check, began = self.bench.job.checks[errand.check], time.monotonic()
        if check.target not in self._machines:
            self._load(check.entry.source)
        machine, loading = self._machines[check.target], time.monotonic() - began
        result = errand.function(self.bench, machine, errand.check, *errand.arguments)
        if isinstance(result, Finished):
            result = result._replace(setup_seconds=result.setup_seconds + loading)
        return machine, result

    def _load(self, source: int) -> None:
        """A check finds its function by its place in a list, so another list would mean false alarms."""
        loaded = self.bench.host(source).start()
        if _declared(loaded) != _declared(self._planned[source]):
            raise CannotTest(
                f"{self.bench.job.sources[source].label} declares other operations there than where the run"
                " was planned; use workers of one kind, and start the run on a machine like them"
            )
        self._machines |= {
            target.name: this_machine().testing(target.name, target.version) for target in loaded
        }


def _declared(targets: list[Described]) -> list[object]:
    return [(target.name, target.declarations) for target in targets]


def main() -> None:
    with parents_channel() as channel:
        root, parcel = channel.recv()
        with contextlib.closing(_Hand(Path(root), pickle.loads(parcel))) as hand:
            checks = hand.bench.job.checks
            while True:
                channel.send([attempt(partial(hand.do, each), checks[each.check]) for each in channel.recv()])


if __name__ == "__main__":
    main()
