"""Values and arrays as NumPy and pandas save them. The products are NumPy's, with one made wrong."""

import pickle
from pathlib import Path

import ml_dtypes
import numpy as np
import pytest
import yaml

pytestmark = pytest.mark.slow

WRONG = 30


def products(dtype, count=50):
    """Named arrays, with special values first, in which one result is off by one ulp."""
    a, b = np.random.default_rng(1).lognormal(0, 2, (2, count)).astype(dtype)
    a[:4], b[:4] = [np.inf, np.nan, -0.0, 2], [0, 1, 3, -np.inf]
    with np.errstate(all="ignore"):
        result = a * b
    result[WRONG - 1] = np.nextafter(result[WRONG - 1], dtype(np.inf))
    return {"a": a, "b": b, "result": result}


def lines_of(verdict):
    assert verdict.err == ""
    return [line for line, _ in verdict.found]


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_what_savetxt_writes(verify, dtype):
    matrix = np.column_stack(list(products(dtype).values()))
    np.savetxt("bare.txt", matrix)
    np.savetxt("headed.csv", matrix, "%.17g", ",", header="a,b,result")
    function = ["--op", "mul", "--format", dtype.__name__]
    assert lines_of(verify("bare.txt", *function)) == [WRONG]
    assert lines_of(verify("headed.csv", *function)) == [WRONG + 1]


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_what_pandas_writes(verify, dtype):
    pytest.importorskip("pandas").DataFrame(products(dtype)).to_csv("frame.csv")
    verdict = verify("frame.csv", "--op", "mul", "--format", dtype.__name__, "--profile", "x86")
    assert (lines_of(verdict), verdict.cases) == ([WRONG + 1], 50)


@pytest.mark.parametrize("spelling", ["%f", "%g", "%e"])
def test_values_with_too_few_digits_are_not_judged(verify, spelling):
    np.savetxt("few.txt", np.column_stack(list(products(np.float32).values())), spelling)
    assert "too few digits" in verify("f32_mul", "few.txt").err


@pytest.mark.parametrize("header", ["", "a,b,result\n"])
@pytest.mark.parametrize("row", ["2.0,not measured,inf", "2.0,oops,3.0", "2.0,1.0"])
def test_a_damaged_row_of_values_is_named(verify, header, row):
    text = header + "1.5,1.0,2.5\n" * 2
    assert f"line {len(text.splitlines()) + 1}:" in verify("f32_add", stdin=f"{text}{row}\n").err


def test_whole_numbers_beside_values_are_values(verify):
    verdict = verify("i32_to_f32", stdin="a,result\n10,10.0\n-3,-3.0\n16777217,16777218.0\n")
    assert lines_of(verdict) == [4]


@pytest.mark.parametrize("above", ["", "3C00,3C00,4000\n"])
def test_hex_that_a_spreadsheet_made_a_value_of_is_named(verify, above):
    assert "spreadsheet" in verify("f16_add", stdin=f"a,b,result\n{above}5.00E+01,0,5.00E+01\n").err


SAVERS = {
    "named.npz": lambda file, arrays: np.savez_compressed(file, **arrays),
    "unnamed.npz": lambda file, arrays: np.savez(file, *arrays.values()),
    "shaped.npz": lambda file, arrays: np.savez(file, **{k: v.reshape(5, 10) for k, v in arrays.items()}),
    "columns.npy": lambda file, arrays: np.save(file, np.column_stack(list(arrays.values()))),
    "stacked.npy": lambda file, arrays: np.save(file, np.stack(list(arrays.values()))),
    "records.npy": lambda file, arrays: np.save(file, np.rec.fromarrays(arrays.values(), names=list(arrays))),
}


@pytest.mark.parametrize("dtype", ["<f2", ">f4", "<f8"])
@pytest.mark.parametrize("file", SAVERS)
def test_the_dtype_of_arrays_gives_the_format(verify, file, dtype):
    SAVERS[file](file, {name: array.astype(dtype) for name, array in products(np.dtype(dtype).type).items()})
    verdict = verify(file, "--op", "mul")
    assert (lines_of(verdict), verdict.cases) == ([WRONG], 50)
    assert verdict.report["checks"][0]["format"] == f"binary{8 * int(dtype[2])}"
    assert f"{file}, row {WRONG}" in verdict.out


