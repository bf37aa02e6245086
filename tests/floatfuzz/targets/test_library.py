"""`./lib.so:symbol`: C's types, and the processor's modes and flags."""

import ctypes
import ctypes.util
import platform
import struct

import pytest

from floatfuzz import Flags
from floatfuzz.core.errors import CannotTest

LIBM, LIBC = ctypes.util.find_library("m"), ctypes.util.find_library("c")
needs_glibc = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the C library is not glibc")


def double(value):
    return struct.unpack("Q", struct.pack("d", value))[0]


@pytest.mark.parametrize(
    ("symbol", "op", "fmt", "to", "operands", "result"),
    [
        ("negate_bits16", "neg", "binary16", [], [0x3C00], 0xBC00),
        ("add_half", "add", "binary16", [], [0x3C00, 0x4000], 0x4200),
        ("to_half", "convert", "binary32", "binary16", [0x7FC00000], 0x7E00),
        ("from_int8", "convert", "int8", "binary64", [0xFE], double(-2)),
        ("from_uint8", "convert", "uint8", "binary64", [0xFE], double(254)),
        ("to_int8", "convert", "binary64", "int8", [double(-2)], 0xFE),
        ("to_uint64", "convert", "binary64", "uint64", [double(32)], 32),
        ("sign_as_int", "is-sign-minus", "binary64", [], [double(-2)], 1),
        ("less_as_bool", "lt", "binary64", [], [double(2), double(1)], 0),
        ("add_uint128", "add", "uint128", [], [2**64 - 1, 2**100 + 1], 2**100 + 2**64),
        ("copy_sign", "copysign", "binary256", [], [2**200 + 5, 2**255], 2**255 + 2**200 + 5),
        ("places", "print-places", "binary64", [], [double(2.5), 2], "2.50"),
    ],
)
def test_each_type_travels(reach, build, symbol, op, fmt, to, operands, result):
    if "half" in symbol and not hasattr(ctypes.CDLL(build("types.c")), symbol):
        pytest.skip("the compiler has no _Float16")
    reached = reach(f"{build('types.c')}:{symbol}", op=op, format=fmt, to=to)
    assert reached(*([operand] * 3 for operand in operands)) == [result] * 3


@needs_glibc
def test_a_count_travels_beside_two_words(reach):
    quad = reach(f"{LIBM}:scalbnf128", op="scaleb", format="binary128")
    assert quad([0x3FFF << 112, 0x4000 << 112 | 1], [3, 2**32 - 2]) == [0x4002 << 112, 0x3FFE << 112 | 1]


@needs_glibc
@pytest.mark.skipif(platform.machine() != "x86_64", reason="long double is not x87's here")
def test_long_double_has_its_flags_read_and_no_unnormal(reach):
    root = reach(f"{LIBM}:sqrtl", op="sqrt", format="x87", fenv=True)
    two, four = 0x4000_8 << 60, 0x4001_8 << 60
    assert root([two, four]) == [0x3FFF_B504_F333_F9DE_6484, two]
    assert root.marks == [Flags.INEXACT, 0]
    assert "non-canonical" in root.check.exclude


@needs_glibc
def test_fenv_sets_each_rounding_and_reads_the_flags_of_each_case(reach):
    checks = reach(f"{LIBM}:sqrtf", op="sqrt", format="binary32", fenv=True, rounding="all")
    roots = {str(each.check.context.rounding): each([0x40000000, 0xBF800000, 0])[0] for each in checks}
    below = 0x3FB504F3
    assert roots == {"nearest-even": below, "toward-zero": below, "up": below + 1, "down": below}
    assert all(each.check.flags and each.marks == [Flags.INEXACT, Flags.INVALID, 0] for each in checks)


@needs_glibc
def test_strtod_parses_in_the_mode_that_is_set(reach):
    parse = reach(f"{LIBC}:strtod", op="parse", format="binary64", fenv=True, rounding="down")
    assert parse(["0.1", "-2"]) == [double(0.1) - 1, double(-2)]
    assert not parse.check.flags


def test_a_result_that_is_too_wide_or_null_is_named(reach, build):
    reached = reach(f"{build('types.c')}:too_wide", op="abs", format="tf32")
    assert reached([2, 3]) == [2, None]
    assert "0x80000, which is not an unsigned pattern of 19 bits" in reached.errors[1][2]
    printer = reach(f"{build('types.c')}:places", op="print-places", format="binary64")
    assert printer([0], [0]) == [None]
    assert "null pointer" in printer.errors[0][2]


def test_a_missing_library_or_symbol_is_named(plan, build):
    for label, named in {
        "./libnone.so:add": "libnone.so: cannot open",
        f"{build('types.c')}:my_add": "libtypes.so exports no symbol my_add",
        f"{build('failing.c')}:fmod": "libfailing.so exports no symbol fmod; the one that it sees is in libm",
    }.items():
        with pytest.raises(CannotTest, match=named):
            plan(label, op="fmod", format="binary64")
