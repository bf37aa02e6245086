"""Campaigns and the dashboard on the oldest SQLite that they support."""

import os
import sqlite3
import subprocess
import sys

import pytest

from floatfuzz.campaign.database import OLDEST_SQLITE
from floatfuzz.campaign.store_read import open_store
from floatfuzz.core.errors import CannotTest
from support import ROOT

# Python's module may name functions that an older library lacks, and that nothing here calls.
WITH_OLD_LIBRARY = f"""
import os, sys
flags = sys.getdlopenflags()
sys.setdlopenflags(os.RTLD_LAZY)
import sqlite3
sys.setdlopenflags(flags)
assert sqlite3.sqlite_version_info[:2] == {OLDEST_SQLITE}, sqlite3.sqlite_version
import pytest
sys.exit(pytest.main(sys.argv[1:]))
"""
TESTS = (
    "campaign/test_triage.py::test_pruning_keeps_findings_notes_sweeps_totals_and_fresh_seeds",
    "campaign/test_state.py::test_a_schedule_missed_for_a_week_runs_once_however_many_ask",
    "campaign/test_upgrades.py::test_the_sweeps_and_checkpoints_of_version_1_open_whole",
    "campaign/test_webhook.py::test_it_hears_of_new_and_returned_findings_only",
    "service/test_api.py::test_every_answer_fits_the_openapi_document",
    "service/test_pages.py",
)


@pytest.mark.slow
def test_nights_triage_and_pages_work_on_it():
    if not (folder := os.environ.get("OLD_SQLITE")):
        pytest.skip("OLD_SQLITE does not name a folder with libsqlite3.so.0 of the oldest version")
    tests = [ROOT / "tests" / "floatfuzz" / test for test in TESTS]
    done = subprocess.run(
        [sys.executable, "-c", WITH_OLD_LIBRARY, "-q", "-p", "no:cacheprovider", *tests],
        env=os.environ | {"LD_LIBRARY_PATH": folder},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_an_older_one_is_refused_by_name(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 26, 0))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.26.0")
    complaint = r"campaigns need SQLite 3\.34 or later, and this Python has 3\.26\.0"
    with pytest.raises(CannotTest, match=complaint), open_store(tmp_path / "db"):
        pass
