from collections import Counter

import pytest

from floatfuzz.adapters.hosts import Limits
from floatfuzz.checks import Check
from floatfuzz.search.schedule import Budget, Schedule, fresh_progress
from floatfuzz.search.shards import Finished, Job
from floatfuzz.search.tally import Tally
from floatfuzz.search.workers import LocalWorkers
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS


def test_time_is_shared_by_weight_whatever_the_checks_speeds():
    checks = [Check(name, OPERATIONS["add"], Context.of("binary64")) for name in "abc"]
    budget, rates, seconds = Budget(seconds=1e9), (1e3, 1e7, 1e5), Counter()
    progress = fresh_progress(Job([], checks, 0, (), Limits()), budget)
    for each, weight in zip(progress, (8, 1, 2), strict=True):
        each.weight = weight
    schedule = Schedule(progress, budget, LocalWorkers(1))
    for _ in range(2000):
        shard = schedule.next_shard()
        taken, began = (shard.stop - shard.start) / rates[shard.check], seconds.total()
        schedule.finish(Finished(shard, Tally(cases=shard.stop - shard.start), began, began + taken, 0.0))
        seconds[shard.check] += taken
    assert [seconds[index] / seconds[1] for index in range(3)] == pytest.approx([8, 1, 2], rel=0.02)
