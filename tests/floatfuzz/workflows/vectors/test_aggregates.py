"""Files of cases with vectors, blocks, several formats or random bits."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest

RECORDINGS = Path(__file__).parents[5] / "shared" / "vectors" / "tensor-cores"
FORMATS = {
    "fp16": "binary16",
    "bf16": "bfloat16",
    "fp32": "binary32",
    "tf32": "tf32",
    "e4m3": "float8_e4m3fn",
    "e5m2": "float8_e5m2",
}
DOT = ("--op", "dot", "--format", "binary16", "--accumulate", "exact")
QUANTIZE = ("--op", "convert", "--format", "binary16", "--to", "mxfp4_e2m1")
# 6, 1 and -3 in binary16 are, at the scale 2^0, the codes 7, 2 and 13.
BLOCK_INPUT, BLOCK_CODES = "46003C00C200" + "0000" * 29, "72D" + "0" * 29

needs_recordings = pytest.mark.skipif(not RECORDINGS.is_dir(), reason="the GPU recordings are not here")


def options_for(entry):
    unit = entry["gpu"].lower() + ("-mma" if entry["model"] != "fused" else "")
    formats = ("--format", FORMATS[entry["inputs"]], "--to", FORMATS[entry["accumulator"]])
    return "--op", "dot-add", *formats, "--accumulate", unit


@needs_recordings
@pytest.mark.exhaustive
def test_every_recording_of_a_gpu_is_reproduced(verify):
    cases = 0
    for entry in json.loads((RECORDINGS / "manifest.json").read_text()):
        if not entry.get("identical_to"):
            verdict = verify(RECORDINGS / entry["file"], *options_for(entry))
            assert (verdict.code, verdict.cases) == (0, entry["cases"]), (entry["file"], verdict.err)
            cases += verdict.cases
    assert cases == 80_000


@needs_recordings
@pytest.mark.parametrize("inputs", ["tf32", "binary32"])
def test_one_changed_bit_of_a_recording_is_found_at_its_line(verify, inputs):
    lines = gzip.decompress((RECORDINGS / "a100-tf32-fp32.txt.gz").read_bytes()).decode().splitlines()[:60]
    *operands, result = lines[41].split()
    lines[41] = " ".join([*operands, f"{int(result, 16) ^ 1:08x}"])
    Path("changed.gz").write_bytes(gzip.compress("\n".join([*lines, ""]).encode()))
    verdict = verify(
        "changed.gz", "--op", "dot-add", "--format", inputs, "--to", "f32", "--accumulate", "a100"
    )
    (finding,) = verdict.report["findings"]
    assert (verdict.code, finding["line"], finding["expected"]["bits"]) == (1, 42, f"0x{result}")
    assert len(finding["operands"][0]["bits"]) == 4


# 1·3 + 2·4 is 11, and 0.5·0.5 is 0.25, not the 0.5 that each file has.
@pytest.mark.parametrize(
    ("text", "wrong_line"),
    [
        ("3C004000 42004400 4980\n3800 3800 3800\n", 2),
        ("0x3c004000 0x42004400 0x4980 00\r\n0x3800 0x3800 0x3800 00\r\n", 2),
        ("a,b,result\n3C004000,42004400,4980\n3800,3800,3800\n", 3),
        ('a,b,result\n"[1.0, 2.0]","[3.0, 4.0]",11.0\n[0.5],[0.5],0.5\n', 3),
        ("a;b;result\n3C00 4000;4200 4400;4980\n3800;3800;3800\n", 3),
        (
            "- {a: [0x3c00, 0x4000], b: 0x42004400, result: 0x4980}\n"
            "- {a: 0x3800, b: 0x3800, result: 0x3800}\n",
            2,
        ),
        ("a=3C00_4000 b=32'h42004400 result=4980\na=3800 b=3800 result=3800\n", 2),
    ],
)
def test_vectors_are_read_in_every_kind_of_text(verify, text, wrong_line):
    verdict = verify(*DOT, stdin=text)
    assert (verdict.code, verdict.cases, verdict.found) == (1, 2, [(wrong_line, "wrong-value")]), verdict.err
    (finding,) = verdict.report["findings"]
    assert (finding["operands"][0]["bits"], finding["expected"]["bits"]) == (["0x3800"], "0x3400")
    assert "no digit is above 9" not in verdict.out


@pytest.mark.parametrize(
    ("options", "text", "problem"),
    [
        (DOT, "3C004000 4200 4980\n", "line 1: a has 2 elements and b has 1"),
        (DOT, "3C00 3C00 3C00\n3C0040 420044 4980\n", 'line 2: "3C0040" has 6 hex digits'),
        ((*DOT, "--length", "4"), "3C004000 42004400 4980\n", "a has 2 elements, and --length is 4"),
        (QUANTIZE, f"46003C00 7F {BLOCK_CODES}\n", "must have 32 elements, not 2"),
        (QUANTIZE, f"{BLOCK_INPUT} 7F 72D0\n", "a block of mxfp4_e2m1 must have 32 elements, not 4"),
        (QUANTIZE, f"{BLOCK_INPUT} {BLOCK_CODES}\n", "a block is its scale and its joined codes"),
        (("--op", "add", "--format", "f16", "--accumulate", "exact"), "3C00 3C00 4000\n", "not for add"),
        ((*DOT[:-1], "h10"), "3C00 3C00 3C00\n", "h100"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_cause(verify, options, text, problem):
    verdict = verify(*options, stdin=text)
    assert verdict.code == 2
    assert problem in verdict.err


def test_a_result_within_the_bound_is_right_and_one_beyond_it_is_shown_with_the_range(verify):
    # 2048 + 1 + 1 is 2050, but 2048 if each 1 is lost to a tie.
    verdict = verify("--op", "sum", "--format", "binary16", stdin="68003C003C00 6800\n68003C003C00 6808\n")
    assert [line for line, _ in verdict.found] == [2]
    low, high = (int(end["bits"], 16) for end in verdict.report["findings"][0]["right_range"])
    assert low <= 0x6800 < 0x6801 <= high < 0x6808
    assert f"({low:#06x}) to " in verdict.out
    assert f"({high:#06x}) is right" in verdict.out


@pytest.mark.slow
def test_the_longest_vector_is_shown_briefly_and_stored_whole(verify):
    verdict = verify("--op", "sum", "--format", "f32", stdin="00000000" * 65_535 + "3F800000 00000000\n")
    assert "[0 (65,535 times), 1]" in verdict.out
    assert len(verdict.out) < 2000
    assert verdict.report["findings"][0]["operands"][0]["bits"] == ["0x00000000"] * 65_535 + ["0x3f800000"]


def test_a_wrong_element_of_a_block_is_named(verify):
    verdict = verify(
        *QUANTIZE, stdin=f"{BLOCK_INPUT} 7F {BLOCK_CODES}\n{BLOCK_INPUT} 7F 73{BLOCK_CODES[2:]}\n"
    )
    (finding,) = verdict.report["findings"]
    assert (finding["line"], finding["actual"]["scale"]) == (2, "0x7f")
    assert finding["expected"]["bits"][:4] == ["0x7", "0x2", "0xd", "0x0"]
    assert "element 1 is 0x3 (1.5), not 0x2 (1)" in verdict.out


def test_arrays_hold_a_vector_in_each_row(verify):
    a = np.arange(12, dtype=np.float16).reshape(4, 3)
    np.savez("dot.npz", a=a, b=a, result=np.array([5, 50, 148, 302], np.float32))  # 36 + 49 + 64 is 149
    verdict = verify("dot.npz", "--op", "dot")
    assert (verdict.found, verdict.report["checks"][0]["to"]) == ([(3, "wrong-value")], "binary32")
    np.savez("dot.npz", a=a, b=a[:, :2], result=a[:, 0])
    assert "a has 3 elements and b has 2" in verify("dot.npz", "--op", "dot").err
    np.savez("dot.npz", a=a, b=a, result=a[:3, 0])
    assert "the last axis of vectors" in verify("dot.npz", "--op", "dot").err


def test_arrays_hold_the_scales_of_blocks_apart(verify):
    values, codes = np.zeros((2, 32), np.float16), np.zeros((2, 32), np.uint8)
    values[:, :3], codes[:, :3] = (6, 1, -3), (7, 2, 13)
    np.savez("blocks.npz", a=values, result=codes, scale=np.array([127, 120], np.uint8))
    assert [line for line, _ in verify("blocks.npz", *QUANTIZE).found] == [2]
    np.savez("blocks.npz", a=values, result=codes)
    assert "have no scales" in verify("blocks.npz", *QUANTIZE).err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("--op dot-add --format bfloat16 --to binary32 --accumulate h100", "cases.txt.gz"),
        ("--op dot --format float8_e4m3fn+float4_e2m1fn --to binary16 --length 3,17", "cases.csv"),
        ("--op sum --format tf32 --accumulate exact --length 8", "cases.yaml"),
        ("--op convert --format binary32 --to mxfp6_e2m3", "cases.txt"),
        ("--op convert --format nvfp4 --to binary32", "cases.csv"),
        ("--op add --format binary16+binary32 --to binary32", "cases.csv"),
        ("--op convert --format binary32 --to bfloat16 --rounding stochastic-b4", "cases.yaml"),
    ],
)
def test_written_vectors_are_read_back_as_right(vectors, verify, options, name):
    vectors(f"{options} --cases 40 --output {name}")
    verdict = verify(name, *options.split())
    assert (verdict.code, verdict.cases) == (0, 40), verdict.out + verdict.err
