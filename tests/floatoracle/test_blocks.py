"""Block conversions in the reference, against the standard's tables and gfloat, and in the kernels."""

import math
import struct
from random import Random

import numpy as np
import pytest

from block_quantizer import ELEMENTS, RULES, Quantizer
from floatfuzz.core.batch import to_column, to_operands, vector_elements
from floatfuzz.core.check import Check
from floatfuzz.generators.blocks import BlockCases
from floatfuzz.generators.names import COMPILED
from floatfuzz.judge.block_batch import compare_blocks, evaluate_blocks
from floatfuzz.judge.compare import allowed_contexts
from floatoracle import Context, OracleError, evaluate
from floatoracle.blocks import nearest_right, vector_of
from floatoracle.operations import OPERATIONS

INF, NAN = math.inf, math.nan
MX = [name for name in ELEMENTS if name != "nvfp4"]


def single(value):
    return struct.unpack("<I", struct.pack("<f", value))[0]


def padded(context, items):
    return [*items] + [0] * (vector_of(context).length - len(items))


def quantized(to, values, rounding="nearest-even", **settings):
    context = Context.of("binary32", to, rounding).settled(**settings)
    return context, evaluate(
        "convert", [vector_of(context).pack(padded(context, [*map(single, values)]))], context
    )


def block_of(to, values, rounding="nearest-even", **settings):
    context, outcome = quantized(to, values, rounding, **settings)
    scale, codes = context.to.unpack(outcome.result)
    return scale, codes[: len(values)]


def cases(context, count):
    return BlockCases(context, 1, COMPILED).sample(0, count)[0]


@pytest.mark.parametrize(
    ("rounding", "codes"),
    [
        ("nearest-even", [0, 2, 2, 4, 4, 6, 6]),
        ("nearest-away", [1, 2, 3, 4, 5, 6, 7]),
        ("nearest-toward-zero", [0, 1, 2, 3, 4, 5, 6]),
    ],
)
def test_each_tie_of_e2m1(rounding, codes):
    assert block_of("mxfp4_e2m1", [6, 0.25, 0.75, 1.25, 1.75, 2.5, 3.5, 5], rounding) == (127, [7, *codes])


@pytest.mark.parametrize(
    ("to", "values", "settings", "block"),
    [
        ("mxfp8_e4m3", [2.0**-120], {}, (0, [0x70])),  # 2^7
        ("mxfp4_e2m1", [2.0**-126], {}, (0, [4])),  # 2
        ("mxfp4_e2m1", [float.fromhex("0x1.800002p6")], {"scale_rule": "rceil"}, (132, [5])),
        ("mxfp4_e2m1", [4, float.fromhex("0x1.fffffep-3")], {}, (127, [6, 0])),
        ("mxfp4_e2m1", [-7.9], {}, (127, [15])),
        ("mxfp4_e2m1", [7], {"scale_rule": "even"}, (128, [6])),
        ("mxint8", [-1.999, 1.999, -0.5], {}, (127, [0x81, 0x7F, 0xE0])),
        ("mxint8", [3e38], {"scale_rule": "ceil"}, (254, [113])),
        ("nvfp4", [11.25, 2.34375, 4.6875, 9.375], {}, (0x3F, [7, 2, 4, 6])),
        ("nvfp4", [1e9], {}, (0x7E, [7])),
        ("nvfp4", [2.0**-8], {"least_scale": "subnormal"}, (1, [4])),
        ("nvfp4", [2.0**-7], {"least_scale": "normal"}, (8, [1])),
    ],
)
def test_blocks_worked_out_from_the_definitions(to, values, settings, block):
    assert block_of(to, values, **settings) == block


