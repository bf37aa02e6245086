"""gfloat: rounding a Python float into a format, and decoding a format's codes.

`gfloat-array` is the same through its functions for arrays, and `gfloat-sat` with saturation turned on.
MX blocks are tested when `--format` or `--to` names one, and stochastic rounding when `--rounding` does.
"""

from __future__ import annotations

import inspect
import math
import re
from functools import lru_cache
from importlib.metadata import version
from typing import Any

import gfloat
import numpy as np
from gfloat import formats

from floatfuzz.core.target import FormatName, Skip, Target
from floatfuzz.targets.child.double_bits import from_float, to_float

target, arrays, saturating = (
    Target(
        name,
        version=version("gfloat"),
        exclude="signalling-nan",
        profile={"saturate": saturate, "saturate_infinity": saturate},
        promise="the docstrings of round_float, encode_float, decode_float and their forms for arrays",
    )
    for name, saturate in (("gfloat", False), ("gfloat-array", False), ("gfloat-sat", True))
)
ROUNDINGS = {
    "nearest-even": gfloat.RoundMode.TiesToEven,
    "nearest-away": gfloat.RoundMode.TiesToAway,
    "toward-zero": gfloat.RoundMode.TowardZero,
    "up": gfloat.RoundMode.TowardPositive,
    "down": gfloat.RoundMode.TowardNegative,
}
# P3109's variants, by their wildcards. Early releases have none, or not all.
STOCHASTIC = {
    f"any-stochastic-{variant}": getattr(gfloat.RoundMode, name)
    for variant, name in (("a", "StochasticFastest"), ("b", "StochasticFast"), ("c", "Stochastic"))
    if hasattr(gfloat.RoundMode, "StochasticFastest")
}
THEIR_NAMES = {
    **{name: name for name in ("binary16", "bfloat16", "binary32")},
    "float8_e4m3fn": "ocp_e4m3",
    "float8_e5m2": "ocp_e5m2",
    "float8_e8m0fnu": "ocp_e8m0",
    "float6_e2m3fn": "ocp_e2m3",
    "float6_e3m2fn": "ocp_e3m2",
    "float4_e2m1fn": "ocp_e2m1",
}
# These two have the encoding of a P3109 format, which is how gfloat describes them.
P3109_NAMES = {"float8_e4m3fnuz": "binary8p4sf", "float8_e5m2fnuz": "binary8p3sf"}
FORMATS = [name for name, theirs in THEIR_NAMES.items() if hasattr(formats, f"format_info_{theirs}")]
# Releases without this parameter follow earlier drafts of P3109, in which the formats differ.
if "signedness" in inspect.signature(formats.format_info_p3109).parameters:
    FORMATS += ["binary8p1se", "binary8p3se", "binary8p4se", "binary8p4ue", "binary8p4uf"]
    FORMATS += [*P3109_NAMES, "any-float-up-to-e10"]  # its values are Python floats


@lru_cache(maxsize=None)
def _info(fmt: FormatName) -> Any:
    """None for a format that gfloat does not describe."""
    if fmt in THEIR_NAMES:
        return getattr(formats, f"format_info_{THEIR_NAMES[fmt]}")
    match = re.fullmatch(r"binary\d+p\d+([su])([ef])", P3109_NAMES.get(fmt, fmt))
    if not match:
        return None
    signedness = gfloat.Signedness.Signed if match[1] == "s" else gfloat.Signedness.Unsigned
    domain = gfloat.Domain.Extended if match[2] == "e" else gfloat.Domain.Finite
    return formats.format_info_p3109(fmt.bits, fmt.precision, signedness, domain)


def _has_code(values: Any, to: FormatName) -> Any:
    """gfloat refuses a NaN where the format has none, and is silent on values below an unsigned range."""
    info = _info(to)
    if info is None:
        return np.zeros(np.shape(values), bool)
    lowest = -math.inf if to.signed else info.min
    return (values >= lowest) | ((values != values) & (info.num_nans > 0))


def _must_saturate(info: Any) -> bool:
    """Without saturation, overflow is an error in a format with no infinity and no NaN."""
    return bool(info.num_nans == 0)


