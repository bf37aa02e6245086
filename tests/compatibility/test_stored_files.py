"""What a release stored opens, whole, in every later one. Never edit the files in the folders here."""

import contextlib
import json
import shutil
import sqlite3
from pathlib import Path

import pytest
import yaml

from floatfuzz.core.config import load_config
from floatfuzz.report.model import read_report, write_report
from floatfuzz.workflows.baseline.file import baseline_text, read_baseline

V1 = Path(__file__).with_name("v1")


def copied(stored, folder):
    shutil.copytree(stored, folder, dirs_exist_ok=True)
    (folder / "config.yaml").rename(folder / "floatfuzz.yaml")  # under that name pytest would collect it
    return folder


@pytest.fixture
def project(tmp_path):
    return copied(V1, tmp_path)


@pytest.fixture
def later_project(tmp_path, forgets_functions):
    """With vectors, blocks, decimals, mixed formats, random bits, layouts and a user's function."""
    return copied(V1.with_name("release-2"), tmp_path)


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    return (
        len(whole) == len(part) and all(map(holds, whole, part)) if isinstance(part, list) else whole == part
    )


def read_whole(report):
    write_report(read_report(report), again := report.with_name("again.yaml"))
    stored = yaml.load(report.read_text(), yaml.CSafeLoader)
    assert holds(yaml.load(again.read_text(), yaml.CSafeLoader), stored)
    return stored


@pytest.mark.parametrize("name", ["report.yaml", "nights/nightly/night-0001.yaml"])
def test_a_report_is_read_whole_and_replays(cli, project, name):
    done, count = cli("replay", name), len(read_whole(project / name)["findings"])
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


def test_the_files_of_the_second_release_are_read_whole(cli, later_project):
    config, baseline = load_config(None), later_project / "baseline.yaml"
    assert (config.format("price").name, [*config.units], [*config.conventions]) == (
        ("price", ["turing"], ["mine"])
    )
    assert holds(*map(yaml.safe_load, (baseline_text(read_baseline(baseline, config)), baseline.read_text())))
    assert len(read_whole(later_project / "report.yaml")["findings"]) == 13
    entries = sum(len(yaml.safe_load(file.read_text())["entries"]) for file in Path("corpus").glob("*.yaml"))
    assert cli("corpus", "list").out.count("mylib 2.0") == entries > 10

    with contextlib.closing(sqlite3.connect("floatfuzz.db")) as database:
        database.executescript(Path("state.sql").read_text())
    night = read_whole(later_project / "nights/nightly/night-0001.yaml")
    listed = json.loads(cli("campaign", "findings", "--json").out)
    assert sorted(each["id"] for each in listed) == sorted(each["id"] for each in night["findings"])
    assert [each["note"] for each in listed if each["triage"] != "open"] == ["Reported upstream."]


@pytest.mark.slow
@pytest.mark.parametrize(
    "ops", ["cube,sum,neg,eq,abs", pytest.param("convert", marks=pytest.mark.exhaustive)]
)
def test_the_findings_of_the_second_release_are_still_known(cli, later_project, ops):
    done = cli("run", "--op", ops, "--jobs", 1)
    assert (done.code, done.report["mended"], done.report["missing"]) == (0, [], []), done.out + done.err
    assert {each["op"] for each in done.findings} == set(ops.split(","))