@pytest.mark.parametrize(
    ("to", "values", "scale", "codes", "is_right", "settings"),
    [
        ("mxfp4_e2m1", [0, -0.0], 127, [0, 8], True, {}),
        ("mxfp4_e2m1", [0, -0.0], 0, [0, 0], False, {}),
        ("mxfp4_e2m1", [0, -0.0], 0, [0, 0], True, {"signed_zeros": False}),
        ("mxfp4_e2m1", [0], 255, [0], False, {}),
        ("nvfp4", [0], 0x7F, [0], False, {}),
        ("nvfp4", [1e-9], 0, [7, 3], True, {}),
        ("nvfp4", [6], 0xB8, [15], False, {}),  # the scale has no sign
        ("mxfp4_e2m1", [NAN, 4], 255, [5, 9, 3], True, {}),
        ("mxfp4_e2m1", [NAN], 0, [0], False, {}),
        ("mxfp4_e2m1", [NAN, 4], 127, [0, 6], False, {}),
        ("mxfp4_e2m1", [NAN, 4], 127, [0, 6], True, {"missing_nan": "zero"}),
        ("mxfp8_e4m3", [NAN, 256], 127, [0xFF, 0x78], True, {}),
        ("mxfp8_e4m3", [NAN, 256], 127, [0x7E, 0x78], False, {}),
        ("mxfp8_e4m3", [NAN, 256], 0, [0x7F, 0x7E], False, {}),
        ("mxfp8_e4m3", [-INF, 1], 247, [0xFE, 0], True, {}),
        ("mxfp8_e4m3", [-INF, 1], 254, [0x7F, 0], True, {}),
        ("mxfp8_e4m3", [-INF, 1], 247, [0x7E, 0], False, {}),
        ("mxfp8_e5m2", [INF, 32768], 127, [0x7C, 0x78], True, {}),
        ("mxfp8_e5m2", [65000], 127, [0x7C], False, {}),
        ("mxfp4_e2m1", [INF], 0, [0], False, {}),
        ("nvfp4", [INF], 0, [7], False, {}),
        ("mxint8", [-1.999], 127, [0x80], True, {}),
        ("mxint8", [-1.99], 127, [0x80], False, {}),
        ("mxint8", [1.999], 127, [0x80], False, {}),
        ("nvfp4", [11.25, 2.34375], 0x3F, [7, 3], False, {}),
        ("nvfp4", [11.25, 2.34375], 0x3F, [7, 3], True, {"approximate_division": True}),
        ("nvfp4", [11.25, 2.3437], 0x3F, [7, 3], False, {"approximate_division": True}),
        ("nvfp4", [6, 1.25], 0x38, [7, 3], False, {"approximate_division": True}),
        ("mxfp4_e2m1", [2.0**-127], 0, [0], True, {"flush_inputs": True}),
    ],
)
def test_what_the_standard_leaves_open_and_what_it_does_not(to, values, scale, codes, is_right, settings):
    context, outcome = quantized(to, values, **settings)
    given = context.to.pack(scale, padded(context, codes))
    assert (nearest_right(outcome, context, given) == given) == is_right


@pytest.mark.parametrize(
    ("fmt", "to", "scale", "code", "result", "is_right"),
    [
        ("mxfp4_e2m1", "binary32", 0, 2, 0x00400000, True),
        ("mxfp4_e2m1", "binary32", 0, 2, 0, False),
        ("mxfp4_e2m1", "binary32", 255, 0, 0xFFC00001, True),
        ("mxfp4_e2m1", "binary32", 255, 0, 0, False),
        ("mxfp4_e2m1", "binary32", 254, 7, 0x7F7FFFFF, True),
        ("mxfp4_e2m1", "binary32", 254, 3, 0x7F800000, False),
        ("mxfp4_e2m1", "binary16", 150, 2, 0x7BFF, True),
        ("mxfp4_e2m1", "binary16", 150, 2, 0x7C00, True),
        ("mxfp4_e2m1", "binary16", 150, 2, 0, False),
        ("mxfp8_e5m2", "binary32", 3, 0xFC, 0xFF800000, True),
        ("mxfp8_e5m2", "binary32", 3, 0xFC, 0xFF7FFFFF, False),
        ("mxint8", "binary32", 127, 0x80, 0xC0000000, True),
        ("nvfp4", "binary32", 0x3F, 7, single(11.25), True),
    ],
)
def test_decoded_values(fmt, to, scale, code, result, is_right):
    context = Context.of(fmt, to)
    outcome = evaluate("convert", [context.format.pack(scale, [code] * context.format.length)], context)
    given = vector_of(context).pack([result] * context.format.length)
    assert (nearest_right(outcome, context, given) == given) == is_right


@pytest.mark.parametrize("to", MX)
def test_the_reference_agrees_with_gfloat(to):
    """gfloat's doubles are exact for binary32. It uses INT8's -2, and refuses some NaNs."""
    gfloat = pytest.importorskip("gfloat")
    info, context = (
        getattr(pytest.importorskip("gfloat.formats"), f"format_info_{to}"),
        Context.of("binary32", to),
    )
    back, column = Context.of(to, "binary64"), cases(context, 32)
    for operand, row in zip(to_operands(column), vector_elements(context.format, column), strict=True):
        if np.isfinite(row.view(np.float32)).all():
            values = row.view(np.float32).astype(np.float64)
            scale = gfloat.compute_scale_amax(info.etype.emax, values)
            scale_code, *codes = gfloat.encode_block(info, scale, values / scale)
            outcome, theirs = evaluate("convert", [operand], context), context.to.pack(scale_code, codes)
            assert outcome.result == theirs or (to == "mxint8" and 0x80 in codes)
            assert nearest_right(outcome, context, theirs) == theirs
            doubles = np.array([*gfloat.decode_block(info, [scale_code, *codes])]).view(np.uint64)
            assert vector_of(back).unpack(evaluate("convert", [theirs], back).result) == doubles.tolist()


