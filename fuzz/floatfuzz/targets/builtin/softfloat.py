"""Berkeley SoftFloat, through softfloatpy, with its flags. The binding has no x87 and no round-to-odd."""

from __future__ import annotations

from typing import Any, Callable

import softfloatpy as sf

from floatfuzz.core.target import Target

sf.set_tininess_mode(sf.TininessMode.AFTER_ROUNDING)
# Which NaN comes out depends on the processor that SoftFloat was built to mimic, so that stays open.
target = Target(
    "softfloat",
    version=getattr(sf, "__version__", None),
    profile={"tininess": "after"},
    promise="the SoftFloat and softfloatpy documentation: it conforms to IEEE 754",
)
FLOATS = {"binary16": "f16", "binary32": "f32", "binary64": "f64", "binary128": "f128"}
INTEGERS = {"int32": "i32", "int64": "i64", "uint32": "ui32", "uint64": "ui64"}
PREFIXES = {**FLOATS, **INTEGERS, "bfloat16": "bf16"}
ROUNDINGS = {
    "nearest-even": sf.RoundingMode.NEAR_EVEN,
    "nearest-away": sf.RoundingMode.NEAR_MAX_MAG,
    "toward-zero": sf.RoundingMode.MIN_MAG,
    "up": sf.RoundingMode.MAX,
    "down": sf.RoundingMode.MIN,
}
FUNCTIONS = {
    **{name: name for name in ("add", "sub", "mul", "div", "sqrt", "neg", "eq", "lt", "le")},
    "fma": "mul_add",
    "remainder": "rem",
    "eq-signalling": "eq_signaling",
    "lt-quiet": "lt_quiet",
    "le-quiet": "le_quiet",
    "is-signalling": "is_signaling_nan",
    "is-nan": "is_nan",
    "is-infinite": "is_inf",
}


def _reader(fmt: str) -> Callable[[int], Any]:
    name = (
        fmt.replace("binary", "Float").replace("bfloat", "BFloat").replace("int", "Int").replace("uI", "UI")
    )
    kind = getattr(sf, name)
    size = kind.size() // 8
    return lambda bits: kind.from_bytes(bits.to_bytes(size, "big"))


def _declare(op: str, fmt: str, name: str, to: tuple[str, ...] = (), exact: bool | None = None) -> None:
    """With `exact`, the function takes the rounding as an argument, and whether to signal inexact."""
    compute = getattr(sf, f"{PREFIXES[fmt]}_{name}", None)
    if not compute:
        return
    read = _reader(fmt)

    @target.implements(op, format=fmt, to=to, rounding=ROUNDINGS, flags=True)
    def function(*operands: int, rounding: str) -> tuple[int, int]:
        mode = ROUNDINGS[rounding]
        sf.set_rounding_mode(mode)
        sf.set_exception_flags(0)
        result = compute(*map(read, operands), *(() if exact is None else (mode, exact)))
        bits = result if isinstance(result, bool) else int.from_bytes(result.to_bytes(), "big")
        return bits, sf.get_exception_flags()


for _fmt in FLOATS:
    for _op, _name in FUNCTIONS.items():
        _declare(_op, _fmt, _name)
    _declare("round-to-integral", _fmt, "round_to_int", exact=False)
    _declare("round-to-integral-exact", _fmt, "round_to_int", exact=True)
for _fmt in PREFIXES:
    for _to, _prefix in PREFIXES.items():
        if _to != _fmt:
            _declare("convert", _fmt, f"to_{_prefix}", (_to,), exact=True if _to in INTEGERS else None)
