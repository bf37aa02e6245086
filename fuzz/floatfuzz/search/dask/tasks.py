"""What a cluster's worker can be asked to do with its bench. Each is about one check."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from floatfuzz.core.check import Case, DependsOn
from floatfuzz.core.machine_info import Machine
from floatfuzz.search.shards import Finished, Measurement, Request, Shard
from floatfuzz.triage.tally import Survey, Tally
from floatoracle.operations import Operand

if TYPE_CHECKING:
    from floatfuzz.search.shard_runner import Bench


class Errand(NamedTuple):
    check: int
    function: Callable[..., Any]  # one of those below
    arguments: tuple[Any, ...]


def run(bench: Bench, machine: Machine, index: int, shard: Shard) -> Finished:
    finished = bench.run(shard)
    _sign(finished.tally, machine)
    return finished._replace(machine=machine)


def retry(
    bench: Bench, machine: Machine, index: int, operands: Sequence[Operand], survey: Survey | None, calls: int
) -> Tally:
    return _sign(bench.retry(index, operands, survey, calls), machine)


def depends_on(bench: Bench, machine: Machine, index: int, case: Case) -> DependsOn | None:
    return bench.depends_on(index, case)


def measure(
    bench: Bench, machine: Machine, index: int, survey: Survey | None, request: Request
) -> Measurement:
    measurement = bench.measure(index, survey, request)
    _sign(measurement.tally, machine)
    return measurement


def shrink(bench: Bench, machine: Machine, index: int, tally: Tally, seconds: float) -> Tally:
    before, worse = dict(tally.troubles), dict(tally.worse)
    bench.shrink(index, tally, time.monotonic() + seconds)
    for trouble, group in tally.troubles.items():
        if trouble not in before or group.example != before[trouble].example:
            tally.troubles[trouble] = group._replace(machine=machine)
    for key, group in tally.worse.items():
        if key not in worse or group.example != worse[key].example:
            tally.worse[key] = group._replace(machine=machine)
    return tally


def answer(bench: Bench, machine: Machine, index: int, operands: Sequence[Operand]) -> Case | None:
    return bench.answer(index, operands)


def _sign(tally: Tally, machine: Machine) -> Tally:
    tally.troubles = {key: group._replace(machine=machine) for key, group in tally.troubles.items()}
    tally.evidence = {key: group._replace(machine=machine) for key, group in tally.evidence.items()}
    tally.worse = {key: group._replace(machine=machine) for key, group in tally.worse.items()}
    return tally
