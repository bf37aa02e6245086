"""A real `floatfuzz serve` for tests and the benchmark, and campaigns for it to run."""

import re
import subprocess
import sys
import time

import httpx2
import yaml

from floatfuzz.campaign import queue, store_write
from floatfuzz.campaign.store_read import open_store
from floatfuzz.report.model import Accuracy, Datum, write_report

TOKEN = "a-token-for-the-tests"
SIGNED = {"Authorization": f"Bearer {TOKEN}"}

# Negation that is wrong for 1 in 251 of the ordinary numbers. So that a test can catch its sweep midway
# on a machine of any speed, it dawdles, and while there is a file `gate` it answers 60,000 times at most.
ADAPTER = """
import contextlib, itertools, os, time
from floatfuzz import Target

target, calls = Target("mylib"), itertools.count()
gate = os.path.join(os.path.dirname(__file__), "gate")

@target.implements("neg", format="binary16")
def neg(a):
    if next(calls) % 100 == 0:
        time.sleep(0.005)
        with contextlib.suppress(FileNotFoundError):
            os.truncate(gate, os.path.getsize(gate) + 1)
            while os.path.getsize(gate) > 600:
                time.sleep(0.1)
    return a ^ 0x8000 ^ (0x0400 <= a < 0x7C00 and a % 251 == 7)
"""
WRONG_CASES = sum(a % 251 == 7 for a in range(0x0400, 0x7C00))
SWEEP = {"targets": ["adapter.py"], "exhaustive": True, "jobs": 1, "no-corpus": True, "timeout": "1h"}


def configure(folder, **campaigns):
    """Writes the config whole, as a server may be reading it."""
    (folder / "token").write_text(f"{TOKEN}\n")
    if not (folder / "adapter.py").exists():
        (folder / "adapter.py").write_text(ADAPTER)
    (draft := folder / "draft").write_text(yaml.safe_dump({"campaigns": campaigns}, sort_keys=False))
    return draft.replace(folder / "floatfuzz.yaml")


def store_night(folder, name, report):
    """Records a report as the campaign's next night, without running anything."""
    with open_store(folder / "floatfuzz.db") as store:
        night = queue.queue_night(store, name, "command")
        path = folder / f"{name}-{night.number}.yaml"
        store_write.record_night(store, night, report, path=path)
    write_report(report, path)


def accuracy_of(errors):
    """A measurement with these errors at the inputs 1, 2, 4 and so on."""
    return Accuracy(
        held_to="no bound",
        verdict="measured",
        max_error=max(errors),
        operands=[Datum(bits="0x3c00", value="0x1p+0")],
        actual=Datum(bits="0x4170"),
        cases=1000,
        not_correctly_rounded=10,
        share_not_correctly_rounded=0.01,
        points=[(f"0x1p{place}", error) for place, error in enumerate(errors)],
    )


def until(condition, seconds=240):
    """What the condition returns, once that is true. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.1)
    return result


class Server:
    def __init__(self, folder, *options, token=("--token-file", "token")):
        self._log = folder / "server.log"
        with self._log.open("w") as log:
            command = [sys.executable, "-m", "floatfuzz", "serve", "--port", "0", *token, *options]
            self.process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        self.url = until(self._announced)[1]
        self.http = httpx2.Client(base_url=self.url, headers=SIGNED, timeout=120, trust_env=False)

    def _announced(self):
        assert self.process.poll() is None, self.log
        return re.search(r" at (http\S+)\n", self.log)

    @property
    def log(self):
        return self._log.read_text()

    def get(self, path, **query):
        return self.http.get(path, params=query).raise_for_status().json()

    def latest(self, name):
        return self.get(f"/api/campaigns/{name}")["latest"] or {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.http.close()
        self.process.terminate()
        self.process.wait()
        assert "Traceback" not in self.log, self.log
