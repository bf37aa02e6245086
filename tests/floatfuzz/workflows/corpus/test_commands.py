"""`floatfuzz corpus`, and a corpus in a run."""

import csv
import io
import itertools
import random

import pytest
import yaml

from floatfuzz.workflows.corpus.prune import least_cover
from support import FLUSHES, ROOT, VECTORS, faulty_adder, needs_vectors

HERE = ("--corpus", "c")
RUN = ("run", "adapter.py", "--jobs", 1, "--cases", 2000, *HERE)


def entries(folder, name="add-binary32"):
    return yaml.safe_load((folder / "c" / f"{name}.yaml").read_text())["entries"]


def add(cli, *words):
    done = cli("corpus", "add", *words, *HERE)
    assert done.code == 0, done.err
    return done


def test_entries_are_sorted_and_the_file_does_not_depend_on_their_order(cli, tmp_path):
    cases, texts = [("-1.5", "0x1"), ("1", "inf"), ("0x00000002", "0x1p-149")], []
    for order in (cases, cases[::-1]):
        for case in order:
            assert "1 added" in add(cli, "add", *case, "--format", "f32", "--why", 'a "hard" one: #1').out
        texts.append((tmp_path / "c/add-binary32.yaml").read_text())
        assert "Nothing changed" in add(cli, "add", *cases[0], "--format", "f32").out
        assert [each["operands"] for each in entries(tmp_path)] == [
            ["0x00000002", "0x00000001"],
            ["0x3f800000", "0x7f800000"],
            ["0xbfc00000", "0x00000001"],
        ]
        assert entries(tmp_path)[0]["why"] == 'a "hard" one: #1'
        (tmp_path / "c/add-binary32.yaml").unlink()
    assert texts[0] == texts[1]


def test_a_finding_is_kept_once_and_an_entry_that_catches_one_is_marked(cli, adapter, tmp_path):
    adapter(faulty_adder(FLUSHES))
    (finding,) = cli(*RUN, "--seed", 1).findings
    (kept,) = entries(tmp_path)
    assert kept["operands"] == [each["bits"] for each in finding["operands"]]
    assert (kept["caught"], kept["from"]) == ([finding["id"]], "mylib")
    add(cli, "add", "0x123", "0x456", "--format", "f32")
    add(cli, "add", "1", "2", "--format", "f32")
    done = cli(*RUN, "--seed", 2)
    assert "1 amended" in done.out
    shipped = yaml.safe_load((ROOT / "corpora/add-binary32.yaml").read_text())["entries"]
    assert (done.report["checks"][0]["cases"], done.report["checks"][0]["corpus"]) == (2000, 3 + len(shipped))
    assert ["caught" in each for each in entries(tmp_path)] == [True, True, False]

    listed = {line.split()[1]: line.split()[0] for line in cli("corpus", "list", *HERE).out.splitlines()[1:]}
    codes = [
        cli("replay", "c", listed[bits], "--target", "adapter.py").code
        for bits in ("0x00000123", "0x3f800000")
    ]
    assert codes == [1, 0]
    assert cli("replay", "c", "--target", "decfixed").code == 3  # it takes none of them


def test_the_shipped_corpus_goes_first_unless_it_is_turned_off(cli, adapter):
    adapter(faulty_adder("r[(a == 0x5F800000) & (b == 0x3F800000)] = 0x60000000"))
    bare = ("run", "adapter.py", "--jobs", 1, "--cases", 1, "--seed", 1)
    assert (cli(*bare).code, cli(*bare, "--no-corpus").code) == (1, 0)


def test_an_entry_that_crashes_the_target_does_not_stop_its_search(cli, adapter):
    adapter(faulty_adder("if (a == 0x3F812345).any(): __import__('os').abort()"))
    add(cli, "add", "0x3f812345", "1", "--format", "f32")
    done = cli(*RUN)
    assert ([each["kind"] for each in done.findings], done.report["checks"][0]["cases"]) == (["crash"], 2000)


def test_prune_keeps_what_caught_a_bug_and_one_entry_for_each_class(cli, tmp_path):
    exact, inexact = [("1", "2"), ("3", "4")], [("1", "0x1p-30"), ("2", "0x1p-40")]
    for case in (*exact, *inexact, ("inf", "-inf")):
        add(cli, "add", *case, "--format", "f32")
    for case in (("5", "6"), ("7", "8")):
        add(cli, "add", *case, "--format", "f32", "--caught", "bug 7")
    before = entries(tmp_path)
    assert "3 removed" in cli("corpus", "prune", "--dry-run", *HERE).out
    assert entries(tmp_path) == before
    assert "3 removed" in cli("corpus", "prune", *HERE).out
    assert [each["operands"][0] for each in entries(tmp_path)] == [
        "0x3f800000",
        "0x40a00000",
        "0x40e00000",
        "0x7f800000",
    ]
    assert entries(tmp_path)[0]["operands"][1] == "0x30800000"