def _mode(rounding: str, random: tuple[Any, ...]) -> dict[str, Any]:
    """The arguments that say how to round. `random` holds the random bits, if the rounding takes any."""
    if not random:
        return {"rnd": ROUNDINGS[rounding]}
    name = rounding.rstrip("0123456789")
    return {"rnd": STOCHASTIC[f"any-{name}"], "srbits": random[0], "srnumbits": int(rounding[len(name) :])}


def _declare_rounding(owner: Target, saturate: bool) -> None:
    @owner.implements(
        "convert",
        format="binary64",
        to=FORMATS,
        rounding=[*ROUNDINGS, *STOCHASTIC],
        domain=lambda a, *random, to: _has_code(to_float(a), to),
    )
    def round_float(a: int, *random: int, to: FormatName, rounding: str) -> int:
        info = _info(to)
        value = gfloat.round_float(
            info, to_float(a), sat=saturate or _must_saturate(info), **_mode(rounding, random)
        )
        code: int = gfloat.encode_float(info, value)
        # Encoding truncates, which could hide a value that was not rounded into the format.
        if not math.isnan(value) and gfloat.decode_float(info, code).fval != value:
            raise ArithmeticError(f"round_float gave {value!r}, but its code {code:#x} is another number")
        return code


_declare_rounding(target, saturate=False)
_declare_rounding(saturating, saturate=True)


@target.implements("convert", format=FORMATS, to="binary64")
def decode_float(a: int, format: FormatName) -> int:
    if _info(format) is None:
        raise Skip
    return from_float(gfloat.decode_float(_info(format), a).fval)


def _block_info(fmt: FormatName) -> Any:
    if not hasattr(formats, f"format_info_{fmt}"):
        raise Skip
    return getattr(formats, f"format_info_{fmt}")


if hasattr(gfloat, "compute_scale_amax"):

    @target.implements(
        "convert",
        format=("binary16", "bfloat16", "binary32", "binary64"),
        to="any-block",
        rounding=ROUNDINGS,
        profile={"scale-rule": "floor"},
    )
    def encode_block(
        a: list[int], format: FormatName, to: FormatName, rounding: str
    ) -> tuple[int, list[int]]:
        """The steps of `quantize_block`, up to where it decodes the codes again."""
        info = _block_info(to)
        if format == "bfloat16":  # the top half of a binary32
            values = (np.array(a, np.uint32) << 16).view(np.float32)
        else:
            values = np.array(a, f"u{format.bits // 8}").view(f"f{format.bits // 8}")
        with np.errstate(all="ignore"):
            doubles = values.astype(np.float64)
            scale = gfloat.compute_scale_amax(info.etype.emax, doubles)
            scale_code, *codes = gfloat.encode_block(info, scale, doubles / scale, ROUNDINGS[rounding])
        return scale_code, codes

    @target.implements("convert", format="any-block", to="binary64")
    def decode_block(a: tuple[int, list[int]], format: FormatName) -> list[int]:
        return [from_float(value) for value in gfloat.decode_block(_block_info(format), [a[0], *a[1]])]


if hasattr(gfloat, "encode_ndarray"):

    @arrays.implements(
        "convert",
        format="binary64",
        to=FORMATS,
        rounding=[*ROUNDINGS, *STOCHASTIC],
        batch=True,
        domain=lambda a, *random, to: _has_code(a.view(np.float64), to),
    )
    def round_ndarray(a: Any, *random: Any, to: FormatName, rounding: str) -> Any:
        info = _info(to)
        mode = _mode(rounding, tuple(bits.astype(np.uint64) for bits in random))  # it doubles them
        values = gfloat.round_ndarray(info, a.view(np.float64), sat=_must_saturate(info), **mode)
        return gfloat.encode_ndarray(info, values)

    @arrays.implements(
        "convert",
        format=FORMATS,
        to="binary64",
        batch=True,
        domain=lambda a, format: np.full(len(a), _info(format) is not None),
    )
    def decode_ndarray(a: Any, format: FormatName) -> Any:
        return gfloat.decode_ndarray(_info(format), a.astype(np.int64)).view(np.uint64)
