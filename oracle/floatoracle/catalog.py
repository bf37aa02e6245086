"""Formats by name: the table of known ones, their aliases, and the patterns such as `ieee-e6m9`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, lru_cache

from floatoracle.errors import OracleError, unknown_name
from floatoracle.formats import (
    BlockFormat,
    DecimalFormat,
    FixedFormat,
    FloatFormat,
    Format,
    as_float,
    context_format,
    ieee_format,
    numeric_format,
    precision_for_digits,
    unbounded_format,
)
from floatoracle.formats.base import NanCode
from floatoracle.formats.decimal_float import interchange_format
from floatoracle.formats.fixed_point import OVERFLOW_SUFFIXES


def _finite(name: str, exponent_bits: int, precision: int, bias: int, nan: NanCode) -> FloatFormat:
    return FloatFormat(name, exponent_bits, precision, bias, infinity=False, nan=nan, may_saturate=True)


def _p3109(bits: int, precision: int, signed: bool, extended: bool) -> FloatFormat:
    name = f"binary{bits}p{precision}{'s' if signed else 'u'}{'e' if extended else 'f'}"
    exponent_bits = bits - signed - (precision - 1)
    if not (3 <= bits <= 32 and precision >= 1 and exponent_bits >= 1):
        raise OracleError(f"format {name}: P3109 formats have 3 to 32 bits, at least one of them exponent")
    nan: NanCode = "negative-zero" if signed else "all-ones"
    bias = 1 << exponent_bits - 1
    return FloatFormat(
        name, exponent_bits, precision, bias, extended, nan, signed, may_saturate=True, special_cases="p3109"
    )


_KNOWN: tuple[FloatFormat | FixedFormat | DecimalFormat, ...] = (
    ieee_format(1, 1, "binary3"),
    ieee_format(5, 10, "binary16"),
    ieee_format(8, 23, "binary32"),
    ieee_format(11, 52, "binary64"),
    ieee_format(15, 112, "binary128"),
    ieee_format(19, 236, "binary256"),
    ieee_format(8, 7, "bfloat16"),
    ieee_format(8, 10, "tf32"),
    replace(ieee_format(15, 63, "x87"), stored_leading_bit=True),
    replace(ieee_format(5, 2, "float8_e5m2"), may_saturate=True),
    ieee_format(4, 3, "float8_e4m3"),
    ieee_format(3, 4, "float8_e3m4"),
    _finite("float8_e4m3fn", 4, 4, 7, "all-ones"),
    _finite("float8_e4m3fnuz", 4, 4, 8, "negative-zero"),
    _finite("float8_e5m2fnuz", 5, 3, 16, "negative-zero"),
    replace(_finite("float8_e4m3b11fnuz", 4, 4, 11, "negative-zero"), may_saturate=False),
    replace(_finite("float8_e8m0fnu", 8, 1, 127, "all-ones"), signed=False, zero=False),
    _finite("float6_e2m3fn", 2, 4, 1, "none"),
    _finite("float6_e3m2fn", 3, 3, 3, "none"),
    _finite("float4_e2m1fn", 2, 2, 1, "none"),
    *(_p3109(8, precision, True, True) for precision in range(1, 8)),
    *(FixedFormat(f"int{bits}", bits) for bits in (8, 16, 32, 64, 128)),
    *(FixedFormat(f"uint{bits}", bits, signed=False) for bits in (8, 16, 32, 64, 128)),
    *(interchange_format(bits, "bid") for bits in (32, 64, 128)),
    *(interchange_format(bits, "dpd") for bits in (32, 64, 128)),
)
FORMATS: dict[str, Format] = {fmt.name: fmt for fmt in _KNOWN}


def _mx(name: str, element: Format) -> BlockFormat:
    return BlockFormat(name, element, as_float(FORMATS["float8_e8m0fnu"]), 32)


_BLOCKS = (
    _mx("mxfp8_e4m3", FORMATS["float8_e4m3fn"]),
    _mx("mxfp8_e5m2", FORMATS["float8_e5m2"]),
    _mx("mxfp6_e3m2", FORMATS["float6_e3m2fn"]),
    _mx("mxfp6_e2m3", FORMATS["float6_e2m3fn"]),
    _mx("mxfp4_e2m1", FORMATS["float4_e2m1fn"]),
    _mx("mxint8", FixedFormat("q2.6", 8, places=6)),
    BlockFormat("nvfp4", FORMATS["float4_e2m1fn"], as_float(FORMATS["float8_e4m3fn"]), 16),
)
BLOCK_FORMATS = {fmt.name: fmt for fmt in _BLOCKS}
_NAMED = {**FORMATS, **BLOCK_FORMATS}

_ALIASES_OF = {
    "binary16": "f16 fp16 float16 half",
    "binary32": "f32 fp32 float32 float single",
    "binary64": "f64 fp64 float64 double",
    "binary128": "f128 fp128 float128 quad",
    "binary256": "f256 fp256 float256 oct",
    "bfloat16": "bf16",
    "tf32": "tensorfloat32",
    "x87": "extf80 f80 fp80 float80 extended",
    **{f"decimal{bits}": f"d{bits} decimal{bits}-bid" for bits in (32, 64, 128)},
}
ALIASES = {alias: name for name, aliases in _ALIASES_OF.items() for alias in aliases.split()}


def _fixed(unsigned: str, whole: str, places: str) -> Format:
    name = f"{unsigned}q{int(whole)}.{int(places)}"
    if not unsigned and not int(whole):
        raise OracleError(f"format {name}: the first number counts the sign; did you mean q1.{places}?")
    return FixedFormat(name, int(whole) + int(places), not unsigned, 2, int(places))


def _integer(unsigned: str, bits: str) -> Format:
    return FixedFormat(f"{unsigned}int{int(bits)}", int(bits), not unsigned)


def _decimal_fixed(bits: str, places: str) -> Format:
    return FixedFormat(f"decfixed{int(bits)}.{int(places)}", int(bits), True, 10, int(places))


def _context(digits: str, emax: str | None, emin: str | None, clamp: str | None) -> Format:
    return context_format(int(digits), int(emax) if emax else None, -int(emin) if emin else None, bool(clamp))


_N, _EXPONENT = r"(\d{1,12})", r"(\d{1,19})"
_PATTERNS: dict[str, Callable[..., Format]] = {
    rf"ieee-e{_N}m{_N}": lambda e, m: ieee_format(int(e), int(m)),
    rf"binary{_N}p{_N}([su])([ef])": lambda k, p, s, d: _p3109(int(k), int(p), s == "s", d == "e"),
    rf"(u?)i(?:nt)?{_N}": _integer,
    rf"(u){_N}": _integer,
    rf"(u?)q{_N}\.{_N}": _fixed,
    rf"decfixed{_N}\.{_N}": _decimal_fixed,
    rf"dec{_N}(?:e{_EXPONENT}(?:m{_EXPONENT})?(c)?)?": _context,
    rf"numeric{_N}(?:\.{_N})?": lambda digits, places: numeric_format(int(digits), int(places or 0)),
    rf"p{_N}": lambda p: unbounded_format(int(p)),
    rf"p{_N}d": lambda d: unbounded_format(precision_for_digits(int(d))),
}
PATTERN_EXAMPLES = {
    "ieee-e6m9": "IEEE-style, by exponent and fraction bits",
    "binary8p4se": "P3109: bits, precision, signed or unsigned, extended or finite",
    "int24, uint4": "an integer of any width",
    "q7.25, uq8.8": "binary fixed point; a signed one counts its sign in the first number",
    "decfixed64.2": "a 64-bit integer with 2 decimal places",
    "numeric18.4": "SQL's DECIMAL(18, 4)",
    "dec28": "a decimal float of 28 digits, with no exponent limit",
    "dec9e99, dec9e99m99c": "the same with emax 99; then with emin -99, and clamped as in IEEE 754",
    "p70, p50d": "70 bits, or 50 digits' worth, with no exponent limit",
    "q7.25-sat, int8-wrap": "an integer or fixed-point format that saturates, or wraps",
    "binary32-nosub": "a float format without subnormals",
}
# A package adds a family of formats by an entry point in this group: a function from a name in lower case to
# its format, or to None. Unlike a call at run time, that holds in every process.
ENTRY_POINTS = "floatoracle.formats"


def find_format(name: str, custom: Mapping[str, Format] | None = None) -> Format:
    """The format with this name or alias, in any letter case. `custom` holds a user's own, in lower case."""
    key = name.strip().lower()
    custom = custom or {}
    found = custom.get(key) or _NAMED.get(ALIASES.get(key, key)) or _by_pattern(key)
    if found:
        return found
    stem, _, suffix = key.rpartition("-")
    if stem and suffix in ("nosub", *OVERFLOW_SUFFIXES):
        return _with_suffix(find_format(stem, custom), suffix)
    if "+" in key:
        raise OracleError(f"{name!r} names several formats, where only one is wanted")
    if blocks := [known for known in BLOCK_FORMATS if known.partition("_")[0] == key]:
        raise OracleError(f"format {name!r} must name its elements, as in {' or '.join(blocks)}")
    short = [known for known in FORMATS if known.partition("_")[2].startswith(key)]
    if re.fullmatch(r"e\d+m\d+", key):
        raise OracleError(f"format {name!r} is ambiguous; say which: {', '.join([*short, f'ieee-{key}'])}")
    for known in short:
        if known.endswith(f"_{key}"):
            return FORMATS[known]
    for find in _installed_families():
        if found := find(key):
            return found
    raise unknown_name("format", name, [*custom, *_NAMED, *ALIASES], "see `floatfuzz list formats`")


