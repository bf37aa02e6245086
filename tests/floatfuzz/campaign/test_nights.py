"""What a campaign carries from night to night."""

import json
from pathlib import Path

import jsonschema
import pytest

from floatfuzz.campaign.check_history import CheckHistory
from floatfuzz.core.errors import CannotTest
from floatfuzz.report.model import json_schema

FAULT = {"neg": (97, 5)}


def statuses(project):
    return [(finding.op, finding.status) for finding in project.findings()]


def test_a_finding_is_new_then_known_then_mended_then_returned(project):
    project.configure(cases=3000)
    seen = []
    for faults in (FAULT, FAULT, {}, {}, FAULT):
        project.library(faults=faults)
        report, night = project.run(), project.night()
        jsonschema.validate(report, json_schema())
        listed = [each["status"] for each in (*report["findings"], *report["campaign"]["mended"])]
        seen.append((project.found, listed, (night.new, night.known, night.mended, night.returned)))
    assert seen == [
        (True, ["new"], (1, 0, 0, 0)),
        (False, ["known"], (0, 1, 0, 0)),
        (False, ["mended"], (0, 0, 1, 0)),
        (False, [], (0, 0, 0, 0)),
        (True, ["returned"], (0, 0, 0, 1)),
    ]
    (finding,) = project.findings()
    assert (finding.first_night, finding.last_night) == (1, 5)
    assert (finding.first_seen, finding.last_seen) == (project.night(1).started, project.night(5).started)
    assert [(each.night, each.status) for each in finding.history][::-1] == [
        *((1, "new"), (2, "known"), (3, "mended"), (5, "returned"))
    ]
    assert finding.record.seen_on.versions["mylib"] == "1.0"
    assert finding.record.operands[0].bits in "".join(
        file.read_text() for file in Path("floatfuzz-corpus").rglob("*.yaml")
    )


def test_a_finding_that_the_search_misses_is_kept_by_its_stored_case(project):
    project.library(faults={"neg": (60000, 12345)})
    project.configure(exhaustive=True, no_corpus=True)
    project.run()
    project.configure(cases=1, no_corpus=True)
    assert [finding["status"] for finding in project.run()["findings"]] == ["known"]


def test_a_finding_whose_check_did_not_run_is_not_mended(project):
    project.configure(cases=3000)
    project.library(faults=FAULT)
    (finding,) = project.run()["findings"]
    project.library(faults={}, ops=["abs"])
    assert project.run()["campaign"]["not_retried"] == [finding["id"]]
    assert statuses(project) == [("neg", "known")]


def change_record(project, **changes):
    with project.store() as store:
        ((record,),) = store.rows("SELECT record FROM records")
        store.rows("UPDATE records SET record = ?", json.dumps(json.loads(record) | changes))


def test_a_finding_whose_id_has_changed_is_still_known(project):
    project.configure(cases=3000)
    project.library(faults=FAULT)
    (finding,) = project.run()["findings"]
    change_record(project, id="0badf00d")
    project.run()
    assert [(each.id, each.status, each.first_night) for each in project.findings()] == [
        (finding["id"], "known", 1)
    ]


def test_a_finding_from_another_architecture_is_not_mended_here(project):
    project.configure(cases=3000)
    project.library(faults=FAULT)
    project.run()
    change_record(project, seen_on={"processor": "s390x"})
    project.library(faults={})
    project.run()
    assert statuses(project) == [("neg", "known")]


def test_each_night_has_cases_of_its_own(project):
    project.configure(cases=200, engine="random", no_corpus=True)
    project.library(logs=True)
    nights = [(project.run()["run"]["seed"], set(project.logged("neg"))) for _ in range(3)]
    assert [seed for seed, _ in nights] == [7, 8, 9]
    assert len(set().union(*(cases for _, cases in nights))) > 580  # of 65,536, a few recur by chance


def test_a_checks_weight_follows_what_it_yields(project, monkeypatch):
    weights, prepare = [], CheckHistory.prepare

    def noting(history, progress):
        prepare(history, progress)
        weights.append(progress.weight)

    monkeypatch.setattr(CheckHistory, "prepare", noting)
    project.configure(cases=3000)
    for faults in ({}, {}, FAULT, FAULT, FAULT):
        project.library(faults=faults)
        project.run()
    assert weights[0::2] == [8, 4.5, 2.75, 8, 4.5]  # neg
    assert weights[1::2] == [8, 4.5, 2.75, 1.875, 1.4375]


