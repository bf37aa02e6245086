"""A failure that does not repeat is called that, and one right answer does not make it fixed."""

from pathlib import Path

import yaml

ADD = ("run", "./lib.so:add", "--op", "add", "--format", "binary32", "--cases", 300_000, "--jobs", 1)
KNOWN = ("--baseline", "known.yaml")


def test_a_flaky_finding_says_so_and_replays_until_it_is_really_gone(cli, build):
    build("FLAKY=5000")
    done = cli(*ADD)
    assert {each["depends_on"] for each in done.findings} == {"chance"}
    assert "depends on: chance" in done.out
    assert 2000 < max(done.findings, key=lambda each: each["count"])["one_in"] < 20_000
    assert "mended" not in cli("replay", "floatfuzz-report.yaml").out
    build()
    assert cli("replay", "floatfuzz-report.yaml").code == 0


def test_a_steady_finding_does_not(cli, build):
    build("SHIFT_WRAPS")
    assert [each.get("depends_on") for each in cli(*ADD).findings] == [None]


def test_a_baseline_takes_it_for_known_and_still_sees_a_second_bug(cli, build):
    build("FLAKY=5000")
    assert cli(*ADD, *KNOWN, "--update-baseline").code == 0
    for _ in range(3):
        done = cli(*ADD, *KNOWN, "--prune-baseline")
        assert (done.code, done.report["mended"]) == (0, []), done.out
    for faults, words in (
        (["FLAKY=5000", "NO_STICKY_ON_CARRY"], "was right"),
        (["FLAKY=50"], "fail by chance"),
    ):
        build(*faults)
        done = cli(*ADD, *KNOWN)
        assert (done.code, words in done.out) == (1, True), done.out
    build()
    assert cli(*ADD, *KNOWN, "--prune-baseline").code == 0
    assert not yaml.safe_load(Path("known.yaml").read_text())["findings"]


def test_flakiness_is_new_in_a_target_that_had_none(cli, build):
    build("NO_STICKY")
    assert cli(*ADD, *KNOWN, "--update-baseline").code == 0
    build("NO_STICKY", "FLAKY=1000")
    assert cli(*ADD, *KNOWN).code == 1