@pytest.mark.parametrize(("to", "rule"), [*((to, rule) for to in MX for rule in RULES), ("nvfp4", None)])
def test_the_kernels_agree_with_a_quantizer_written_from_the_tables(to, rule):
    context = Context.of("binary32", to).settled(scale_rule=rule)
    column = cases(context, 1000)
    blocks, _ = evaluate_blocks(context, [column])
    scales, codes = Quantizer(to, rule)(vector_elements(context.format, column))
    has_value = (scales != 0xFF) & ((scales != 0) | (to != "nvfp4"))
    assert (blocks[scales != 0xFF, 0] == scales[scales != 0xFF]).all()
    assert (vector_elements(context.to.element, blocks)[has_value] == codes[has_value]).all()


SETTINGS = [
    ("binary32", "nearest-even", {"approximate_division": True, "scale_rule": "rceil"}),
    ("binary64", "up", {"approximate_division": True, "least_scale": "subnormal"}),
    ("bfloat16", "odd", {"scale_rule": "even", "flush_inputs": True, "flush_results": True}),
    ("binary16", "down", {"scale_rule": "ceil", "signed_zeros": False, "least_scale": "normal"}),
    ("float8_e4m3fnuz", "nearest-away", {"missing_nan": "zero"}),
]


def disturbed(fmt, bits, dice):
    """A result with its scale or one element changed, to a neighbour or to any code."""
    scale, elements = fmt.unpack(bits) if fmt.scale_format else (None, fmt.unpack(bits))
    if fmt.scale_format and dice.random() < 0.3:
        scale = dice.choice([scale - 1, scale + 1, 0, 0x7E, 0xFE, 0xFF]) % 256
    else:
        index = dice.choice([at for at, code in enumerate(elements) if code] or [0])
        code, size = elements[index], 1 << fmt.element.bits
        elements[index] = (
            dice.choice([code - 1, code + 1, code ^ size // 2, size - 1, dice.randrange(size)]) % size
        )
    return fmt.pack(scale, elements) if fmt.scale_format else fmt.pack(elements)


def hold_kernels_to_reference(context, count):
    operation, dice = OPERATIONS["convert"].for_context(context), Random(0)
    column, fmt = cases(context, count), operation.result_format(context)
    outcomes = [operation([operand], context) for operand in to_operands(column)]
    results, status = evaluate_blocks(context, [column])
    assert [*zip(to_operands(results), status.tolist(), strict=True)] == [outcome[:2] for outcome in outcomes]
    others = [disturbed(fmt, outcome.result, dice) for outcome in outcomes]
    nearest = compare_blocks(
        allowed_contexts(Check("", operation, context))[0], column, to_column(fmt, others)
    ).nearest
    pairs = zip(outcomes, others, strict=True)
    assert to_operands(nearest) == [nearest_right(outcome, context, other) for outcome, other in pairs]


@pytest.mark.parametrize(("fmt", "rounding", "settings"), SETTINGS)
def test_the_kernels_agree_with_the_reference(fmt, rounding, settings):
    for block in ELEMENTS:
        hold_kernels_to_reference(Context.of(fmt, block, rounding).settled(**settings), 32)
    hold_kernels_to_reference(Context.of("nvfp4", fmt, rounding).settled(**settings), 32)


@pytest.mark.exhaustive
@pytest.mark.parametrize("block", ELEMENTS)
@pytest.mark.parametrize(("fmt", "rounding", "settings"), SETTINGS)
def test_the_kernels_agree_with_the_reference_at_length(block, fmt, rounding, settings):
    for formats in ((fmt, block), (block, fmt)):
        hold_kernels_to_reference(Context.of(*formats, rounding).settled(**settings), 1000)


@pytest.mark.parametrize(
    ("operation", "formats", "operand", "message"),
    [
        ("convert", ("binary32", "nvfp4"), 3 | 1 << 64, "has 3 elements of binary32, not 16"),
        ("convert", ("nvfp4", "binary32"), 16 << 64, "a code is too wide"),
        ("convert", ("nvfp4", "mxint8"), 0, "and not nvfp4"),
        ("convert", ("int8", "mxint8"), 0, "and not int8"),
        ("convert", ("mxint8", "binary128"), 0, "and not binary128"),
        ("convert", ("binary32", "mxint8", "stochastic"), 0, "not mxint8"),
        ("sqrt", ("mxint8",), 0, "sqrt is not defined for mxint8"),
        ("sqrt", ("binary32", "mxint8"), 0, "not defined for a result in mxint8"),
        ("convert", ("binary32", "mxfp8"), 0, "as in mxfp8_e4m3 or mxfp8_e5m2"),
    ],
)
def test_what_does_not_fit_is_refused(operation, formats, operand, message):
    with pytest.raises(OracleError, match=message):
        evaluate(operation, [operand], Context.of(*formats))
