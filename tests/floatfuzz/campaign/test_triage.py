"""Decisions about findings, the history of failure rates, the baseline, and pruning, over real nights."""

import json
from pathlib import Path

import pytest

from floatfuzz.campaign import decisions, measurements, queue, store_write
from floatfuzz.campaign.finding_status import Classification, ClassifiedFinding
from floatfuzz.report.model import read_report
from floatfuzz.triage import findings as findings_module

pytestmark = pytest.mark.slow

FAULT = {"neg": (97, 5)}
LINK = "https://example.org/issues/7"


@pytest.fixture
def found(project):
    """The one finding of a first night."""
    project.configure(cases=4000, op="neg")
    project.library(faults=FAULT)
    project.run()
    return project.findings()[0]


def standing(project):
    return [(finding.status, finding.triage) for finding in reversed(project.findings())]


def edit_adapter(old, new):
    text = Path("adapter.py").read_text()
    assert old in text
    Path("adapter.py").write_text(text.replace(old, new))


def test_a_finding_stays_open_until_it_is_acknowledged_and_that_outlasts_a_new_id(
    project, found, cli, monkeypatch
):
    project.run()
    assert (standing(project), project.found) == ([("known", "open")], False)
    assert found.id in cli("campaign", "findings", "--open").out
    assert cli("campaign", "acknowledge", found.id, "--note", "Reported.", "--link", LINK).code == 0
    assert "has 0 open findings" in cli("campaign", "findings", "--open").out

    monkeypatch.setattr(findings_module, "id_of", lambda *_: "0123abcd")
    monkeypatch.setattr("floatfuzz.workflows.recheck.id_of", lambda *_: "0123abcd")
    assert cli("campaign", "run").code == 0
    (listed,) = json.loads(cli("campaign", "findings", "--json").out)
    expected = {"id": "0123abcd", "status": "known", "triage": "acknowledged", "note": "Reported."}
    assert listed.items() >= (expected | {"link": LINK, "number": found.number}).items()
    assert cli("campaign", "reopen", found.number).code == 0
    assert standing(project) == [("known", "open")]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("a % modulus == remainder", "a % modulus in (remainder, 6)", "it spread or got worse; see "),
        ("right(a) ^ (a", "right(a) ^ 64 * (a", "got worse"),
    ],
    ids=["spreads", "grows"],
)
def test_a_finding_that_worsens_opens_again(project, found, cli, old, new, reason):
    cli("campaign", "wont-fix", found.id, "--note", "Only one ulp.")
    edit_adapter(old, new)
    project.run()
    assert project.found
    unmended = [finding for finding in project.findings() if finding.status != "mended"]
    assert {finding.triage for finding in unmended} == {"open"}
    again = project.findings()[-1]
    assert [(each.triage, each.note) for each in again.decisions] == [
        ("open", None),
        ("wont-fix", "Only one ulp."),
    ]
    assert reason in again.decisions[0].reason
    with project.store() as store:
        rate = measurements.of_targets(store, "nightly")[0].failure_rate
    assert rate < 2 * (2 / 97)  # the failures of the guard's sample are not among the night's cases


def test_a_finding_that_returns_opens_again_and_another_check_leaves_it_alone(project, found, cli):
    cli("campaign", "acknowledge", found.id)
    project.configure(cases=4000)
    seen = []
    for faults in (FAULT | {"abs": (89, 1)}, {}, FAULT):
        project.library(faults=faults)
        project.run()
        seen.append(standing(project)[0])
    assert seen == [("known", "acknowledged"), ("mended", "acknowledged"), ("returned", "open")]


@pytest.mark.parametrize(
    ("triage", "status_of_first", "status_of_part", "expected"),
    [
        ("wont-fix", "known", "known", ("wont-fix", "Why.")),
        ("wont-fix", "known", "new", ("open", None)),
        ("wont-fix", "mended", "known", ("open", None)),
        ("open", "known", "known", ("open", None)),
    ],
)
def test_a_part_that_is_split_off_a_decided_finding_keeps_the_decision(
    project, found, triage, status_of_first, status_of_part, expected
):
    report, part = read_report(Path(project.night().report)), found.record.model_copy(update={"id": "0" * 8})
    first = ClassifiedFinding(found.number, status_of_first, found.record, False)
    classification = Classification([first, ClassifiedFinding(None, status_of_part, part, True)], [], {})
    with project.store() as store:
        decisions.decide(store, found.number, decisions.Choice(triage=triage, note="Why."))
        store_write.record_night(store, queue.queue_night(store, "nightly", "api"), report, classification)
    assert (project.findings()[0].triage, project.findings()[0].note) == expected


