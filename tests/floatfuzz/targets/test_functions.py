"""`module:function`: Python values, and ufuncs."""

import math
import struct

import ml_dtypes
import numpy as np
import pytest

from floatfuzz import Flags
from floatfuzz.core.protocol import RAISED
from floatfuzz.targets.child.errors import BadResult
from floatfuzz.targets.child.python_values import reader, writer
from floatfuzz.targets.signature import description
from floatoracle.catalog import FORMATS, find_format

SMALL = [name for name in FORMATS if name.startswith("float")]


def double(value):
    return struct.unpack("Q", struct.pack("d", value))[0]


@pytest.mark.parametrize("name", ["float16", "bfloat16", *SMALL])
def test_every_value_goes_there_and_back_as_ml_dtypes_reads_it(name):
    fmt, dtype = description(find_format(name)), np.dtype(getattr(ml_dtypes, name, name))
    read, write = reader("number", fmt), writer("number", fmt)
    with np.errstate(invalid="ignore"):
        values = np.arange(1 << fmt["bits"], dtype=f"u{dtype.itemsize}").view(dtype).astype(float).tolist()
    for bits, value in enumerate(values):
        if math.isnan(value):
            assert math.isnan(read(bits))
            assert math.isnan(values[write(value)])
        else:
            assert (double(read(bits)), write(value)) == (double(value), bits)


@pytest.mark.parametrize("value", [1.0625, 480.0, 1e300, math.inf, 2.0**-10, 5e-324, "1", None, True, 1j])
def test_a_result_is_never_rounded_for_the_target(value):
    with pytest.raises(BadResult):
        writer("number", description(find_format("float8_e4m3fn")))(value)


def test_python_values_need_no_numpy(reach, old_python):
    root = reach("math:sqrt", op="sqrt", format="binary64", python=str(old_python))
    assert root([double(9), double(-1)]) == [double(3), None]
    assert root.marks[1] == RAISED
    assert "signalling-nan" in root.check.exclude
    assert not root.check.flags


def test_integers_counts_and_text(reach):
    whole = reach("builtins:int", op="convert", format="binary32", to="int8", rounding="toward-zero")
    assert whole([0xC0200000, 0x43000000]) == [0xFE, None]  # -2.5 and 128
    assert whole.marks[1] == RAISED
    assert reach("math:ldexp", op="scaleb", format="binary64")([double(1)], [2**32 - 1]) == [double(0.5)]
    assert reach("builtins:float.fromhex", op="parse-hex", format="binary64")(["0x3p0"]) == [double(3)]
    assert reach("builtins:repr", op="print-shortest", format="binary64")([double(0.1)]) == ["0.1"]


def test_fenv_reaches_a_python_function(reach):
    divide = reach("operator:truediv", op="div", format="binary64", fenv=True, rounding="up")
    assert divide([double(1)] * 2, [double(3), double(2)]) == [double(1 / 3) + 1, double(0.5)]
    assert divide.marks == [Flags.INEXACT, 0]


def test_a_ufunc_gets_batches_of_each_dtype(reach):
    wide = {63: ("x87", 0x3FFF_8 << 60, 1 << 64), 112: ("binary128", 0x3FFF << 112, 1 << 112)}
    formats = [("binary16", 0x3C00, 1 << 10), ("bfloat16", 0x3F80, 1 << 7), ("float4_e2m1fn", 2, 2)]
    formats += filter(None, [wide.get(np.finfo(np.longdouble).nmant)])
    checks = reach("numpy:add", op="add", format=[name for name, _, _ in formats])
    for add, (_, one, binade) in zip(checks, formats, strict=True):
        assert add.check.entry.convention == "batch"
        assert add([one, 0], [one, one]) == [one + binade, one]


def test_a_ufunc_that_answers_in_another_dtype_is_named(reach):
    divide = reach("numpy:divide", op="div", format="int32")
    assert divide([4], [2]) == [None]
    assert "float64 where int32 is needed" in divide.errors[0][2]
