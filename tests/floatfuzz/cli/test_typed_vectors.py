"""Vectors and blocks on the command line: `eval` and `corpus add`."""

from pathlib import Path

import pytest

DOT = ("--format", "binary16", "--accumulate", "exact")


def row(done, label):
    return next(line.split()[1:] for line in done.out.splitlines() if line.split()[0] == label)


@pytest.mark.parametrize("a", ["1,2", "[1.0, 0x1p1]", "0x3c00,0x4000,", "0x3c004000", "3C004000"])
def test_a_vector_is_values_between_commas_or_joined_hex(cli, a):
    done = cli("eval", "dot", a, "3,4", *DOT)
    assert row(done, "a") == ["[0x3c00,", "0x4000]"]
    assert row(done, "result") == ["0x4980", "0x1.6p+3", "11"]


def test_an_unknown_order_shows_the_exact_sum_and_the_range_of_right_results(cli):
    done = cli("eval", "sum", "2048,1,1,1", "--format", "binary16")
    assert row(done, "exact") == ["0x1.006p+11"]  # 2051
    lowest, highest = (int(row(done, end)[-1]) for end in ("lowest", "highest"))
    assert lowest <= 2048 < 2052 <= highest
    assert "accumulated in any order in binary16" in done.out


def test_a_matrix_unit_is_not_called_exact(cli):
    # V100 aligns to 23 bits below 2^0, and cuts off 2^-12 × 2^-12.
    done = cli(
        "eval", "dot", "1,0x1p-12", "1,0x1p-12", "--format", "f16", "--to", "f32", "--accumulate", "v100"
    )
    assert (row(done, "exact"), row(done, "result")[0]) == (["0x1.000001p+0"], "0x3f800000")
    assert "is exact" not in done.out


@pytest.mark.parametrize("block", [["0x40", "72d" + "0" * 13], ["40 6,1,-3" + ",0" * 13]])
def test_a_block_is_its_scale_and_then_its_elements(cli, block):
    done = cli("eval", "convert", *block, "--format", "nvfp4", "--to", "binary16")
    assert "2 * [6, 1, -3, 0 (13 times)]" in done.out
    assert "[12, 2, -6, 0 (13 times)]" in done.out


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (("dot", "1,2", "3", *DOT), "length"),
        (("dot", "1", "2", "3", "4", *DOT), "a vector is one argument"),
        (("sum", "1,,2", *DOT), "element 1 of '1,,2' is missing"),
        (("sum", "4000", *DOT), "may be joined hex or one value"),
        (("sum", "0x3c0040", *DOT), "each element of binary16 takes 4"),
        (("sum", "1,0x13c00", *DOT), "16 bits"),
        (("convert", "1,2,3", "--format", "f32", "--to", "mxfp4_e2m1"), "must have 32 elements, not 3"),
        (("convert", "1,2", "--format", "nvfp4", "--to", "f32"), "its scale's code in hex"),
        (("add", "1", "2", *DOT), "--accumulate is for sum"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_cause(cli, arguments, problem):
    done = cli("eval", *arguments)
    assert done.code == 2
    assert problem in done.err


@pytest.mark.parametrize(
    ("arguments", "name", "written"),
    [
        ("dot 1,2 3,4 --format f16", "dot-binary16", '["0x3c004000", "0x42004400"]'),
        (f"convert 40 72d{'0' * 13} --format nvfp4 --to f16", "convert-nvfp4-to-binary16", '["0x40 0x72d000'),
        (
            "add 1 2 --format f16+f32 --to f32",
            "add-binary16+binary32-to-binary32",
            '["0x3c00", "0x40000000"]',
        ),
        ("mul 1 2 5 --format f16 --random-bits 4", "mul-binary16-with-4-random-bits", '"0x4000", "0x5"]'),
    ],
)
def test_the_corpus_keeps_a_case_and_reads_it_back(cli, arguments, name, written):
    assert cli("corpus", "add", *arguments.split()).code == 0
    assert written in Path(f"floatfuzz-corpus/{name}.yaml").read_text()
    assert "Nothing changed" in cli("corpus", "add", *arguments.split()).out
    assert "Nothing changed" in cli("corpus", "prune").out
    assert cli("corpus", "export", "--output", "cases.csv").code == 0
    assert cli("corpus", "import", "cases.csv", "--corpus", "copy").code == 0
    assert written in Path(f"copy/{name}.yaml").read_text()


def test_a_corpus_file_with_vectors_of_two_lengths_is_refused_at_its_line(cli):
    Path("corpus").mkdir()
    entry = '- {operands: ["0x3c004000", "0x4200"]}'
    Path("corpus/dot.yaml").write_text(f"version: 1\nop: dot\nformat: binary16\nentries:\n{entry}\n")
    done = cli("corpus", "check", "--corpus", "corpus")
    assert done.code == 2
    assert "line 5" in done.err
    assert "the vectors differ in length: 1 and 2 elements" in done.err