def find_formats(name: str, custom: Mapping[str, Format] | None = None) -> tuple[Format, ...]:
    """The formats of a name such as `binary32`, or `bfloat16+binary32` with one for each operand."""
    parts = name.split("+")
    if len(parts) > 1 and not all(part.strip() for part in parts):
        raise OracleError(f"format {name!r} has an empty part; join formats as in bfloat16+binary32")
    return tuple(find_format(part, custom) for part in parts)


def formats_name(formats: Iterable[Format]) -> str:
    """The name that `find_formats` reads."""
    return "+".join(fmt.name for fmt in formats)


@lru_cache(1024)
def _by_pattern(key: str) -> Format | None:
    for pattern, build in _PATTERNS.items():
        if match := re.fullmatch(pattern, key, re.ASCII):
            built = build(*match.groups())
            # One name for one encoding, so that `ieee-e8m23` selects what a target declares as binary32.
            return next((known for known in _KNOWN if replace(known, name=built.name) == built), built)
    return None


@cache
def _installed_families() -> list[Callable[[str], Format | None]]:
    from importlib.metadata import entry_points  # slow to load, and no built-in name needs it

    return [entry.load() for entry in entry_points(group=ENTRY_POINTS)]


def _with_suffix(base: Format, suffix: str) -> Format:
    if variant := base.with_suffix(suffix):
        return variant
    raise OracleError(
        f"format {base}-{suffix}: -nosub goes with a binary float, -sat and -wrap with an integer or"
        " fixed point (a float saturates by its profile)"
    )
