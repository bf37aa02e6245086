"""`floatfuzz eval` and `list`."""

import pytest


def row(run, label):
    return next(line.split()[1:] for line in run.out.splitlines() if line.split()[:1] == [label])


@pytest.mark.parametrize(
    ("arguments", "result", "says"),
    [
        ("convert 0x3ff0100000000001 --format double --to BF16", "0x3f81", "nearer to the one above"),
        ("add 2048 1 --format half", "0x6800", "a tie"),
        ("add -2048 -0x1p0 --format half --rounding nearest-away", "0xe801", "a tie"),
        ("sub inf inf --format f32 --profile x86", "0xffc00000", "invalid"),
        ("mul 0x007fffff 0x3f800001 --format f32", "0x00800000", "tininess: before"),
        ("scaleb 1 -25 --format f16", "0x0000", "tiny and inexact"),
        ("add 0.1 0 --format f32", "0x3dcccccd", "not exact in binary32"),
        ("parse 1e-9223372036854775809 --format f64 --rounding up", "0x0000000000000001", "underflow"),
        ("print-places -2.675 2 --format f64", '"-2.67"', "inexact"),
        ("lt snan 1 --format f16", "0x0", "invalid"),
        ("div 1 3 --format decfixed64.2", "0x0000000000000021", "0.3333"),
    ],
)
def test_eval_gives_the_answer_and_its_reason(floatfuzz, arguments, result, says):
    run = floatfuzz("eval", *arguments.split())
    assert (run.code, row(run, "result")[0]) == (0, result)
    assert says in run.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("add 0x13c00 0 --format f16", "too wide for binary16"),
        ("add 3f800000 0 --format f32", "write 0x3f800000"),
        ("add 1 --format f16", "takes 2"),
        ("add 1e9 1 --format f16", "outside the range"),
        ("convert 1 --format f16", "needs --to"),
        ("fmod 1 1 --format f16 --to f32", "takes no --to"),
        ("logb 1 --format int8", "not defined for int8"),
        ("print-digits 1 0 --format f16", "must be 1 to"),
        ("add 1 1 --format f16 --round up", "no such option"),
    ],
)
def test_eval_refuses_bad_input_in_one_line(floatfuzz, arguments, message):
    run = floatfuzz("eval", *arguments.split())
    assert (run.code, len(run.err.splitlines())) == (2, 1)
    assert message in run.err


@pytest.mark.parametrize(
    ("what", "name", "word"),
    [
        ("formats", "bfloat16", "bf16"),
        ("ops", "fma", "once"),
        ("profiles", "aarch64", "before,"),
        ("targets", "gmpy2", "MPFR,"),
    ],
)
def test_list(floatfuzz, what, name, word):
    assert word in row(floatfuzz("list", what), name)
