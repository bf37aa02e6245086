"""A real Dask cluster on loopback, for tests and benchmarks."""

import json
import os
import re
import subprocess
import sys
import time

from floatfuzz.core.process import ProcessGroup

_ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def wait_until(condition, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return outcome


class DaskCluster:
    """`settings` are environment variables for the scheduler and the workers, and `python` runs them."""

    def __init__(self, folder, protocol="tcp", settings=None, python=sys.executable):
        self.folder, self.workers, self.settings = folder, {}, settings or {}
        self.python = python
        folder.mkdir(parents=True, exist_ok=True)
        file = folder / "scheduler.json"
        self.scheduler = self._start(
            "scheduler", "scheduler", "--port", "0", "--protocol", protocol, "--scheduler-file", file
        )
        wait_until(lambda: file.exists() and file.read_text().endswith("}"), "the scheduler")
        self.address = json.loads(file.read_text())["address"]

    def add_workers(self, *names, nanny=False):
        """Each finds its name in `WORKER`."""
        for name in names:
            self.workers[name] = self._start(
                name,
                *("worker", self.address, "--nthreads", "1", "--local-directory", self.folder / name),
                "--nanny" if nanny else "--no-nanny",
                WORKER=name,
            )
        for name in names:
            wait_until(lambda log=self.folder / f"{name}.log": "Registered to" in log.read_text(), name)

    def address_of(self, name):
        return re.search(r"Start worker at: +(\S+)", (self.folder / f"{name}.log").read_text())[1]

    def kill(self, name):
        self.workers.pop(name).end()

    def close(self):
        for process in (*self.workers.values(), self.scheduler):
            process.end()

    def _start(self, name, *arguments, **variables):
        with (self.folder / f"{name}.log").open("w") as log:
            return ProcessGroup(
                [self.python, "-m", "dask", *map(str, arguments), *_ON_LOOPBACK],
                cwd=self.folder,
                env=os.environ | self.settings | variables,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
