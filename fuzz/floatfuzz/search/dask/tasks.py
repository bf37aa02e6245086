"""A call of a `ShardRunner`'s method, as it is sent to a cluster's worker and made there."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from floatfuzz.core.machine_info import Machine
from floatfuzz.triage.tally import Bucket, Key, Tally

if TYPE_CHECKING:
    from floatfuzz.search.shard_runner import ShardRunner

Method = Literal["run", "retry", "depends_on", "measure", "shrink", "answer"]


class RemoteCall(NamedTuple):
    """A call to make on a worker's shard runner. Each is about one check."""

    check: int
    method: Method
    arguments: tuple[Any, ...]

    def make(self, shard_runner: ShardRunner, machine: Machine) -> Any:
        """What the method returns, with this machine noted on the examples that it found."""
        if self.method == "shrink":
            return _shrink(shard_runner, machine, *self.arguments)
        result = getattr(shard_runner, self.method)(*self.arguments)
        if self.method == "retry":
            result.set_in_buckets(machine=machine)
        elif self.method in ("run", "measure"):
            result.tally.set_in_buckets(machine=machine)
        return result


def _shrink(shard_runner: ShardRunner, machine: Machine, index: int, tally: Tally, seconds: float) -> Tally:
    """The shrunk tally. It takes seconds for a deadline, since the two machines' clocks differ."""
    buckets, worse = dict(tally.buckets), dict(tally.worse)
    shard_runner.shrink(index, tally, time.monotonic() + seconds)
    _mark_new_examples(tally.buckets, buckets, machine)
    _mark_new_examples(tally.worse, worse, machine)
    return tally


def _mark_new_examples(buckets: dict[Key, Bucket], before: dict[Key, Bucket], machine: Machine) -> None:
    for key, bucket in buckets.items():
        if key not in before or bucket.example != before[key].example:
            buckets[key] = bucket._replace(machine=machine)
