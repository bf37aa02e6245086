"""Reading CORE-MATH's `.wc` files."""

from pathlib import Path

import pytest

from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.vectors.readers.core_math import named_by, read_hard_cases


def read(folder, name, text, encoding="utf-8"):
    (path := folder / name).write_bytes(text.encode(encoding))
    return list(read_hard_cases(path, *named_by(path)))


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("erf.wc", ["erf", "binary64"]),
        ("erff.wc", ["erf", "binary32"]),
        ("EXP2L.wc.gz", ["exp2", "x87"]),
        ("log1pf16.wc", ["log1p", "binary16"]),
        ("worst.wc", []),
    ],
)
def test_the_name_of_a_file_is_a_c_functions(name, meaning):
    assert [*map(str, named_by(Path(name)) or ())] == meaning


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_line_is_hex_floats_or_specials_with_errno_and_comment(tmp_path, encoding):
    text = "# a title\r\n\r\n0x1.8p+1,-0x1p-149, ERANGE # why\r\n+snan -inf\r\n-0\t0.1\r\n0x1p0f,+1"
    assert read(tmp_path, "powf.wc", text, encoding) == [
        (0x4040_0000, 0x8000_0001),
        (0x7F80_0001, 0xFF80_0000),
        (0x8000_0000, 0x3DCC_CCCD),
        (0x3F80_0000, 0x3F80_0000),
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("0x1.0000000000001p0", "is not a binary32 number"),
        ("0x1p0,0x1p1", "expected the 1 operand"),
        ("0x1.gp0", "is not a hexadecimal number"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, cause):
    with pytest.raises(UsageError, match=f"sinf.wc, line 2: .*{cause}"):
        read(tmp_path, "sinf.wc", f"0x1p0\n{line}\n")
