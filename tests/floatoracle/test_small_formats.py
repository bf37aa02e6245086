"""The oracle's small formats, against ml_dtypes and gfloat.

Where the two libraries differ, exact fractions say which is right, and the oracle must side with that one.
"""

import math
import random
import struct
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from floatoracle import Context, evaluate, find_format
from floatoracle.catalog import FORMATS
from floatoracle.flags import ANY_RESULT
from floatoracle.formats import FloatFormat

ml_dtypes = pytest.importorskip("ml_dtypes")
gfloat = pytest.importorskip("gfloat")
known = pytest.importorskip("gfloat.formats")


def described(name, precision, bias, ieee):
    """For gfloat, a format that it does not ship, as the README of ml_dtypes describes it."""
    return gfloat.FormatInfo(
        name,
        k=8,
        precision=precision,
        bias=bias,
        has_nz=ieee,
        domain=gfloat.Domain.Extended if ieee else gfloat.Domain.Finite,
        num_high_nans=2 ** (precision - 1) - 1 if ieee else 0,
        has_subnormals=True,
        is_signed=True,
        is_twos_complement=False,
    )


IN_BOTH = {
    "bfloat16": known.format_info_bfloat16,
    "float8_e5m2": known.format_info_ocp_e5m2,
    "float8_e4m3fn": known.format_info_ocp_e4m3,
    "float8_e8m0fnu": known.format_info_ocp_e8m0,
    "float6_e2m3fn": known.format_info_ocp_e2m3,
    "float6_e3m2fn": known.format_info_ocp_e3m2,
    "float4_e2m1fn": known.format_info_ocp_e2m1,
    "float8_e4m3": described("e4m3", 4, 7, ieee=True),
    "float8_e3m4": described("e3m4", 5, 3, ieee=True),
    "float8_e4m3fnuz": described("e4m3fnuz", 4, 8, ieee=False),
    "float8_e5m2fnuz": described("e5m2fnuz", 3, 16, ieee=False),
    "float8_e4m3b11fnuz": described("e4m3b11fnuz", 4, 11, ieee=False),
}
P3109 = {
    f"binary{bits}p{precision}{signedness.name[0]}{domain.name[0]}".lower(): known.format_info_p3109(
        bits, precision, signedness, domain
    )
    for bits in (4, 6, 8)
    for signedness in gfloat.Signedness
    for precision in range(1, bits + (signedness is gfloat.Signedness.Unsigned))
    for domain in gfloat.Domain
}
IN_GFLOAT = IN_BOTH | P3109
ROUNDINGS = {
    "nearest-even": gfloat.RoundMode.TiesToEven,
    "nearest-away": gfloat.RoundMode.TiesToAway,
    "toward-zero": gfloat.RoundMode.TowardZero,
    "up": gfloat.RoundMode.TowardPositive,
    "down": gfloat.RoundMode.TowardNegative,
}


def same(x, y):
    """`repr` tells the zeros apart, and not the NaNs."""
    return repr(float(x)) == repr(float(y))


@cache
def context_of(name, to, rounding="nearest-even", saturate=None):
    return Context.of(name, to, rounding).settled(saturate=saturate, saturate_infinity=saturate)


@cache
def oracle_value(name, code):
    bits = evaluate("convert", [code], context_of(name, "binary64")).result
    return struct.unpack(">d", bits.to_bytes(8))[0]


def oracle_cast(x, name, rounding="nearest-even", saturate=False):
    """None where the format has no code for the value, so that any result would do."""
    context = context_of("binary64", name, rounding, saturate)
    outcome = evaluate("convert", [int.from_bytes(struct.pack(">d", x))], context)
    return None if outcome.status & ANY_RESULT else oracle_value(name, outcome.result)


def magnitudes(info):
    """Neighbouring numbers of the format: all pairs of a narrow one, the ends and a sample of a wide one."""
    values = gfloat.decode_ndarray(info, np.arange(2 ** (info.k - info.is_signed)))
    pairs = list(pairwise(values[np.isfinite(values)].tolist()))
    return pairs if len(pairs) < 256 else pairs[:140] + random.Random(1).sample(pairs, 100) + pairs[-10:]


