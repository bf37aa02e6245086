"""Differences between this process's Dask or Python and a cluster's, which can make anything fail."""

from __future__ import annotations

import asyncio
import contextlib
from collections.abc import Mapping
from typing import Any

from distributed import Security
from distributed.core import rpc
from distributed.versions import get_versions

_ASKING_SECONDS = 5.0


async def version_mismatch(address: str) -> str:
    """A clause that names the scheduler and the first worker whose versions differ, or else "".

    It has a connection of its own, since a `Client` cannot even connect to some other releases.
    """
    theirs: dict[str, Any] = {}
    with contextlib.suppress(Exception):  # what has been learnt by then is still worth saying
        security = Security().get_connection_args("client")  # type: ignore[no-untyped-call]
        connection = rpc(address, connection_args=security)  # type: ignore[no-untyped-call]
        async with asyncio.timeout(_ASKING_SECONDS), connection as scheduler:
            theirs["the scheduler"] = await scheduler.versions()
            workers = await scheduler.broadcast(msg={"op": "versions"}, on_error="ignore")
            theirs |= {f"the worker {worker}": versions for worker, versions in sorted(workers.items())}
    ours = _describe(get_versions())
    owners: dict[str, str] = {}  # the first to have each other set of versions
    for owner, versions in theirs.items():
        owners.setdefault(_describe(versions), owner)
    others = [f"{owner} has {versions}" for versions, owner in owners.items() if versions != ours]
    return f"this run has {ours}, but {', and '.join(others)}" if others else ""


def _describe(versions: Mapping[str, Any]) -> str:
    packages = versions["packages"]
    python = ".".join(packages["python"].split(".")[:2])
    return f"Dask {packages['distributed']} on Python {python}"
