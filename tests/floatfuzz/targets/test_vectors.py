"""Vectors and blocks on their way to adapters, Python functions and programs, and back."""

import random
import struct

import numpy as np
import pytest

from floatfuzz.core.batch import to_column
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatfuzz.core.protocol import Layout
from floatfuzz.judge.compare import sum_may_signal
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.targets.child.views import as_view
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS

# No function here is right. Each gives a result that shows what it was given.
ADAPTER = """
import numpy as np

@target.implements("dot-add", format="binary16+binary64", to="binary64")
def on_lists(a, b, c):
    assert type(a) is type(b) is list
    return (a[0] + 3 * b[-1] + 5 * sum(a) + 7 * len(b) + c) % 2**64

@target.implements("dot-add", format="bfloat16+binary64", to="binary64", batch=True, views=True)
def on_arrays(a, b, c):
    assert (a.dtype, b.dtype, a.shape) == ("u2", "u8", b.shape)
    return a[:, 0] + 3 * b[:, -1] + 5 * a.sum(axis=1) + 7 * b.shape[1] + c

def quantise(a):
    scale, codes = a[..., 0] >> 8, a & 15
    faults = [(scale, codes[..., 1:]), codes, (scale, codes + 16), (scale + 256, codes), (scale, codes / 1)]
    return faults[fault] if (fault := a.flat[1] - 0xF000) < len(faults) else (scale, codes)

@target.implements("convert", format="binary16", to="mxfp4_e2m1")
def quantise_list(a):
    return quantise(np.array(a, "u2"))

target.implements("convert", format="bfloat16", to="mxfp4_e2m1", batch=True)(quantise)

@target.implements("convert", format="mxfp4_e2m1", to="binary16")
def dequantise_list(block):
    return [block[0] * 256 + code for code in block[1]]

@target.implements("convert", format="mxfp4_e2m1", to="bfloat16", batch=True)
def dequantise(block):
    return block[0][:, None].astype("u2") * 256 + block[1]
"""
LAYOUTS = [Layout(), Layout(2, "strided"), Layout(0, "reversed"), Layout(3, "unaligned"), Layout(threads=2)]
FAULTS = [
    "31",
    "where a block is needed",
    "pattern of 4 bits",
    "of 8 bits",
    "bit pattern",
]


def bits(value, code="f"):
    return int.from_bytes(struct.pack(f"<{code}", value), "little")


def packed(reached, rows, code="f"):
    return [reached.check.operand_formats[0].pack([bits(value, code) for value in row]) for row in rows]


@pytest.mark.slow
def test_adapters_take_vectors_and_blocks_and_give_blocks(reach, adapter):
    every = reach(adapter(ADAPTER))
    for reached in every[:2]:
        assert_gets_vectors(reached)
    for reached in every[2:4]:
        assert_gives_blocks(reached)
    for reached in every[4:]:
        (vector,) = reached([reached.check.operand_formats[0].pack(0x12, [*range(16)] * 2)])
        assert reached.check.result_format.unpack(vector) == [*range(0x1200, 0x1210)] * 2


def assert_gets_vectors(reached):
    rng, (first, second, _) = random.Random(1), reached.check.operand_formats
    lengths = [1, 3, 3, 65_536, 17, 3, 65_536, 65_535, 65_536, 3]  # more than one request holds
    a, b = ([[rng.getrandbits(width) for _ in range(n)] for n in lengths] for width in (16, 64))
    operands = [*map(first.pack, a)], [*map(second.pack, b)], lengths
    wanted = [(x[0] + 3 * y[-1] + 5 * sum(x) + 8 * len(y)) % 2**64 for x, y in zip(a, b, strict=True)]
    for layout in LAYOUTS:
        with reached.runner.laid_out(layout):
            assert reached(*operands) == wanted


def assert_gives_blocks(reached):
    pack = reached.check.operand_formats[0].pack
    (block,) = reached([pack([0x1203, *range(31)])])
    assert reached.check.result_format.unpack(block) == (0x12, [3, *range(16), *range(15)])
    for fault, message in enumerate(FAULTS):
        assert reached([pack([0, 0xF000 + fault, *[15] * 30])]) == [None]
        assert reached.errors[0][0] == "bad-result"
        assert message in reached.errors[0][2]


@pytest.mark.parametrize(("view", "stride"), [("strided", 16), ("reversed", -4), ("offset", 4)])
def test_a_view_of_vectors_has_its_stride_between_elements(view, stride):
    vectors = np.arange(6, dtype="u4").reshape(2, 3)
    laid_out = as_view(vectors, view, holds_vectors=True)
    assert (laid_out.tolist(), laid_out.strides[1]) == (vectors.tolist(), stride)


def test_a_python_function_gets_a_list_of_floats(reach):
    reached = reach("math:fsum", op="sum", format="binary64")
    assert reached(packed(reached, [[1e100, 1.0, -1e100], [0.25]], "d")) == [bits(1.0, "d"), bits(0.25, "d")]