def cases(info):
    """Each number and midpoint, and the doubles beside them, with the two numbers that enclose them."""
    for low, high in magnitudes(info):
        middle = (low + high) / 2
        beside = [(low, high), (middle, low), (middle, high), (high, low)]
        for x in (low, middle, high, *(math.nextafter(*each) for each in beside)):
            for sign in (1, -1) if info.is_signed else (1,):
                yield sign * x, sign * low, sign * high


def beyond_range(info):
    step = info.max * 2.0**-info.precision
    sizes = [info.max + step * eighths / 8 for eighths in range(1, 25)] + [1e300, math.inf]
    half_step = 2.0 ** (math.frexp(info.max)[1] - info.precision - 1)
    sizes += [math.nextafter(info.max + half_step, side) for side in (0, info.max + half_step, math.inf)]
    return sizes + [-x for x in sizes if info.is_signed]


def nearest(x, *candidates):
    """By exact distance: one of them, or both on a tie."""
    distances = [abs(Fraction(x) - Fraction(each)) for each in candidates]
    return [each for each, distance in zip(candidates, distances, strict=True) if distance == min(distances)]


def test_every_small_format_of_the_catalog_is_compared():
    small = {name for name, fmt in FORMATS.items() if isinstance(fmt, FloatFormat) and 4 <= fmt.bits <= 8}
    assert small <= set(IN_GFLOAT)


@pytest.mark.parametrize("name", IN_GFLOAT)
def test_every_code_decodes_as_in_gfloat(name):
    info = IN_GFLOAT[name]
    assert find_format(name).bits == info.k
    for code in range(2**info.k):
        assert same(oracle_value(name, code), gfloat.decode_float(info, code).fval), hex(code)


@pytest.mark.parametrize("name", IN_BOTH)
def test_every_code_decodes_as_in_ml_dtypes(name):
    dtype = np.dtype(getattr(ml_dtypes, name))
    codes = np.arange(2 ** ml_dtypes.finfo(dtype).bits).astype(f"u{dtype.itemsize}")
    with np.errstate(invalid="ignore"):
        values = codes.view(dtype).astype(np.float64)
    for code, value in enumerate(values):
        assert same(oracle_value(name, code), value), hex(code)


@pytest.mark.parametrize("name", IN_BOTH)
def test_casts_agree_with_both_libraries_or_with_the_exact_value(name):
    info = IN_BOTH[name]
    inputs = [*cases(info), *((x, None, None) for x in beyond_range(info))]
    with np.errstate(all="ignore"):
        cast = np.array([x for x, _, _ in inputs]).astype(getattr(ml_dtypes, name)).astype(np.float64)
    agreed = 0
    for (x, low, high), by_ml_dtypes in zip(inputs, cast, strict=True):
        by_gfloat, ours = gfloat.round_float(info, x, sat=not info.num_nans), oracle_cast(x, name)
        if same(by_ml_dtypes, by_gfloat):
            agreed += 1
            assert same(ours, by_gfloat), x.hex()
        else:  # E8M0's ties come here: ml_dtypes takes them up, and gfloat to the even code
            assert same(ours, by_gfloat) or same(ours, by_ml_dtypes), x.hex()
            assert low is None or ours in nearest(x, low, high), x.hex()
    assert agreed > 0.8 * len(inputs)


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("name", [*IN_BOTH, "binary8p1se", "binary8p3se", "binary6p3ue", "binary4p2uf"])
def test_casts_in_every_rounding_agree_with_gfloat_or_the_exact_value_shows_it_wrong(name, rounding):
    info, mode = IN_GFLOAT[name], ROUNDINGS[rounding]
    for x, low, high in cases(info):
        ours, theirs = oracle_cast(x, name, rounding), gfloat.round_float(info, x, mode)
        if not same(ours, theirs):
            assert rounding.startswith("nearest"), x.hex()
            assert nearest(x, low, high) == [ours] != [theirs], x.hex()
    for saturate in {True, not info.num_nans}:
        for x in beyond_range(info):
            theirs = gfloat.round_float(info, x, mode, saturate)
            assert same(oracle_cast(x, name, rounding, saturate), theirs), (x.hex(), saturate)
