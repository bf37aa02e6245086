"""What a cluster's worker can be asked to do with its shard runner. Each is about one check."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from floatfuzz.core.check import Case, DependsOn
from floatfuzz.core.machine_info import Machine
from floatfuzz.search.shards import GradingRequest, Measurement, Shard, ShardResult
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle.operations import Operand

if TYPE_CHECKING:
    from floatfuzz.search.shard_runner import ShardRunner


class RemoteCall(NamedTuple):
    """A call to make on a worker's shard runner."""

    check: int
    function: Callable[..., Any]  # one of those below
    arguments: tuple[Any, ...]


def run(shard_runner: ShardRunner, machine: Machine, index: int, shard: Shard) -> ShardResult:
    finished = shard_runner.run(shard)
    _set_machine(finished.tally, machine)
    return finished._replace(machine=machine)


def retry(
    shard_runner: ShardRunner,
    machine: Machine,
    index: int,
    operands: Sequence[Operand],
    diagnostics: Diagnostics | None,
    calls: int,
) -> Tally:
    return _set_machine(shard_runner.retry(index, operands, diagnostics, calls), machine)


def depends_on(shard_runner: ShardRunner, machine: Machine, index: int, case: Case) -> DependsOn | None:
    return shard_runner.depends_on(index, case)


def measure(
    shard_runner: ShardRunner,
    machine: Machine,
    index: int,
    diagnostics: Diagnostics | None,
    request: GradingRequest,
) -> Measurement:
    measurement = shard_runner.measure(index, diagnostics, request)
    _set_machine(measurement.tally, machine)
    return measurement


def shrink(shard_runner: ShardRunner, machine: Machine, index: int, tally: Tally, seconds: float) -> Tally:
    before, worse = dict(tally.buckets), dict(tally.worse)
    shard_runner.shrink(index, tally, time.monotonic() + seconds)
    for bucket_key, bucket in tally.buckets.items():
        if bucket_key not in before or bucket.example != before[bucket_key].example:
            tally.buckets[bucket_key] = bucket._replace(machine=machine)
    for key, bucket in tally.worse.items():
        if key not in worse or bucket.example != worse[key].example:
            tally.worse[key] = bucket._replace(machine=machine)
    return tally


def answer(
    shard_runner: ShardRunner, machine: Machine, index: int, operands: Sequence[Operand]
) -> Case | None:
    return shard_runner.answer(index, operands)


def _set_machine(tally: Tally, machine: Machine) -> Tally:
    tally.buckets = {key: bucket._replace(machine=machine) for key, bucket in tally.buckets.items()}
    tally.evidence = {key: bucket._replace(machine=machine) for key, bucket in tally.evidence.items()}
    tally.worse = {key: bucket._replace(machine=machine) for key, bucket in tally.worse.items()}
    return tally