@pytest.mark.parametrize(
    "stored",
    [
        lambda array: array,
        lambda array: array.view(np.uint16),
        lambda array: array.view(np.int16),
        lambda array: array.astype(np.float32),
    ],
)
def test_another_format_is_named_and_comes_as_bits_or_as_values(verify, stored):
    np.savez("r.npz", **{name: stored(array) for name, array in products(ml_dtypes.bfloat16).items()})
    assert lines_of(verify("r.npz", "--op", "mul", "--format", "bfloat16")) == [WRONG]


def test_arrays_may_hold_conversions_predicates_flags_and_roundings(verify):
    integers = np.array([-3, 2**24 + 1, 2**24 + 1], np.int32)
    results = np.array([-3, 2**24 + 2, 2**24 + 2], np.float32)
    np.savez("r.npz", op="convert", rm=["RNE", "RUP", "RTZ"], a=integers, result=results, flags=[0, 1, 1])
    verdict = verify("r.npz")
    assert (lines_of(verdict), verdict.cases) == ([3], 3)
    np.savez("r.npz", a=results, b=results[::-1], result=[True, False, True])
    assert lines_of(verify("r.npz", "--op", "lt")) == [3]
    np.savez("r.npz", a=results, b=[-1, 1, 0], result=np.ldexp(results, [-1, 1, 1]))
    assert lines_of(verify("r.npz", "--op", "scaleb")) == [3]


def test_an_array_that_may_be_the_devices_is_asked_about_however_late_it_differs(verify):
    arrays = {name: array[::-1] for name, array in products(np.float32, 500).items()}
    with np.errstate(all="ignore"):
        np.savez("r.npz", **arrays | {"result": arrays["a"] * arrays["b"], "chip": arrays["result"]})
    assert "--column result=chip" in verify("r.npz", "--op", "mul").err
    assert lines_of(verify("r.npz", "--op", "mul", "--column", "result=chip")) == [501 - WRONG]


ONES = np.ones(4, np.float32)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"result": ONES[:3]}, [], "has the shape"),
        ({"result": ONES.astype(float)}, [], "a is float32 and the result is float64"),
        (
            {"result": np.full(4, 1 + 2.0**-30)},
            ["--format", "f32"],
            "row 1: 1.0000000009313226 is not a value",
        ),
        ({"a": ONES.view(np.uint32)}, [], "give --format"),
        ({"a": np.ones(4, np.int64)}, ["--format", "f32"], "give --radix decimal"),
        ({"a": np.full(4, 2**32)}, ["--format", "f32", "--radix", "decimal"], "too wide"),
        ({"b": ONES.astype(complex)}, [], "no real numbers"),
        ({"c": ONES}, [], "c is one too many"),
        ({"flags": [0, 0, 0, 32]}, [], "not masks"),
    ],
)
def test_arrays_that_cannot_be_judged_are_refused(verify, changes, options, message):
    np.savez("r.npz", **dict.fromkeys(("a", "b", "result"), ONES) | changes)
    verdict = verify("r.npz", "--op", "mul", *options)
    assert verdict.code == 2
    assert message in verdict.err


class Touching:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


@pytest.mark.parametrize("file", ["columns.npy", "named.npz"])
def test_nothing_is_unpickled_and_a_cut_or_empty_file_is_no_pass(verify, file):
    SAVERS[file](file, dict.fromkeys(("a", "b", "result"), np.array([Touching()])))
    assert "never unpickled" in verify(file, "--op", "mul").err
    Path(file).write_bytes(pickle.dumps(Touching()))
    assert verify(file, "--op", "mul").code != 0
    assert not Path("unpickled").exists()
    SAVERS[file](file, products(np.float32))
    Path(file).write_bytes(Path(file).read_bytes()[:-40])
    assert "cut short" in verify(file, "--op", "mul").err
    SAVERS[file](file, dict.fromkeys(("a", "b", "result"), ONES[:0]))
    assert verify(file, "--op", "mul").code == 3


@pytest.mark.parametrize("file", ["r.npz", "r.log"])
def test_the_corpus_imports_arrays_and_logs(command, file):
    np.savez("r.npz", a=np.float16([1.5]), b=np.float16([1]), result=np.float16([2.5]))
    Path("r.log").write_text("# Loading work.bench\n# a=3e00 b=3c00 result=xxxx\n# Errors: 0, Warnings: 0\n")
    assert command("corpus", "import", file, "--op", "add", "--format", "f16", "--corpus", "c").code == 0
    (entry,) = yaml.safe_load(Path("c/add-binary16.yaml").read_text())["entries"]
    assert entry["operands"] == ["0x3e00", "0x3c00"]
