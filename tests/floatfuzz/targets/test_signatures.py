"""`--signature`, the signatures that are recognised without it, and vector functions."""

import re
import struct

import pytest

from floatfuzz import Flags
from floatfuzz.targets.clib.parse_signature import SignatureError, parse_signature
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS


def double(value):
    return struct.unpack("Q", struct.pack("d", value))[0]


def single(value):
    return struct.unpack("I", struct.pack("f", value))[0]


def readings(text, op="add", fmt="binary32"):
    return list(map(str, parse_signature(text, OPERATIONS[op], Context.of(fmt))))


@pytest.mark.parametrize(
    ("text", "op", "fmt", "meant"),
    [
        (
            'extern "C" unsigned f(unsigned int a, const unsigned b);',
            "add",
            "binary32",
            "uint32_t(uint32_t, uint32_t)",
        ),
        ("struct { uint64_t v; } (struct { uint64_t v; })", "neg", "binary64", "uint64_t(uint64_t)"),
        ("void(double *, const double *)", "neg", "binary64", "void(double *result, const double *)"),
        ("__m128d(__m128d x)", "sqrt", "binary64", "V(V)"),
        ("float64x2_t(double __attribute__((vector_size(16))))", "sqrt", "binary64", "V(V)"),
        ("float(const char *, char **)", "parse", "binary32", "float(const char *)"),
        ("double(double, int *)", "frexp-exponent", "binary64", "double(double, int *result)"),
        (
            "short(short, uint_fast8_t rm, bool x = true)",
            "sqrt",
            "q1.15",
            "int16_t(int16_t, uint8_t rounding, bool x = 1)",
        ),
    ],
)
def test_a_signature_is_read_as_c_writes_it(text, op, fmt, meant):
    assert readings(text, op, fmt) == [meant.replace("V", "double __attribute__((vector_size(16)))")]


def test_a_typedef_with_two_meanings_has_both_readings():
    assert readings("float32_t(float32_t)", "sqrt") == ["uint32_t(uint32_t)", "float(float)"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("float(float, float", "write it as in C"),
        ("(float, float)", "write it as in C"),
        ("float(float,)", "a type is missing"),
        ("real(real, real)", "'real' is not a type"),
        ("float(float)", "add takes 2 operand(s), not 1"),
        ("float(float, float, int)", "name another parameter `rounding`"),
        ("double(double, double)", "double is no type for the bit patterns of binary32"),
        ("uint16_t(uint16_t, uint16_t)", "uint16_t is no type"),
        ("void(float, float)", "no pointer through which"),
        ("float(float, float, int flags)", "the flags need a pointer"),
        ("float(float, float, enum {sideways} rounding)", "sideways"),
        ("float(float, float, enum {inexact = 1} *flags)", "the mask of each"),
        ("float(__m128, __m128)", "only vectors"),
        ("struct { char a; int b; }(float, float)", "no padding"),
    ],
)
def test_a_signature_that_cannot_be_right_names_the_cause(text, cause):
    with pytest.raises(SignatureError, match=re.escape(cause)):
        readings(text)


@pytest.mark.parametrize(
    ("symbol", "op", "fmt", "operands", "results"),
    [
        ("negate_boxed", "neg", "binary32", [[single(1.5)]], [single(-1.5)]),
        ("next_bits", "next-up", "binary32", [[single(1)]], [single(1) + 1]),
        ("negate_extended", "neg", "x87", [[0x3FFF_8 << 60]], [0xBFFF_8 << 60]),
        ("q15_mul", "mul", "q1.15", [[0xC000], [0x4000]], [0xE000]),  # -1/2 × 1/2
        ("order", "lt", "binary64", [[double(1), double(2), 0], [double(2), double(1), 0]], [1, 0, 0]),
        ("unequal", "eq", "binary64", [[0, 0], [0, double(1)]], [0, 1]),  # wrong, and not a three-way order
    ],
)
def test_a_signature_is_recognised_by_trial(reach, build, symbol, op, fmt, operands, results):
    assert reach(f"{build('types.c')}:{symbol}", op=op, format=fmt)(*operands) == results


@pytest.mark.slow
def test_a_stated_signature_has_pointers_and_signs(reach, build):
    library, signature = build("types.c"), "void(double *result, const double *, const double *)"
    subtract = reach(f"{library}:subtract_into", op="sub", format="binary64", signature=signature)
    assert subtract([double(5)], [double(3)]) == [double(2)]
    halve = reach(f"{library}:q11_halve", op="sqrt", format="q1.11", signature="int16_t(int16_t)")
    assert halve([0xC00, 0x400]) == [0xE00, 0x200]


def test_the_rounding_and_the_flags_travel_in_the_codes_of_their_enums(reach, build):
    flags = "enum {invalid = 1, divide_by_zero = 4, overflow = 8, underflow = 0x10, inexact = 0x20} *flags"
    signature = f"uint32_t(uint32_t, enum {{nearest_even, down, up = 7}} rounding, {flags}, int constant = 5)"
    checks = reach(f"{build('types.c')}:echo", op="sqrt", format="binary32", signature=signature)
    results = {str(each.check.context.rounding): each([0x28, 0x01, 0x02])[0] for each in checks}
    assert results == {"nearest-even": 5, "down": 105, "up": 705}
    assert checks[0].check.flags
    assert checks[0].marks == [Flags.OVERFLOW | Flags.INEXACT, Flags.INVALID, 0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("symbol", "signature", "is_right"),
    [
        ("root", None, True),
        ("rough_roots", None, False),
        ("roots", None, True),
        ("swapped_roots", "float32x4_t(float32x4_t)", False),
        ("fragile_roots", "__m128(__m128)", False),
    ],
)
def test_a_vector_function_is_tried_in_every_lane_beside_other_values(
    reach, build, symbol, signature, is_right
):
    root = reach(f"{build('types.c')}:{symbol}", op="sqrt", format="binary32", signature=signature)
    squares = [single(number * number) for number in range(1, 50)]
    together = root(squares)
    assert (together == [single(number) for number in range(1, 50)]) == is_right
    assert together == [root([square])[0] for square in squares]


def test_exclude_leaves_out_classes_of_operand(plan):
    (check,) = plan("math:sqrt", op="sqrt", format="binary64", exclude="negative,Subnormal").checks
    assert check.exclude == {"negative", "subnormal", "signalling-nan"}


@pytest.mark.slow
def test_a_run_that_nearly_always_fails_first_doubts_the_signature(cli, build):
    target = (
        f"{build('types.c')}:negate_boxed",
        "--op",
        "neg",
        "--format",
        "binary32",
        "--cases",
        500,
        "--jobs",
        1,
    )
    wrong = cli("run", *target, "--signature", "float(float)")
    assert wrong.code == 1
    assert wrong.out.index("The signature is the likely cause") < wrong.out.index(wrong.findings[0]["id"])
    assert cli("run", *target).code == 0
    unread = cli("run", *target, "--signature", "boxed(boxed)")
    assert (unread.code, "'boxed' is not a type" in unread.err) == (2, True)
    unknown = cli("run", *target, "--exclude", "tiny")
    assert (unknown.code, "unknown class of operand 'tiny'" in unknown.err) == (2, True)