@pytest.mark.parametrize(
    ("accumulate", "terms", "may_raise"),
    [
        ("exact", [np.inf, -np.inf], True),
        ("exact", [np.inf, 1.0], False),
        ("exact", [np.nan, 1.0], False),
        ("exact", [3e38, 3e38, -3.2e38], False),
        ("binary32", [3e38, 3e38, -3.2e38], True),
        ("binary32", [3e38, 1.0], False),
    ],
)
def test_a_sum_may_raise_only_where_a_step_may_overflow_or_be_invalid(accumulate, terms, may_raise):
    check = Check("any", OPERATIONS["sum"], Definitions().accumulating(Context.of("binary32"), accumulate))
    assert sum_may_signal(check, [check.operand_formats[0].pack([*map(bits, terms)])]) == may_raise


def test_a_function_of_numpy_gets_arrays_of_the_format(reach):
    reached = reach("numpy:add.reduce", op="sum", format="binary32")
    assert reached(packed(reached, [[2.0**24, 1.0], [1.0, 2.0, 3.0]])) == [bits(2.0**24), bits(6.0)]


@pytest.mark.slow
def test_a_python_function_converts_blocks_of_codes(reach, tmp_path):
    (tmp_path / "mx.py").write_text(
        "def quantise(values): return 127, [int(value * 64) for value in values]\n"
        "def dequantise(block): return [code * 2.0 ** (block[0] - 133) for code in block[1]]\n"
    )
    values, codes = [1.5, *[0.25] * 31], [96, *[16] * 31]
    there = reach("mx.py:quantise", op="convert", format="binary32", to="mxint8")
    back = reach("mx.py:dequantise", op="convert", format="mxint8", to="binary32")
    block = there.check.result_format.pack(127, codes)
    assert there(packed(there, [values])) == [block]
    assert back([block]) == packed(there, [values])


@pytest.mark.slow
def test_a_ufunc_on_elements_is_no_sum(plan):
    with pytest.raises(UsageError, match="element by element cannot be dot"):
        plan("numpy:multiply", op="dot", format="binary32")


@pytest.mark.parametrize(
    ("terms", "operands", "line", "answer", "result"),
    [
        (
            {"op": "dot-add", "format": "float6_e2m3fn+binary16", "to": "binary32"},
            [([1, 0x3F],), ([0x3C00, 0xA],), 0x12],
            "013F 3C00000A 00000012",
            "3f800000",
            0x3F800000,
        ),
        (
            {"op": "convert", "format": "binary16", "to": "nvfp4"},
            [([0x3C00, *[1] * 15],)],
            "3C00" + "0001" * 15,
            "38 0123456789abcdef",
            (0x38, [*range(16)]),
        ),
        (
            {"op": "convert", "format": "nvfp4", "to": "binary16"},
            [(8, [*range(16)])],
            "08 0123456789ABCDEF",
            "3C00" + "0001" * 15,
            [0x3C00, *[1] * 15],
        ),
        (
            {"op": "sum", "format": "binary64", "radix": "value"},
            [([bits(0.1, "d"), bits(-np.inf, "d")],)],
            "0.1,-Infinity",
            "0.5",
            bits(0.5, "d"),
        ),
    ],
)
def test_a_program_reads_and_writes_joined_elements(reach, tmp_path, terms, operands, line, answer, result):
    reached = reach(command=f"cat > asked; echo {answer}", **terms)
    formats, fmt = reached.check.operand_formats, reached.check.result_format
    (got,) = reached(
        *([one.pack(*given) if one.element else given] for one, given in zip(formats, operands, strict=True))
    )
    assert (tmp_path / "asked").read_text() == line + "\n"
    assert (fmt.unpack(got) if fmt.element else got) == result


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("0123456789abcdef", "where a scale's code, joined codes and at most its flags belong"),
        ("38 0123", "4 digits where 16 elements of 1 each belong"),
        ("138 0123456789abcdef", "the scale 0x138, which is not an unsigned pattern of 8 bits"),
    ],
)
def test_a_line_that_is_no_block_is_refused(reach, answer, message):
    reached = reach(command=f"cat > asked; echo {answer}", op="convert", format="binary32", to="nvfp4")
    assert reached(packed(reached, [[1.0] * 16])) == [None]
    assert message in reached.errors[0][2]


@pytest.mark.parametrize(("exclude", "left"), [(["zero", "nan"], [0, 4]), (["infinity"], [0, 1, 2, 3])])
def test_a_case_is_left_out_for_any_excluded_element_but_not_for_its_padding(exclude, left):
    check = Check("any", OPERATIONS["dot-add"], Context.of("binary32"), exclude=frozenset(exclude))
    cases = [
        ([1.0], [2.0], 3.0),
        ([1.0] * 40_000, [1.0] * 39_999 + [0.0], 3.0),
        ([np.nan, 1.0], [1.0, 1.0], 3.0),
        ([1.0], [2.0], 0.0),
        ([1.0] * 40_000, [np.inf] * 40_000, 3.0),
    ]
    vector, _, number = check.operand_formats
    a, b, c = zip(*cases, strict=True)
    columns = [to_column(vector, [vector.pack([*map(bits, row)]) for row in rows]) for rows in (a, b)]
    kept = Exclusions(check).kept([*columns, to_column(number, [*map(bits, c)])])
    assert np.flatnonzero(kept).tolist() == left