def test_a_decision_about_no_finding_or_with_a_bad_link_changes_nothing(project, found, cli):
    for arguments, complaint in [
        ((found.id, "ffffffff"), "no finding has the id or number 'ffffffff'"),
        ((found.id, "--campaign", "other"), "no finding has"),
        ((found.id, "--link", "ftp://example.org"), "--link: it must be an http"),
    ]:
        refused = cli("campaign", "acknowledge", *arguments)
        assert (refused.code, complaint in refused.err) == (2, True), refused.err
    assert standing(project) == [("new", "open")]


def test_the_exported_baseline_accepts_what_was_decided_and_nothing_else(project, cli):
    def run_against(*options):
        Path("baseline.yaml").write_text(cli("campaign", "baseline", *options).out)
        done = cli("run", "adapter.py", "--cases", 4000, "--jobs", 1, "--baseline", "baseline.yaml")
        return done.code, {(finding["op"], finding.get("known")) for finding in done.findings}

    project.configure(cases=4000)
    project.library(faults=FAULT | {"abs": (89, 1)})
    ids = {finding["op"]: finding["id"] for finding in project.run()["findings"]}
    cli("campaign", "wont-fix", ids["neg"], "--note", "By design:\n# see", "--link", LINK)
    reason = f"won't fix: By design: # see {LINK}"
    assert run_against() == (1, {("neg", reason), ("abs", None)})
    assert run_against("--all")[0] == 0

    edit_adapter("a % modulus == remainder", "a % modulus in (remainder, 6)")
    assert ("neg", None) in run_against("--all")[1]
    # The campaign's guard now accepts the spread, so the check is not exported until that is decided too.
    project.run()
    cli("campaign", "wont-fix", ids["neg"])
    assert run_against() == (1, {("neg", None), ("abs", None)})
    assert "4 findings. --all includes them" in cli("campaign", "baseline").err


def test_the_history_has_each_nights_version_failure_rate_and_largest_error(project, cli):
    project.configure(exhaustive=True)
    project.run()
    project.library(version="1.1", faults=FAULT)
    project.run()
    project.library(version="2.0", faults={"neg": (2, 0)})
    edit_adapter("right(a) ^ (a", "right(a) ^ 64 * (a")
    project.run()
    edit_adapter("        if log:", "        assert name == 'abs' or a % 2\n        if log:")
    project.configure(cases=200)
    project.run()
    with project.store() as store:
        crashing, *whole = measurements.of_targets(store, "nightly")
        of_check = measurements.of_check(store, project.findings()[-1], 9)[1:]
    rates = [project.wrong_cases(2, 0) / 65536, project.wrong_cases(97, 5) / 65536, 0]
    assert [(one.version, one.largest_error) for one in whole] == [("2.0", 64), ("1.1", 1), ("1.0", 0)]
    assert [one.failure_rate for one in of_check] == pytest.approx(rates)
    assert [2 * one.failure_rate for one in whole] == pytest.approx(rates)
    assert [one.has_unsized_errors for one in (crashing, *whole)] == [True, False, False, False]
    assert "3 mylib 2.0 2 23.4% 64 ulp" in " ".join(cli("campaign", "history").out.split())


def test_pruning_keeps_findings_notes_sweeps_totals_and_fresh_seeds(project, cli):
    def reports():
        return [int(file.stem[-4:]) for file in sorted(Path("floatfuzz-nights/nightly").iterdir())]

    keys, seeds = {"exhaustive": True, "cases": 3000, "op": "abs"}, []
    project.configure(cases=4000, op="neg")
    for faults in (FAULT, {}):
        project.library(faults=faults)
        seeds.append(project.run()["run"]["seed"])
    project.configure(cases=4000, op="abs")
    project.library(faults={"abs": (89, 1)})
    seeds.append(project.run()["run"]["seed"])
    for finding in project.findings():
        cli("campaign", "acknowledge", finding.id, "--note", "Kept.")
    assert reports() == [1, 2, 3]

    project.configure(**keys | {"op": "neg", "keep-nights": 2})
    seeds += [project.run()["run"]["seed"] for _ in range(5)]
    assert (reports(), len(set(seeds))) == ([3, 7, 8], 8)
    unfixed, fixed = project.findings()
    assert [(each.status, each.note) for each in (unfixed, fixed)] == [
        ("known", "Kept."),
        ("mended", "Kept."),
    ]
    assert cli(*unfixed.record.replay.split()[1:]).code == 1
    assert "## To reproduce" in cli("campaign", "bug-report", fixed.id).out
    assert project.report()["campaign"]["sweeps"][0]["swept"] == 5 * 3000
    with project.store() as store:
        state = store.campaign("nightly")
        assert [night.number for night in store.nights("nightly")] == [8, 7, 3, 1]
        assert store.rows("PRAGMA foreign_key_check") == []
    assert (state.nights, state.pruned_nights, state.cases) == (8, 4, 3 * 4000 + 5 * 3000)
