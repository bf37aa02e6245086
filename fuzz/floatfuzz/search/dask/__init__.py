"""Running shards on a Dask cluster.

A Dask task only carries messages. Its worker (`worker_proxy`) hands them to a process of floatfuzz's own
(`worker_main`), so that no target runs inside Dask, and a thread of a worker is worth a core.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from importlib.util import find_spec

from floatfuzz.core.errors import CannotTest
from floatfuzz.search.executor import LocalWorkers, Workers
from floatfuzz.search.plan import Plan
from floatfuzz.search.worker_start import usable_cores


@contextlib.contextmanager
def open_workers(scheduler: str | None, jobs: int | None, plan: Plan) -> Iterator[Workers]:
    """The cluster of this scheduler, or else local processes; at most `jobs` of either."""
    if scheduler is None:
        yield LocalWorkers(jobs or usable_cores())
        return
    if not find_spec("distributed"):
        raise CannotTest('--scheduler needs Dask; in a clone of floatfuzz, run `pip install ".[cluster]"`')
    from floatfuzz.search.dask.client import DaskClient
    from floatfuzz.search.dask.executor import Cluster

    with contextlib.closing(DaskClient(scheduler)) as client:
        yield Cluster(client, jobs, plan)
