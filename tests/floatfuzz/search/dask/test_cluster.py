"""Runs on a real `dask scheduler` with two real `dask worker`s."""

import contextlib
import platform
import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import yaml

from clusters import DaskCluster, wait_until
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.search.dask import open_workers
from floatfuzz.search.dask.executor import TASKS_A_THREAD
from floatfuzz.search.plan import make_plan
from floatfuzz.search.shards import Job, Shard

ADAPTER = """
import os, time, pathlib
from floatfuzz import Target
from helpers.faults import spoiled

WORKER, NOTES = os.environ.get("WORKER"), pathlib.Path({notes!r})
target, calls = Target("mylib", version=f"1.0-{{WORKER}}"), 0
(NOTES / f"loaded-{{WORKER}}").write_text(__file__)

@target.implements("neg", format=["binary32", "binary64"], batch=True, exclude=["nan"])
def neg(a):
    global calls
    calls += 1
    if WORKER and calls > 3 and (NOTES / "armed").exists():
        try:
            (NOTES / "armed").rename(NOTES / f"stuck-{{WORKER}}")
            time.sleep(600)
        except FileNotFoundError:
            pass
    return spoiled(a, a ^ a.dtype.type(1 << 8 * a.itemsize - 1))

if WORKER and (NOTES / "more").exists():
    target.implements("abs", format="binary32")(abs)
"""
FAULTS = "def spoiled(a, result):\n    return result ^ (a % 1009 == 7).astype(a.dtype)\n"
RUN = ("run", "adapter.py", "--cases", "600000", "--seed", "5", "--timeout", "600s", "--no-corpus")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with contextlib.closing(DaskCluster(tmp_path_factory.mktemp("dask"))) as cluster:
        cluster.add_workers("first", "second")
        yield cluster


@pytest.fixture
def notes(tmp_path, monkeypatch):
    """Writes the adapter and the package that it imports. It leaves notes in this folder."""
    for name in ("notes", "helpers"):
        (tmp_path / name).mkdir()
    (tmp_path / "adapter.py").write_text(ADAPTER.format(notes=str(tmp_path / "notes")))
    (tmp_path / "helpers" / "faults.py").write_text(FAULTS)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "notes"


def essence(report):
    checks = [(each["format"], each["cases"], each["mismatches"]) for each in report["checks"]]
    findings = [
        {key: value for key, value in each.items() if key != "seen_on"} for each in report["findings"]
    ]
    return checks, findings


@contextlib.contextmanager
def pool_on(address, jobs=None):
    plan = make_plan(RunOptions(targets=["adapter.py"]), Definitions())
    job = Job(plan.sources, plan.checks, 1, ("random",), plan.limits)
    with open_workers(address, jobs, plan) as workers, contextlib.closing(workers.pool(job, print)) as pool:
        yield pool


def first_result(pool):
    pool.submit(Shard(0, 0, 64), 0.0)
    return wait_until(lambda: pool.collect(0.1), "a shard")[0]


def test_a_cluster_finds_what_local_processes_do_even_if_a_worker_is_killed(floatfuzz, cluster, notes):
    local = floatfuzz(*RUN, "--jobs", "1").report
    assert [check["cases"] for check in local["checks"]] == [600_000] * 2
    assert len(local["findings"]) >= 2

    remote = floatfuzz(*RUN, "--scheduler", cluster.address)
    assert remote.code == 1, remote.err
    assert essence(remote.report) == essence(local)
    for finding in remote.findings:
        assert finding["seen_on"]["versions"]["mylib"] in {f"1.0-{name}" for name in cluster.workers}
        assert finding["seen_on"]["processor"].startswith(platform.machine())

    (notes / "armed").touch()
    with ThreadPoolExecutor() as threads:
        running = threads.submit(floatfuzz, *RUN, "--scheduler", cluster.address)
        stuck = wait_until(lambda: list(notes.glob("stuck-*")), "a worker to be in the middle of a shard")
        cluster.kill(stuck[0].name.removeprefix("stuck-"))
        assert running.result().code == 1, running.result().err
    assert essence(running.result().report) == essence(local)
    for name in ("first", "second"):
        assert (notes / f"loaded-{name}").read_text().startswith(str(cluster.folder / name))

    (survivor,) = cluster.workers.values()
    wait_until(lambda: not psutil.Process(survivor.pid).children(), "the job's processes to end")


