"""Both oracles against Berkeley TestFloat's cases, bit for bit and flag for flag."""

from dataclasses import replace

import pytest

from floatfuzz.core.batch import to_column, to_operands
from floatfuzz.judge.oracle import kernel_for
from floatoracle import Context, Rounding, find_format
from floatoracle.flags import ALL_FLAGS, ANY_NAN, ANY_RESULT
from floatoracle.operations import find_operation
from floatoracle.profiles import PROFILES
from support import VECTORS, needs_vectors, read_hex_lines

ROUNDINGS = {
    "near_even": Rounding.NEAREST_EVEN,
    "near_maxMag": Rounding.NEAREST_AWAY,
    "minMag": Rounding.TOWARD_ZERO,
    "min": Rounding.DOWN,
    "max": Rounding.UP,
    "odd": Rounding.ODD,
}


def described_by(path):
    function, *options = path.name.split(".")[:-2]
    source, name = function.split("_", 1)
    to = name[3:] if name.startswith("to_") else source
    name = "convert" if name.startswith("to_") else "rint" if "exact" in options else name
    profile = replace(
        PROFILES["softfloat"],
        tininess="before" if "tininessbefore" in options else "after",
        integer_inexact="exact" in options,
    )
    rounding = ROUNDINGS[options[0]] if options else Rounding.NEAREST_EVEN
    return find_operation(name), Context(find_format(source), find_format(to), rounding, profile)


@needs_vectors
@pytest.mark.parametrize("source", ["f16", "f32", "f64", "extF80", "f128", "i32", "ui32", "i64", "ui64"])
def test_every_case_is_reproduced(source):
    paths = sorted((VECTORS / "testfloat").glob(f"{source}_*.txt.gz"))
    assert paths
    for path in paths:
        operation, context = described_by(path)
        rows = read_hex_lines(path)
        for *operands, result, flags in rows:
            outcome = operation(operands, context)
            assert (outcome.result, outcome.flags) == (result, flags), (path.name, operands)
            assert not outcome.status & (ANY_NAN | ANY_RESULT), "this profile pins every answer"
        if kernel := kernel_for(operation, context):
            *operands, results, flags = map(list, zip(*rows, strict=True))
            bits, status = kernel([to_column(context.format, column) for column in operands])
            assert to_operands(bits) == results, path.name
            assert (status & ALL_FLAGS).tolist() == flags, path.name
        else:
            assert operation.name.startswith(("remainder", "round-to-integral"))
            assert max(context.format.bits, context.to.bits) > 64
