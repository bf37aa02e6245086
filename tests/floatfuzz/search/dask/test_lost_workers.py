"""A run on a real cluster outlasts a worker that is killed, paused or frozen, or else says what happened."""

import contextlib
import os
import signal
from pathlib import Path

import dask.config
import pytest
from distributed import Client
from distributed.core import Status

from clusters import DaskCluster, wait_until
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest
from floatfuzz.search.dask import open_workers
from floatfuzz.search.dask.executor import _Session
from floatfuzz.search.plan import make_plan
from floatfuzz.search.shards import Job, Shard

pytestmark = pytest.mark.slow

ADAPTER = """
from floatfuzz import Target
target = Target("mylib")
target.implements("neg", format="binary32", exclude=["nan"])(lambda a: a ^ 1 << 31 ^ (a % 101 == 7))
"""
RUN = ("run", "adapter.py", "--cases", "2000", "--seed", "5", "--no-corpus", "--baseline", "known.yaml")


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    # Without this, a worker that has memory to spare would undo a pause.
    settings = {"DASK_DISTRIBUTED__WORKER__MEMORY__PAUSE": "False"}
    with contextlib.closing(DaskCluster(tmp_path_factory.mktemp("dask"), settings=settings)) as cluster:
        yield cluster


@pytest.fixture
def cluster(shared_cluster, tmp_path, monkeypatch):
    """It has one worker, `only`."""
    monkeypatch.chdir(tmp_path)
    Path("adapter.py").write_text(ADAPTER)
    if "only" not in shared_cluster.workers:
        shared_cluster.add_workers("only")
    return shared_cluster


@contextlib.contextmanager
def session(cluster, kind, timeout="30s"):
    plan = make_plan(RunOptions(targets=["adapter.py"]), Definitions())
    job = Job(plan.sources, plan.checks, 1, ("random",), plan.limits)
    with (
        dask.config.set({"distributed.comm.timeouts.connect": timeout}),
        open_workers(cluster.address, None, plan) as workers,
        contextlib.closing(
            workers.pool(job, print) if kind == "pool" else workers.shard_runner(job)
        ) as opened,
    ):
        yield opened


def run_shards(pool, count=1):
    for start in range(count):
        pool.submit(Shard(0, start, start + 1), 1.0)
    finished = []
    wait_until(lambda: finished.extend(pool.collect(0.1)) or not pool.is_busy, "the shards", 90)
    return sorted(result.shard.start for result in finished)


@contextlib.contextmanager
def paused(cluster, name):
    def set_status(status):
        def in_worker(dask_worker):
            dask_worker.status = status

        with Client(cluster.address, set_as_default=False) as client:
            client.run(in_worker, workers=[cluster.address_of(name)])

    set_status(Status.paused)
    try:
        yield
    finally:
        set_status(Status.running)


@contextlib.contextmanager
def frozen(cluster, name):
    os.kill(cluster.workers[name].pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(cluster.workers[name].pid, signal.SIGCONT)


def test_a_run_finds_the_same_when_its_only_worker_is_killed_and_replaced_at_each_stage(
    cli, cluster, monkeypatch
):
    cli(*RUN, "--jobs", "1", "--update-baseline")
    local = cli(*RUN, "--jobs", "1")
    stages, send = [], _Session._send

    def send_and_kill(self, work, worker=None):
        send(self, work, worker)
        if (stage := work[0].method if work else "warm-up") not in stages:
            stages.append(stage)
            cluster.kill("only")
            cluster.add_workers("only")

    monkeypatch.setattr(_Session, "_send", send_and_kill)
    remote = cli(*RUN, "--scheduler", cluster.address)
    assert stages == ["warm-up", "run", "retry", "shrink", "measure", "depends_on"]
    assert (remote.code, local.code) == (0, 0)
    assert local.findings
    assert [finding | {"seen_on": None} for finding in remote.findings] == [
        finding | {"seen_on": None} for finding in local.findings
    ]


@pytest.mark.parametrize(("stall", "ailment"), [(paused, "is paused"), (frozen, "has stopped answering")])
def test_a_stalled_only_worker_is_named_while_the_run_waits_and_when_it_ends(cluster, caplog, stall, ailment):
    named = f"the worker {cluster.address_of('only')} {ailment}"
    with (
        session(cluster, "pool", timeout="5s") as pool,
        stall(cluster, "only"),
        pytest.raises(CannotTest, match=f"has had no worker for 5 s; {named}"),
    ):
        run_shards(pool)
    assert any(line.startswith("Waiting up to 5 s") and named in line for line in caplog.messages)


def test_the_tasks_of_a_stalled_worker_go_to_another(cluster):
    cluster.add_workers("second")
    try:
        for stall in (paused, frozen):
            with session(cluster, "pool", timeout="8s") as pool:
                wait_until(lambda: len(pool._cluster.client.census.workers) == 2, "both workers")
                with stall(cluster, "second"):
                    assert run_shards(pool, 6) == [*range(6)]
    finally:
        cluster.kill("second")


def test_a_cluster_that_is_lost_after_the_search_is_named(cluster, caplog):
    with session(cluster, "runner", timeout="2s") as runner:
        cluster.kill("only")
        for _ in range(2):
            with pytest.raises(CannotTest, match="has had no worker"):
                runner.answer(0, [1])
    assert sum("could not be shrunk or tried again" in line for line in caplog.messages) == 1
