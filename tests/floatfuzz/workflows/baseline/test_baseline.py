"""A known finding does not fail a run, and nothing else hides behind it."""

import re

import pytest
import yaml

from support import FLUSHES, SATURATES, faulty_adder

RUN = ("run", "adapter.py", "--cases", 20_000, "--jobs", 1, "--seed", 1, "--baseline", "known.yaml")
NEG = '@target.implements("neg", format="binary32")\ndef neg(a):\n    return a ^ 1 << 31\n'


@pytest.fixture
def baselined(cli, adapter, tmp_path):
    def make(body):
        adapter(body)
        done = cli(*RUN, "--update-baseline", "--reason", "by design")
        assert done.code == 0, done.out + done.err
        return tmp_path / "known.yaml"

    return make


def test_a_known_finding_is_matched_by_its_case_and_a_second_one_in_its_check_is_new(cli, adapter, baselined):
    file = baselined(faulty_adder(FLUSHES))
    file.write_text(re.sub(r'id: "\w+"', "id: 00000000", file.read_text()))  # as from another release
    done = cli(*RUN, "--seed", 2)
    assert (done.code, [each["known"] for each in done.findings]) == (0, ["by design"])

    adapter(faulty_adder(FLUSHES, SATURATES))
    done = cli(*RUN)
    assert done.code == 1
    assert {each["diagnosis"].split()[0]: "known" in each for each in done.findings} == {
        "flushes": True,
        "saturates": False,
    }


@pytest.mark.parametrize(
    "second",
    ["r[b & 0xFF == 0x55] ^= 0x40000000", "r[:] = 0x12345678"],
    ids=["a look-alike", "everything breaks"],
)
def test_a_fault_that_joins_a_known_finding_is_not_excused(cli, adapter, baselined, second):
    first = "r[(a & 0xFFF == 0x2A1) & np.isfinite(r.view('f4'))] ^= 0x40000000"
    baselined(faulty_adder(first))
    adapter(faulty_adder(first, second))
    done = cli(*RUN)
    assert done.code == 1
    assert not done.report["mended"]
    assert "baseline" in done.out


@pytest.mark.quick
def test_a_finding_that_the_search_misses_is_still_known_and_not_mended(cli, adapter, baselined, tmp_path):
    magic = faulty_adder("r[(a == 0x3F812345) & (b == 0x40054321)] += 9")
    assert (
        cli("corpus", "add", "add", "0x3f812345", "0x40054321", "--format", "f32", "--corpus", "c").code == 0
    )
    adapter(magic)
    assert cli(*RUN, "--corpus", "c", "--update-baseline").code == 0
    done = cli(*RUN)
    assert (done.code, len(done.findings), done.report["mended"]) == (0, 1, [])


def test_a_mended_finding_is_reported_and_pruned_and_comments_stay(cli, adapter, baselined):
    file = baselined(faulty_adder(FLUSHES, SATURATES))
    entries = file.read_text().split("\n- id")
    marked = [
        each.replace("kind:", "# see the manual\n  kind:") if "saturates" in each else each
        for each in entries
    ]
    file.write_text("# ours\n" + "\n- id".join(marked))
    adapter(faulty_adder(SATURATES))
    done = cli(*RUN)
    assert (done.code, len(done.report["mended"])) == (0, 1)
    assert "mended" in done.out
    assert "1 mended finding removed" in cli(*RUN, "--prune-baseline").out
    assert [each["diagnosis"].split()[0] for each in yaml.safe_load(file.read_text())["findings"]] == [
        "saturates"
    ]
    assert file.read_text().startswith("# ours\nversion: 2\nfindings:\n# see the manual\n- id")


def test_a_check_that_vanishes_or_gets_no_case_is_exit_3_and_mends_nothing(cli, adapter, baselined):
    file = baselined(faulty_adder(FLUSHES) + NEG)
    before = file.read_bytes()
    assert cli(*RUN, "--op", "neg").code == 0  # left out on purpose

    skips = '@target.implements("add", format="binary32")\ndef add(a, b):\n    raise Skip\n'
    for body, words in ((skips + NEG, "got no case"), (NEG, "vanished")):
        adapter(body)
        done = cli(*RUN, "--cases", 100, "--update-baseline", "--prune-baseline")
        assert (done.code, done.report["mended"]) == (3, [])
        assert words in done.err
        assert [each["op"] for each in done.report["missing"]] == ["add"]
        assert file.read_bytes() == before
    assert cli(*RUN, "--forget-missing").code == 0
    assert yaml.safe_load(file.read_text())["targets"][0]["checks"] == ["neg binary32 nearest-even"]


def test_a_flag_finding_is_not_mended_by_not_looking(cli, baselined):
    baselined(NEG.replace('32")', '32", flags=True)').replace("<< 31", "<< 31, Flags.INEXACT"))
    done = cli(*RUN, "--no-flags")
    assert (done.code, done.report["mended"]) == (0, [])


def test_nor_is_a_misrounding_by_only_measuring(cli, baselined):
    baselined(faulty_adder("r[(r & 0x7F800FFF == 0x3F800001)] += 1"))
    done = cli(*RUN, "--measure")
    assert (done.code, done.report["mended"]) == (0, [])


ENTRY = """version: 1
findings:
- id: 12345678
  reason: why
  target: mylib
  op: add
  format: f32
  rounding: nearest-even
  kind: wrong-value
  operands: [{bits: 0x1}, {bits: 0x1}]
  actual: {bits: 0x0}
"""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ENTRY.replace("  reason: why\n", ""), "line 3: findings.0.reason: field required"),
        (ENTRY.replace("reason", "reasn"), "line 4: unknown key findings.0.reasn; did you mean reason?"),
        (ENTRY.replace("{bits: 0x1}]", "{bits: 0x100000000}]"), "line 3: operand 0x100000000 is too wide"),
        (ENTRY + "targets:\n- name: x\n  checks: [add]\n", "line 14: write a check as"),
        (ENTRY.replace("version: 1", "version: 3"), "format version 3"),
        (ENTRY.replace("  kind", "<<<<<<< HEAD\n  kind"), "line 9: a merge conflict"),
        ("", "version: field required"),
    ],
    ids=range(7),
)
def test_a_damaged_baseline_is_named_and_never_overwritten(cli, adapter, tmp_path, text, message):
    adapter(NEG)
    (tmp_path / "known.yaml").write_text(text)
    done = cli(*RUN, "--update-baseline")
    assert done.code == 2
    assert "known.yaml" in done.err
    assert message in done.err
    assert (tmp_path / "known.yaml").read_text() == text


def test_a_missing_baseline_is_no_empty_one_and_a_report_cannot_replace_it(cli, adapter):
    adapter(NEG)
    assert "--update-baseline creates it" in cli(*RUN).err
    assert "would overwrite the baseline" in cli(*RUN, "--report", "known.yaml").err
