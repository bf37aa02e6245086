"""What a wrong sum is said to depend on, and which engines make its vectors."""

import contextlib

import pytest

from floatfuzz.core.check import Case
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.generators.names import COMPILED
from floatfuzz.search.engines.select import engines_for
from floatfuzz.search.plan import make_plan
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Job

ADAPTER = """
import numpy as np

@target.implements("sum", format="binary32", batch=True, views=True)
def always_wrong(a):
    return np.full(len(a), 0x3F800000 + len(a))

@target.implements("sum", format="binary16", batch=True, views=True)
def wrong_in_columns(a):
    return np.full(len(a), 0x4000 if a.strides[1] in (2, -2) else 0x3C00)

target.implements("neg", format="binary16")(abs)
"""


@pytest.fixture
def plan(adapter, tmp_path):
    path = str(tmp_path / adapter(ADAPTER))
    return lambda **options: make_plan(RunOptions(targets=[path], **options), Definitions())


@pytest.mark.slow
def test_a_sum_depends_on_its_layout_only_if_it_is_right_in_another(plan):
    made = plan(op="sum", length=2)
    with contextlib.closing(
        ShardRunner(Job(made.sources, made.checks, 1, COMPILED, made.limits, {}))
    ) as runner:
        single, half = (check.operand_formats[0] for check in made.checks)
        assert runner.depends_on(0, Case((single.pack([0x3F800000] * 2),), 0x3F800001)) is None
        dependence = runner.depends_on(1, Case((half.pack([0x3C00] * 2),), 0x3C00))
    assert (dependence.on, dependence.wrong_at.view, dependence.other_at.view) == (
        "position",
        "strided",
        "contiguous",
    )


def test_the_default_engines_stand_in_for_one_that_makes_no_vectors(plan):
    warning = "Vectors and blocks come from the default engines, not hypothesis."
    assert engines_for(("hypothesis",), plan(op="sum")) == (COMPILED, [warning])
    assert engines_for(("hypothesis",), plan()) == (("hypothesis",), [warning])
