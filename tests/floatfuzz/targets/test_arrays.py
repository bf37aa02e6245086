"""C functions that take vectors and blocks through pointers."""

import struct

import pytest

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.search.plan import sources_of
from floatfuzz.targets.clib.array_signatures import Shape, parse_array_signature
from floatfuzz.targets.clib.load import library_targets
from floatfuzz.targets.clib.parse_signature import SignatureError
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS

DOT = {"op": "dot", "format": "binary32"}
A, B = [[3.0], [1.0, 2.0, -3.0, 4.0], [2.0] * 65_536], [[5.0], [5.0, 6.0, 7.0, 8.0], [0.5] * 65_536]
DOTS = [15.0, 28.0, 65_536.0]
VALUES, SCALE, CODES = [-6.0, 1.0, *[0.5] * 30], 129, [256 - 96, 16, *[8] * 30]


def bits(value):
    return struct.unpack("<I", struct.pack("<f", value))[0]


def vectors(reached, rows):
    return [reached.check.operand_formats[0].pack([bits(value) for value in row]) for row in rows]


def dots(reached, a, b, *more):
    results = reached(vectors(reached, a), vectors(reached, b), *more)
    return [result and struct.unpack("<f", struct.pack("<I", result))[0] for result in results]


@pytest.fixture
def library(build):
    return build("arrays.c")


def read_signature(text):
    return str(parse_array_signature(text, Shape.of(OPERATIONS["dot"], Context.of("binary32")))[0])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("symbol", "signature"),
    [
        ("length_last", "float(const float *, const float *, size_t n)"),
        ("length_first", "float(size_t n, const float *, const float *)"),
        ("misses_last", "float(size_t n, const float *, const float *)"),
        ("increments", "float(size_t n, const float *, size_t inc = 1, const float *, size_t inc = 1)"),
        ("slices", "float(const float *, size_t n, const float *, size_t n)"),
        ("stored", "void(const float *, const float *, size_t n, float *result)"),
    ],
)
def test_a_trial_finds_the_order_of_the_parameters(library, symbol, signature):
    ((source, _),) = sources_of(RunOptions(targets=[f"{library}:{symbol}"], **DOT), Definitions())
    (target,) = library_targets(source.location, source.library)
    assert target.version == f"as {signature}"


@pytest.mark.slow
def test_the_names_of_blas_are_known(reach, library):
    every = reach(str(library), op="dot")
    assert [one.check.target for one in every] == ["libarrays.so:cblas_sdot", "libarrays.so:sdot_"]
    assert [dots(one, A, B) for one in every] == [DOTS, DOTS]


@pytest.mark.parametrize(
    ("signature", "read"),
    [
        ("float(const float *, const float *, size_t)", "const float *, const float *, size_t n"),
        ("float f(float *x, float *y, unsigned len);", "const float *, const float *, uint32_t n"),
        ("float(int, const float *, int, const float *, int)", "int n, const float *, int inc = 1, const"),
        ("float(const float *, int, const float *, int)", "const float *, int n, const float *, int n"),
        ("void(const float *, int, const float *, int, float *, int)", "inc = 1, float *result, int n)"),
        ("float(const void *a, const void *b, int n, int mode = 2)", "int n, int mode = 2"),
        ("float(const int *n, const float x[], const int *incx, const float y[])", "int *incx = 1, const"),
    ],
)
def test_a_signature_is_read_by_names_and_places(signature, read):
    assert read in read_signature(signature)


@pytest.mark.parametrize(
    ("signature", "message"),
    [
        ("float(const float *, const float *)", "it takes no length"),
        ("float(const float *, size_t)", r"takes 2 vector\(s\), not 1"),
        ("float(const double *, const double *, int)", "double is no type for the elements of binary32"),
        ("float(const float *, const float *, short)", "no type for a length of 65,536"),
        ("float(const float *, const float *, int, int)", "does not say which integer is the length"),
        ("void(const float *, const float *, int)", "no pointer through which to give its result"),
        ("double(const float *, const float *, int)", "double is no type for the bit patterns of binary32"),
    ],
)
def test_a_signature_that_does_not_fit_is_refused(signature, message):
    with pytest.raises(SignatureError, match=message):
        read_signature(signature)


@pytest.mark.slow
def test_a_function_may_have_one_length_or_an_addend(reach, library):
    reached = reach(f"{library}:four", **DOT, length=4, signature="float(const float[4], const float[4])")
    assert dots(reached, A[1:2], B[1:2]) == [28.0]
    reached = reach(f"{library}:with_addend", op="dot-add", format="binary32")
    assert dots(reached, A, B, [bits(0.5)] * 3) == [dot + 0.5 for dot in DOTS]


def test_what_follows_a_vector_is_a_nan(reach, library):
    reached = reach(f"{library}:reads_past_end", **DOT, signature="float(float *, float *, size_t)")
    assert str(dots(reached, A, B)) == "[nan, 28.0, 65536.0]"


@pytest.mark.slow
def test_a_failure_is_pinned_on_its_case_in_a_later_request(reach, library):
    reached = reach(f"{library}:fails_on_five", **DOT, timeout=0.5, signature="float(float *, float *, long)")
    long, ones, threes, twos = vectors(reached, [B[2], [1.0] * 5, [3.0] * 5, [2.0] * 5])
    for failing, kind in ((ones, "crash"), (twos, "hang")):
        results = reached([*[long] * 5, threes, failing, threes], [*[long] * 5, ones, ones, ones])
        assert {index: error[0] for index, error in reached.errors.items()} == {6: kind}
        assert results[:6] == [*[bits(16_384.0)] * 5, bits(15.0)]


@pytest.mark.slow
def test_a_function_quantises_a_block(reach, library):
    reached = reach(f"{library}:stores_scale", op="convert", format="binary32", to="mxint8")
    (block,) = reached(vectors(reached, [VALUES]))
    assert reached.check.result_format.unpack(block) == (SCALE, CODES)


@pytest.mark.slow
def test_a_function_dequantises_a_block(reach, library):
    reached = reach(f"{library}:dequantise", op="convert", format="mxint8", to="binary32")
    (vector,) = reached([reached.check.operand_formats[0].pack(SCALE, CODES)])
    assert reached.check.result_format.unpack(vector) == [bits(value) for value in VALUES]


@pytest.mark.slow
def test_a_code_that_is_too_wide_is_refused(reach, library):
    terms = {"op": "convert", "format": "binary32", "to": "mxfp4_e2m1"}
    reached = reach(f"{library}:returns_scale", **terms, signature="uint8_t(const float *, uint8_t *)")
    assert reached(vectors(reached, [VALUES])) == [None]
    assert "the element 0xa0, which is not an unsigned pattern of 4 bits" in reached.errors[0][2]
    (block,) = reached(vectors(reached, [[0.0] * 32]))
    assert reached.check.result_format.unpack(block) == (0, [0] * 32)