def test_a_new_class_of_result_renews_interest(project):
    project.configure(cases=3000)
    project.run()
    with project.store() as store:
        store.rows("UPDATE checks SET interest = 0, reached = iif(op = 'neg', '[]', reached)")
        project.run()
        assert {check.op: check.interest for check in store.checks("nightly")} == {"neg": 0.5, "abs": 0}


def test_a_target_that_does_not_load_fails_the_night_and_mends_nothing(project):
    project.configure(cases=3000)
    project.library(faults=FAULT)
    project.run()
    Path("library.json").unlink()
    with pytest.raises(CannotTest, match="did not load"):
        project.run()
    assert project.night().state == "failed"
    assert "library.json" in project.night().error
    assert statuses(project) == [("neg", "new")]


def swept(report):
    return [sweep["swept"] for sweep in report["campaign"]["sweeps"]]


def test_a_sweep_tries_each_case_once_over_three_nights_and_says_what_it_showed(project):
    project.configure(exhaustive=True, cases=25000, no_corpus=True)
    project.library(faults=FAULT, logs=True)
    reports = [project.run() for _ in range(3)]
    assert [swept(report) for report in reports] == [[25000] * 2, [50000] * 2, [65536] * 2]
    assert sorted(project.logged("abs")) == list(range(1 << 16))
    assert not any("statement" in sweep for sweep in reports[1]["campaign"]["sweeps"])
    assert not any(check["exhaustive"] for report in reports for check in report["checks"])
    refuted, proved = (sweep["statement"] for sweep in reports[2]["campaign"]["sweeps"])
    assert refuted.startswith(
        f"Refuted: mylib neg binary16 is wrong in {project.wrong_cases(*FAULT['neg'])} of all 65,536 cases"
    )
    assert proved.startswith(
        "Proved: mylib abs binary16 is right, flags not judged, in all 65,536 cases"
        " (nights 1 to 3, version 1.0,"
    )

    after = project.run()
    assert after["campaign"]["sweeps"] == reports[2]["campaign"]["sweeps"]
    assert [check["cases"] for check in after["checks"]] == [4096] * 2


def test_a_sweep_starts_over_when_the_version_or_the_adapter_changes(project):
    project.configure(exhaustive=True, cases=1000, op="neg")
    assert [swept(project.run()) for _ in range(2)] == [[1000], [2000]]
    project.library(version="1.1")
    assert [swept(project.run()) for _ in range(2)] == [[1000], [2000]]
    Path("adapter.py").write_text(Path("adapter.py").read_text() + "# edited\n")
    assert swept(project.run()) == [1000]


def test_a_proof_is_withdrawn_when_the_target_contradicts_it(project):
    project.configure(exhaustive=True, op="neg")
    assert project.run()["campaign"]["sweeps"][0]["statement"].startswith("Proved")
    project.library(faults=FAULT)
    assert project.run()["campaign"]["sweeps"][0].get("statement") is None
    assert project.run()["campaign"]["sweeps"][0]["statement"].startswith("Refuted")


def test_a_sweep_notices_a_choice_made_one_way_on_one_night_and_another_way_on_the_next(project):
    Path("adapter.py").write_text(
        "import math, struct\n"
        "from floatfuzz import Flags, Skip, Target\n"
        "target = Target('mylib')\n"
        "@target.implements('convert', format='binary16', to='int32', rounding='toward-zero', flags=True)\n"
        "def convert(a):\n"
        "    (value,) = struct.unpack('<e', struct.pack('<H', a))\n"
        "    if not math.isfinite(value):\n"
        "        raise Skip\n"
        "    return int(value) & 0xFFFFFFFF, Flags.INEXACT if value % 1 and value > 0 else 0\n"
    )
    project.configure(exhaustive=True, cases=32768, no_corpus=True)
    assert project.run()["findings"] == []
    report = project.run()
    assert [finding["diagnosis"] for finding in report["findings"]] == [
        "raises inexact for some inexact conversions and not for others"
    ]
    assert report["campaign"]["sweeps"][0]["statement"].startswith("Not proved")
