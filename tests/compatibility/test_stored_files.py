"""What a release stored opens, whole, in every later one. Never edit the files in the folders here."""

import json
import shutil
import sqlite3
from pathlib import Path

import pytest
import yaml

from floatfuzz.report.model import read_report, write_report

V1 = Path(__file__).with_name("v1")


@pytest.fixture
def project(tmp_path):
    shutil.copytree(V1, tmp_path, dirs_exist_ok=True)
    (tmp_path / "config.yaml").rename(tmp_path / "floatfuzz.yaml")  # under that name pytest would collect it
    return tmp_path


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    return (
        len(whole) == len(part) and all(map(holds, whole, part)) if isinstance(part, list) else whole == part
    )


@pytest.mark.parametrize("name", ["report.yaml", "nights/nightly/night-0001.yaml"])
def test_a_report_is_read_whole_and_replays(cli, project, name):
    write_report(read_report(project / name), project / "again.yaml")
    stored, again = (yaml.safe_load((project / each).read_text()) for each in (name, "again.yaml"))
    assert holds(again, stored)
    done, count = cli("replay", name), len(stored["findings"])
    assert (done.code, f"{count} of {count} findings still wrong" in done.out) == (1, True)


def test_the_config_baseline_and_corpus_make_a_green_job(cli, project):
    done = cli("run", "--jobs", 1)
    assert done.code == 0, done.out + done.err
    stored = yaml.safe_load((project / "baseline.yaml").read_text())
    assert [each["known"] for each in done.findings] == [each["reason"] for each in stored["findings"]]
    assert (done.report["mended"], done.report["missing"]) == ([], [])
    listed = cli("corpus", "list").out
    entries = [
        each for file in V1.glob("corpus/*.yaml") for each in yaml.safe_load(file.read_text())["entries"]
    ]
    assert len(entries) > 3
    assert all(" ".join(map(str, each["operands"])) in listed and each["why"] in listed for each in entries)


def test_the_campaign_goes_on_from_its_state(cli, project):
    database = sqlite3.connect(project / "floatfuzz.db")
    database.executescript((project / "state.sql").read_text())
    (stored,) = database.execute("SELECT count(*) FROM findings").fetchone()
    database.close()
    assert stored > 1
    assert json.loads(cli("campaign", "status", "--json").out)
    assert cli("campaign", "run", "--jobs", 1).code == 0
    night = yaml.safe_load((project / "nights/nightly/night-0002.yaml").read_text())
    assert [each["status"] for each in night["findings"]] == ["known"] * stored


def test_the_decisions_and_history_of_a_version_3_state_outlast_the_next_night(cli, project):
    database = sqlite3.connect(project / "floatfuzz.db")
    database.executescript(V1.with_name("v3").joinpath("state.sql").read_text())
    database.row_factory = sqlite3.Row
    decided = database.execute("SELECT finding AS number, triage, note, link FROM decisions").fetchall()
    database.close()
    assert len(decided) == 2
    assert cli("campaign", "run", "--jobs", 1).code == 0
    listed = json.loads(cli("campaign", "findings", "--json").out)
    assert all(any(holds(finding, dict(decision)) for finding in listed) for decision in decided)
    assert [line.split()[0] for line in cli("campaign", "history").out.splitlines()] == ["night", "3", "2"]


def test_the_guards_of_a_version_2_baseline_hold_as_they_are(cli, project):
    stored = V1.with_name("v2").joinpath("baseline.yaml").read_text()
    (project / "baseline.yaml").write_text(stored)
    done = cli("run", "--jobs", 1, "--seed", 2, "--prune-baseline")
    assert (done.code, (project / "baseline.yaml").read_text()) == (0, stored)
    adapter = project / "adapter.py"
    adapter.write_text(adapter.read_text().replace("a == 0xFC00", "a in (0xFC00, 0xFBFF)"))
    done = cli("run", "--jobs", 1)
    assert (done.code, "this case was right" in done.out) == (1, True)
