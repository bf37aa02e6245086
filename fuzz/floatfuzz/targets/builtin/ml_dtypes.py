"""ml_dtypes: bfloat16 and the 8-, 6- and 4-bit floats, as NumPy dtypes.

Its README says what overflow gives: infinity, or else NaN, or else the largest number. It says nothing of
signalling NaNs, nor of what a value becomes in a format that has no code for it, so those stay open.
"""

from __future__ import annotations

import ml_dtypes
import numpy as np

from floatfuzz.core.target import Target
from floatfuzz.targets.builtin._ufuncs import INTEGERS, declare_casts, declare_reductions, declare_ufuncs
from floatfuzz.targets.child.views import FLOATS

target = Target(
    "ml_dtypes",
    version=ml_dtypes.__version__,
    exclude="signalling-nan",
    profile={"saturate": False, "saturate_infinity": False},
    promise="the ml_dtypes README, for the formats and overflow; NumPy's reference, for the ufuncs and casts",
)
NAMES = (
    *("bfloat16", "float8_e3m4", "float8_e4m3", "float8_e5m2"),
    *("float8_e4m3fn", "float8_e4m3fnuz", "float8_e4m3b11fnuz", "float8_e5m2fnuz", "float8_e8m0fnu"),
    *("float6_e2m3fn", "float6_e3m2fn", "float4_e2m1fn"),
)
DTYPES = {name: getattr(ml_dtypes, name) for name in NAMES if hasattr(ml_dtypes, name)}
SOME_INTEGERS = {name: INTEGERS[name] for name in ("int8", "int32", "int64", "uint64")}

# E8M0 is offered as a scale for blocks. With no zero and no sign, it has no arithmetic to speak of.
WITH_ARITHMETIC = {name: dtype for name, dtype in DTYPES.items() if name != "float8_e8m0fnu"}
declare_ufuncs(target, WITH_ARITHMETIC)
declare_reductions(target, WITH_ARITHMETIC)
declare_casts(target, {**FLOATS, **SOME_INTEGERS}, DTYPES)
declare_casts(target, DTYPES, FLOATS)
declare_casts(target, DTYPES, SOME_INTEGERS, "toward-zero")
for _name, _dtype in DTYPES.items():
    # Not every pair of its own types has a cast.
    _castable = {
        name: dtype
        for name, dtype in DTYPES.items()
        if name != _name and np.can_cast(_dtype, dtype, "unsafe")
    }
    if _castable:
        declare_casts(target, {_name: _dtype}, _castable)