def test_a_fault_that_only_the_workers_have_is_not_taken_for_mended(floatfuzz, cluster, notes, tmp_path):
    nightly = {"targets": "adapter.py", "format": "binary32", "cases": 20000, "scheduler": cluster.address}
    (tmp_path / "floatfuzz.yaml").write_text(yaml.dump({"campaigns": {"nightly": nightly}}))
    faults = tmp_path / "helpers" / "faults.py"
    faults.write_text(
        FAULTS.replace("1009 == 7", "1009 == (7 if 'WORKER' in __import__('os').environ else 1009)")
    )
    assert floatfuzz("campaign", "run").code == 1
    assert floatfuzz("campaign", "run", "--cases", "1").code == 0
    report = yaml.safe_load((tmp_path / "floatfuzz-nights/nightly/night-0002.yaml").read_text())
    assert {finding["status"] for finding in report["findings"]} == {"known"}
    assert report["campaign"]["mended"] == []


def test_the_tasks_in_flight_are_bounded(cluster, notes):
    with pool_on(cluster.address) as pool:
        first_result(pool)
        wait_until(lambda: not (pool.collect(0.1) or pool.is_busy), "the workers to start")
        tasks = 0
        while pool.has_room and tasks < 100:
            pool.submit(Shard(0, tasks, tasks + 1), 1.0)
            tasks += 1
    assert tasks == TASKS_A_THREAD * len(cluster.workers)


def test_a_worker_whose_target_declares_other_operations_is_refused(cluster, notes):
    (notes / "more").touch()
    with pool_on(cluster.address) as pool, pytest.raises(CannotTest, match="declares other operations"):
        first_result(pool)


@pytest.fixture
def impatient():
    import dask.config

    with dask.config.set({"distributed.comm.timeouts.connect": "1s"}):
        yield


def test_a_scheduler_that_is_not_there_is_named(notes, impatient):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(CannotTest, match=f"cannot reach the scheduler at {address}"), pool_on(address):
            pass
    with pytest.raises(UsageError, match="tcp://host:8786"), pool_on("gopher://127.0.0.1:1"):
        pass


def test_without_dask_the_error_says_how_to_get_it(notes, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(CannotTest, match=r'pip install "\.\[cluster\]"'), pool_on("tcp://127.0.0.1:1"):
        pass


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_dasks_own_tls_settings_apply_and_a_lost_scheduler_ends_the_run(notes, tmp_path):
    import dask.config

    key, certificate = str(tmp_path / "key.pem"), str(tmp_path / "certificate.pem")
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test"]
    subprocess.run([*request, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    files = {"ca-file": certificate}
    for role in ("scheduler", "worker", "client"):
        files |= {f"{role}.key": key, f"{role}.cert": certificate}
    settings = {f"distributed.comm.tls.{name}": file for name, file in files.items()}
    variables = {
        f"DASK_{name.upper().replace('.', '__').replace('-', '_')}": file for name, file in settings.items()
    }

    (tmp_path / "bare").mkdir()
    (tmp_path / "bare" / "floatfuzz.py").write_text("raise ImportError('a scheduler needs no floatfuzz')")
    bare = variables | {"PYTHONPATH": str(tmp_path / "bare")}

    with contextlib.closing(DaskCluster(tmp_path / "dask", "tls", bare)) as secure:
        secure.settings = variables
        secure.add_workers("only")
        assert secure.address.startswith("tls://")
        with pytest.raises(CannotTest, match=r"distributed\.comm\.tls"), pool_on(secure.address):
            pass
        with (
            dask.config.set(settings | {"distributed.comm.timeouts.connect": "5s"}),
            pool_on(secure.address) as pool,
        ):
            assert first_result(pool).shard == Shard(0, 0, 64)
            secure.scheduler.end()
            with pytest.raises(CannotTest, match=secure.address):
                first_result(pool)
