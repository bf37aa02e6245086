"""Matrix units, against dot products that Khattak and Mikaitis recorded on NVIDIA's GPUs."""

import gzip
import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from floatfuzz.core.batch import to_operands, vector_column
from floatoracle import Context, OracleError, Rounding, evaluate
from floatoracle.accumulation import EXACT, UNITS, Accumulation, UnitMode
from floatoracle.formats import VectorFormat
from floatoracle.kernels.reductions import ReductionKernel
from floatoracle.operations import OPERATIONS
from support import VECTORS

RECORDINGS = VECTORS / "tensor-cores"
needs_recordings = pytest.mark.skipif(not RECORDINGS.is_dir(), reason="no ../shared/vectors/tensor-cores")
# tf32 was recorded in the layout of binary32.
FORMATS = {"e4m3": "float8_e4m3fn", "e5m2": "float8_e5m2", "tf32": "binary32"}


def recorded_sets():
    """Each file's name, with the unit that it was recorded on."""
    sets = [one for one in json.loads((RECORDINGS / "manifest.json").read_text()) if "file" in one]
    return {
        one["file"].split(".")[0]: one["gpu"].lower() + "-mma" * (one["model"] == "split") for one in sets
    }


@cache
def recording(name):
    """The context, the operands' columns and the results."""
    _, inputs, to = name.split("-")
    context = Context.of(FORMATS.get(inputs, inputs), to)
    with gzip.open(RECORDINGS / f"{name}.txt.gz", "rt") as lines:
        a, b, c, d = zip(*map(str.split, lines), strict=True)
    elements = (
        np.frombuffer(bytes.fromhex("".join(side)), f">u{context.format.bits // 8}") for side in (a, b)
    )
    vectors = [vector_column(context.format, side.reshape(len(c), -1)) for side in elements]
    c, d = (np.array([int(word, 16) for word in side], np.uint64) for side in (c, d))
    return context, [*vectors, c], d


def misses(name, accumulation):
    context, columns, results = recording(name)
    kernel = ReductionKernel(OPERATIONS["dot-add"], replace(context, accumulation=accumulation))
    return int(np.count_nonzero(kernel(columns)[0] != results))


def changed(unit, context, **changes):
    adder = replace(UNITS[unit].adder_for(context.formats, context.to), **changes)
    return Accumulation("changed", modes=(UnitMode((), (), adder),))


@needs_recordings
@pytest.mark.parametrize("cases", [20, pytest.param(2000, marks=pytest.mark.exhaustive)])
def test_the_reference_gives_the_recorded_results(cases):
    for name, unit in recorded_sets().items():
        context, columns, results = recording(name)
        operands = zip(*(to_operands(column[:cases]) for column in columns), strict=True)
        given = [evaluate("dot-add", case, replace(context, accumulation=UNITS[unit])) for case in operands]
        assert [outcome.result for outcome in given] == results[:cases].tolist(), name


@needs_recordings
@pytest.mark.slow
def test_the_kernel_gives_every_recorded_result():
    sets = recorded_sets()
    assert sum(len(recording(name)[2]) for name in sets) == 80_000
    assert {name: misses(name, UNITS[unit]) for name, unit in sets.items()} == dict.fromkeys(sets, 0)


# The misses of each wrong model in 2,000 cases, as a separate implementation counted them.
WRONG_MODELS = {
    "v100-fp16-fp32": [946, 483, 327, 336, 337, 253, 765],
    "a100-fp16-fp32": [646, 300, 491, 340, 253, 500, 767],
    "h100-fp16-fp32": [484, 211, 637, 316, 159, 710, 845],
    "ada-e4m3-fp32": [1077, 618, 411, 541, 220, 472, 2000],
}


@needs_recordings
@pytest.mark.slow
@pytest.mark.parametrize("name", WRONG_MODELS)
def test_the_recordings_tell_each_parameter(name):
    unit, context = name.split("-")[0], recording(name)[0]
    adder = UNITS[unit].adder_for(context.formats, context.to)
    changes = [
        {"alignment_bits": adder.alignment_bits - 1},
        {"alignment_bits": adder.alignment_bits + 1},
        {"block_length": adder.block_length // 2},
        {"alignment_rounding": Rounding.DOWN},
        {"normalises_products": True},
        {"rounding": Rounding.NEAREST_EVEN},
    ]
    models = [*(changed(unit, context, **change) for change in changes), EXACT]
    assert [misses(name, model) for model in models] == WRONG_MODELS[name]
    assert misses(name, changed(unit, context, addend_last=True)) > 50


def test_one_h100_result_shows_the_exponent_floor():
    a = "9b94 19f3 9a2e 1a67 9a25 9b4e 9b29 9a33 99e0 1a14 9914 99d1 9ae9 1b1a 9a9c 1b3a"
    b = "9aaf 99f3 9acc 1b7c 19ed 1b25 9a1b 9a20 9af7 9a48 1ae1 1b32 1b12 1b0e 9a68 1735"
    context = Context.of("bfloat16", "binary32")
    operands = [
        VectorFormat(context.format).pack([int(word, 16) for word in side.split()]) for side in (a, b)
    ]
    units = [UNITS["h100"], *(changed("h100", context, exponent_floor=floor) for floor in (-132, -134, None))]
    results = [evaluate("dot", operands, replace(context, accumulation=unit)).result for unit in units]
    assert results == [0x0B, 0x0A, 0x0A, 0x0A]


def test_a_unit_overflows_to_infinity_though_it_truncates():
    context = replace(Context.of("bfloat16", "binary32"), accumulation=UNITS["a100"])
    vector = VectorFormat(context.format).pack
    assert evaluate("dot", [vector([0x7F00]), vector([0x4000])], context).result == 0x7F800000
    assert evaluate("dot", [vector([0x7F80]), vector([0])], context).result == 0x7FFFFFFF


@pytest.mark.parametrize(("unit", "inputs"), [("v100", "bfloat16"), ("b200", "float8_e5m2")])
def test_a_unit_takes_only_the_formats_that_it_has_a_model_for(unit, inputs):
    context = replace(Context.of(inputs, "binary32"), accumulation=UNITS[unit])
    with pytest.raises(
        OracleError, match=f"the unit {unit} has no model for {inputs} to binary32; it has binary16"
    ):
        evaluate("sum", [VectorFormat(context.format).pack([0])], context)