def test_the_cover_is_a_least_one():
    rng = random.Random(1)
    for _ in range(100):
        sets = {rng.getrandbits(9) & rng.getrandbits(9) for _ in range(8)}

        def union(chosen):
            return {bit for each in chosen for bit in range(9) if each >> bit & 1}

        cover = [each for (each,) in least_cover(0, {each: (each,) for each in sets})]
        assert union(cover) == union(sets)
        assert all(union(fewer) != union(sets) for fewer in itertools.combinations(sets, len(cover) - 1))


@pytest.mark.parametrize("style", ["csv", "yaml"])
def test_an_export_has_the_right_results_and_imports_again(cli, tmp_path, style):
    add(cli, "add", "1", "2", "--format", "f32")
    add(cli, "parse", "1e5", "--format", "f32")
    add(cli, "scaleb", "1", "-3", "--format", "f16")
    add(cli, "convert", "1", "--format", "f128", "--to", "f16")
    text = cli("corpus", "export", "--as", style, *HERE).out
    rows = yaml.safe_load(text) if style == "yaml" else list(csv.DictReader(io.StringIO(text)))
    results = {row["op"]: int(row["result"], 16) for row in rows}
    assert results == {"add": 0x40400000, "parse": 0x47C35000, "scaleb": 0x3000, "convert": 0x3C00}
    (tmp_path / f"out.{style}").write_text(text)
    assert cli("corpus", "import", f"out.{style}", "--corpus", "d").code == 0
    assert cli("corpus", "export", "--as", style, "--corpus", "d").out == text
    assert cli("corpus", "export", "--op", "add", *HERE).out == "3F800000 40000000 40400000 00\n"


def test_import_reads_reports_and_adds_nothing_from_a_malformed_file(cli, adapter, tmp_path):
    adapter(faulty_adder(FLUSHES))
    (finding,) = cli(*RUN[:-2]).findings
    (tmp_path / "f32_add.txt").write_text("3F800000 40000000 40400000 00\n3F800000 oops\n")
    done = cli("corpus", "import", "floatfuzz-report.yaml", "f32_add.txt", *HERE)
    assert (done.code, (tmp_path / "c").exists()) == (2, False)
    assert "f32_add.txt, line 2" in done.err
    assert cli("corpus", "import", "floatfuzz-report.yaml", *HERE).code == 0
    assert entries(tmp_path)[0]["caught"] == [finding["id"]]


@needs_vectors
def test_import_reads_the_public_files(cli, tmp_path):
    files = ["testfloat/extF80_eq.txt.gz", "fpgen/Corner-Rounding.fptest", "parse-number/more-test-cases.txt"]
    assert (
        cli("corpus", "import", *(VECTORS / name for name in (*files, "hard-to-round/exp2.wc")), *HERE).code
        == 0
    )
    names = {path.stem for path in (tmp_path / "c").glob("*.yaml")}
    assert {"eq-x87", "mul-binary32", "parse-binary64", "exp2-binary64"} <= names
    assert cli("corpus", "check", *HERE).code == 0


def test_merge_keeps_all_that_either_side_says_and_a_format_of_ones_own(cli, tmp_path):
    (tmp_path / "floatfuzz.yaml").write_text("formats: {mini: {exponent-bits: 3, precision: 3}}")
    add(cli, "add", "1", "2", "--format", "f32", "--why", "ours")
    for words in (("--format", "f32", "--why", "theirs", "--caught", "bug 7"), ("--format", "mini")):
        assert cli("corpus", "add", "add", "1", "2", *words, "--corpus", "d").code == 0
    (tmp_path / "floatfuzz.yaml").unlink()
    assert cli("corpus", "merge", "d", *HERE).code == 0
    assert (entries(tmp_path)[0]["why"], entries(tmp_path)[0]["caught"]) == ("ours | theirs", ["bug 7"])
    assert "add mini" in cli("corpus", "list", *HERE).out
    assert "Nothing changed" in cli("corpus", "merge", "d", *HERE).out
