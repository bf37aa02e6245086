"""A real cluster whose Dask or Python differs from the run's is named with both versions."""

import contextlib
import os
import pickle
import pickletools
import subprocess
from importlib.metadata import distribution
from pathlib import Path

import distributed
import pytest

from clusters import DaskCluster
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.search.dask.job_bundle import JobBundle
from floatfuzz.search.plan import make_plan

NEG = 'target.implements("neg", format="binary32", exclude="nan")(lambda a: a ^ 1 << 31)\n'
RUN = ("run", "adapter.py", "--cases", "100", "--no-corpus", "--scheduler")
OTHER_PYTHON = os.environ.get("PYTHON_WITH_OTHER_DASK")


@pytest.mark.slow
def test_a_worker_with_another_dask_is_named_at_the_start_and_in_a_failure(cli, adapter, tmp_path, caplog):
    adapter(f"import os\nif 'WORKER' in os.environ: os.kill(os.getppid(), 9)\n{NEG}")
    (metadata := tmp_path / "other" / "distributed-2020.1.dist-info").mkdir(parents=True)
    (metadata / "METADATA").write_text("Name: distributed\nVersion: 2020.1\n")
    (metadata / "entry_points.txt").write_text(distribution("distributed").read_text("entry_points.txt"))
    with contextlib.closing(DaskCluster(tmp_path / "dask")) as cluster:
        cluster.settings = {"PYTHONPATH": f"{metadata.parent}:{os.environ.get('PYTHONPATH', '')}"}
        cluster.add_workers("other")
        done = cli(*RUN, cluster.address)
    assert done.code == 3
    for message in (caplog.messages[0], done.err):
        assert f"this run has Dask {distributed.__version__} on Python 3." in message
        assert f"but the worker {cluster.address_of('other')} has Dask 2020.1 on Python 3." in message


@pytest.mark.slow
@pytest.mark.skipif(not OTHER_PYTHON, reason="`.ci/check-floors` runs this, since it has a second Dask")
def test_a_cluster_of_a_distant_release_is_named(cli, adapter, tmp_path):
    adapter(NEG)
    asking = [OTHER_PYTHON, "-c", "import importlib.metadata as m; print(m.version('distributed'))"]
    theirs = subprocess.check_output(asking, text=True).strip()
    with contextlib.closing(DaskCluster(tmp_path / "dask", python=OTHER_PYTHON)) as cluster:
        cluster.add_workers("other")
        done = cli(*RUN, cluster.address)
    assert done.code == 3
    assert f"this run has Dask {distributed.__version__} " in done.err
    assert f"the scheduler has Dask {theirs} " in done.err


def test_a_job_bundle_names_no_module_that_only_some_pythons_have(adapter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bundle = JobBundle.of(make_plan(RunOptions(targets=[adapter(NEG)]), Definitions()))
    assert "pathlib" not in repr([argument for _, argument, _ in pickletools.genops(bundle.pickled())])
    assert pickle.loads(bundle.pickled()).files.keys() == {Path.cwd() / "adapter.py"}
