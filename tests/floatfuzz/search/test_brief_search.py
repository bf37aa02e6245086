"""A brief search spares a function's own kernels, and finds what a search with them does."""

from contextlib import closing

import pytest

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.judge import oracle
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Assignment, Shard
from floatfuzz.workflows import pipeline

# One result in eight is four ulps too large.
ADAPTER = """
import math, struct
from floatfuzz import Target
target = Target("inexact")
@target.implements("exp", format="binary64", max_ulps=1, domain=lambda a: 0x3F0 < a >> 52 < 0x405)
def exp(a):
    (x,) = struct.unpack("<d", struct.pack("<Q", a))
    return struct.unpack("<Q", struct.pack("<d", math.exp(x)))[0] + 4 * (a % 8 == 3)
"""


@pytest.mark.parametrize(
    ("budget", "checks", "is_brief"),
    [
        (Budget(seconds=20), 2000, True),
        (Budget(seconds=20), 4, False),
        (Budget(cases=1000), 1, True),
        (Budget(cases=100_000), 2000, False),
        (Budget(), 2000, False),
    ],
)
def test_a_search_is_brief_by_what_each_check_gets(budget, checks, is_brief):
    assert budget.is_brief(checks) == is_brief


@pytest.mark.slow
def test_the_reference_alone_counts_the_same_failures_as_the_kernels(tmp_path, monkeypatch):
    def searched(job, kernels):
        with closing(ShardRunner(job)) as runner:
            runner.carry_out(Assignment(0, None))
            assert asked == kernels
            tally = runner.run(Shard(0, 0, 1000)).tally
        return tally.cases, {key: (bucket.count_, bucket.example) for key, bucket in tally.buckets.items()}

    (adapter := tmp_path / "adapter.py").write_text(ADAPTER)
    job = pipeline.prepare(RunOptions(targets=[str(adapter)], cases=1000, seed=1), Definitions()).job
    monkeypatch.setattr(oracle, "_functions_in_use", asked := set())
    by_reference = searched(job, set())
    assert by_reference[1]
    asked.clear()  # the diagnosis has asked
    assert searched(job._replace(is_brief=False), {"exp"}) == by_reference
