"""Vectors and blocks as joined hex."""

import pytest

from floatfuzz.core.aggregates import from_parts, parts_of, read_joined, write_joined
from floatoracle.catalog import find_format
from floatoracle.errors import OracleError
from floatoracle.formats import VectorFormat


@pytest.mark.parametrize(
    ("name", "elements", "text"),
    [
        ("float4_e2m1fn", [1, 15, 0], "1F0"),
        ("float6_e2m3fn", [0x3F, 1], "3F01"),
        ("binary16", [0x3C00, 0x0001, 0xC0FE], "3C000001C0FE"),
        ("tf32", [0x1FC00, 0x7FFFF], "1FC007FFFF"),
        ("binary64", [1, 0xFFEE_DDCC_BBAA_9988], "0000000000000001FFEEDDCCBBAA9988"),
        ("x87", [0x3FFF << 64 | 1 << 63, 2], "3FFF800000000000000000000000000000000002"),
    ],
)
def test_a_vector_is_its_elements_digits_with_element_0_first(name, elements, text):
    fmt = VectorFormat(find_format(name))
    assert write_joined(fmt, fmt.pack(elements)) == text
    assert read_joined(fmt, text.lower()) == read_joined(fmt, f"0x{text}") == from_parts(fmt, None, elements)
    assert parts_of(fmt, fmt.pack(elements)) == (None, elements)


@pytest.mark.parametrize(
    ("name", "length", "text", "problem"),
    [
        ("binary16", None, "3C003C", "has 6 hex digits, and each element of binary16 takes 4"),
        ("binary16", None, "3C00 3C00", "is not a vector in hex"),
        ("binary16", None, "", "is not a vector in hex"),
        ("binary16", 3, "3C003C00", "must have 3 elements, not 2"),
        ("float6_e2m3fn", None, "3F4001", "element 1 is too wide for float6_e2m3fn"),
        pytest.param("float4_e2m1fn", None, "0" * 65_537, "from 1 to 65,536 elements", id="too long"),
    ],
)
def test_text_that_does_not_fit_is_refused_with_its_cause(name, length, text, problem):
    with pytest.raises(OracleError, match=problem):
        read_joined(VectorFormat(find_format(name), length), text)
