"""A real Dask worker whose floatfuzz differs from the run's is refused by name."""

import contextlib
import re
import shutil
from pathlib import Path

import pytest

from clusters import DaskCluster, wait_until
from code_copies import copy_code
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest
from floatfuzz.search.dask import open_workers
from floatfuzz.search.plan import make_plan
from floatfuzz.search.shards import Job, Shard

ADAPTER = """
from floatfuzz import Target
target = Target("mylib")
target.implements("neg", format="binary32")(lambda a: a ^ 1 << 31)
"""


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    with contextlib.closing(DaskCluster(tmp_path_factory.mktemp("dask"))) as cluster:
        cluster.add_workers("same")
        yield cluster


@pytest.fixture
def cluster(shared_cluster, tmp_path, monkeypatch):
    """It has one worker with this code."""
    monkeypatch.chdir(tmp_path)
    Path("adapter.py").write_text(ADAPTER)
    yield shared_cluster
    if "other" in shared_cluster.workers:
        address = shared_cluster.address_of("other")
        shared_cluster.kill("other")
        log = shared_cluster.folder / "scheduler.log"
        wait_until(lambda: re.search(f"Remove worker.*{address}", log.read_text()), "the worker to leave")


@pytest.fixture
def copy(tmp_path):
    return copy_code(tmp_path / "code")


def add_worker(cluster, copy):
    """Returns the address of a new worker that runs this copy."""
    cluster.settings = copy.environment
    cluster.add_workers("other")
    return cluster.address_of("other")


@contextlib.contextmanager
def pool_on(cluster):
    plan = make_plan(RunOptions(targets=["adapter.py"]), Definitions())
    job = Job(plan.sources, plan.checks, 1, ("random",), plan.limits)
    with (
        open_workers(cluster.address, None, plan) as workers,
        contextlib.closing(workers.pool(job, print)) as pool,
    ):
        yield pool


def keep_busy(pool):
    while pool.has_room:
        pool.submit(Shard(0, 0, 20_000), 1.0)
    return pool.collect(0.1)


def search_until_refused(pool):
    wait_until(lambda: keep_busy(pool) is None, "a refusal", 60)


def another_commit(copy):
    copy.change()


def a_release_without_a_digest(copy):
    (copy.folder / "floatfuzz/core/code_digest.py").unlink()
    (copy.folder / "floatfuzz/search/dask/worker_proxy.py").write_text(
        "def serve(token, request, parcel): pass\n"
    )


def test_a_worker_with_other_code_is_refused_before_any_work(floatfuzz, cluster, copy):
    copy.change()
    address = add_worker(cluster, copy)
    done = floatfuzz("run", "adapter.py", "--cases", 10, "--jobs", 1, "--scheduler", cluster.address)
    assert done.code == 3
    assert f"the worker {address} has other floatfuzz code" in done.err


@pytest.mark.parametrize("alter", [another_commit, a_release_without_a_digest])
def test_a_worker_with_other_code_that_joins_later_is_refused(cluster, copy, alter):
    alter(copy)
    with pool_on(cluster) as pool:
        wait_until(lambda: keep_busy(pool), "a shard")
        address = add_worker(cluster, copy)
        with pytest.raises(CannotTest, match=f"^the worker {address} has other floatfuzz code"):
            search_until_refused(pool)


def test_a_worker_whose_files_change_while_it_runs_is_refused(cluster, copy):
    address = add_worker(cluster, copy)
    with pool_on(cluster) as pool:  # it is accepted, for the code is the same
        copy.change()
        with pytest.raises(CannotTest, match=f"^the worker {address} has other floatfuzz code"):
            search_until_refused(pool)


def test_a_worker_without_floatfuzz_is_named(cluster, copy):
    shutil.rmtree(copy.folder / "floatfuzz")
    (copy.folder / "floatfuzz.py").write_text("raise ModuleNotFoundError('none', name='floatfuzz')")
    address = add_worker(cluster, copy)
    with pytest.raises(CannotTest, match=f"install floatfuzz for the worker {address}"), pool_on(cluster):
        pass
