import contextlib
import json
from pathlib import Path

import pytest
import yaml

from floatfuzz.campaign import run_night
from floatfuzz.campaign.commands import CampaignRunner
from floatfuzz.campaign.settings import load_settings
from floatfuzz.campaign.store_read import open_store
from floatfuzz.report.terminal import Terminal
from floatfuzz.search.executor import InProcess

# `library.json` stands for a library under the adapter: floatfuzz cannot see it change.
ADAPTER = """
import json, time
from floatfuzz import Target

library = json.load(open("library.json"))
target = Target("mylib", version=library["version"])

def operation(name, right):
    log = library["logs"] and open(f"{name}.log", "ab", buffering=0)
    delay, (modulus, remainder) = library["delay"], library["faults"].get(name, (2, 2))
    def function(a):
        if log:
            log.write(b"%d " % a)
        if delay and a % 61 == 0:
            time.sleep(61 * delay)
        return right(a) ^ (a % modulus == remainder and a >> 10 & 31 not in (0, 31))
    if name in library["ops"]:
        target.implements(name, format="binary16")(function)

operation("neg", lambda a: a ^ 0x8000)
operation("abs", lambda a: a & 0x7FFF)
"""


class Project:
    """A config with the campaign `nightly`, in the working folder."""

    def __init__(self):
        self._library = {"version": "1.0", "faults": {}, "ops": ["neg", "abs"], "delay": 0, "logs": False}
        Path("adapter.py").write_text(ADAPTER)
        self.library()

    def library(self, **changes):
        self._library |= changes
        Path("library.json").write_text(json.dumps(self._library))

    def configure(self, **keys):
        campaign = {"targets": "adapter.py", "seed": 7, **keys}
        Path("floatfuzz.yaml").write_text(yaml.dump({"campaigns": {"nightly": campaign}}))

    @property
    def runner(self):
        return CampaignRunner(load_settings(None), "nightly", {}, "floatfuzz campaign run", Terminal())

    def run(self):
        """The night's report."""
        self.found = self.runner.run(None, None)
        return self.report()

    def report(self, number=None):
        with self.store() as store:
            return yaml.load(store.report_path(store.night("nightly", number)).read_text(), yaml.CSafeLoader)

    def store(self):
        return open_store("floatfuzz.db")

    def night(self, number=None):
        with self.store() as store:
            return store.night("nightly", number)

    def findings(self):
        with self.store() as store:
            return [store.finding(each.number) for each in store.findings("nightly").findings]

    def logged(self, operation):
        """The operands that it was given since the last call."""
        text = (log := Path(f"{operation}.log")).read_text()
        log.unlink()
        return list(map(int, text.split()))

    @staticmethod
    def wrong_cases(modulus, remainder):
        return sum(a % modulus == remainder and a >> 10 & 31 not in (0, 31) for a in range(1 << 16))


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Its `run` searches in the test's own process, which spares each night a worker's start-up."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run_night, "open_workers", lambda *_: contextlib.nullcontext(InProcess()))
    return Project()
