"""The built-in targets. Each is an ordinary adapter, which runs in the target's Python: 3.8 or later."""

from __future__ import annotations

from typing import NamedTuple


class BuiltIn(NamedTuple):
    module: str
    summary: str
    needs: str = ""  # the package to install
    by_default: bool = False  # a bare `floatfuzz run` tests it
    takes_threads: bool = False  # the adapter keeps no state between calls


def _here(name: str) -> str:
    return f"{__name__}.{name}"


BUILT_IN = {
    "native": BuiltIn("floatfuzz.targets.native", "this processor's own instructions", by_default=True),
    "gmpy2": BuiltIn(_here("gmpy2"), "MPFR, through gmpy2", "gmpy2", by_default=True),
    "arbfloat": BuiltIn(_here("arbfloat"), "in-house: exact values, rounded afterwards", by_default=True),
    "binfloat": BuiltIn(_here("binfloat"), "in-house: binary floats of fixed precision", by_default=True),
    "truncfloat": BuiltIn(_here("truncfloat"), "in-house: truncating floats on bit lists", by_default=True),
    "decfixed": BuiltIn(_here("decfixed"), "in-house: base-10 fixed point", by_default=True),
    "bigfixed": BuiltIn(_here("bigfixed"), "in-house: binary fixed point of any length", by_default=True),
    "decfixed-textbook": BuiltIn(
        _here("decfixed_textbook"), "decfixed as often published, with three faults"
    ),
    "python": BuiltIn(_here("python"), "Python's float, math and struct", takes_threads=True),
    "decimal": BuiltIn(_here("decimal"), "Python's decimal module"),
    "libc": BuiltIn(_here("libc"), "the C library: math.h, strtod and printf", takes_threads=True),
    "numpy": BuiltIn(_here("numpy"), "NumPy's ufuncs, casts and text", "numpy", takes_threads=True),
    "ml_dtypes": BuiltIn(
        _here("ml_dtypes"), "bfloat16 and the 8-, 6- and 4-bit dtypes", "ml_dtypes", takes_threads=True
    ),
    "torch": BuiltIn(_here("torch"), "PyTorch's casts, arithmetic, functions and sums", "torch"),
    "mpmath": BuiltIn(_here("mpmath"), "mpmath's floats of any precision", "mpmath"),
    "apytypes": BuiltIn(_here("apytypes"), "APyTypes' floats and fixed point", "apytypes"),
    "gfloat": BuiltIn(_here("gfloat"), "gfloat's rounding and decoding", "gfloat"),
    "softfloat": BuiltIn(_here("softfloat"), "Berkeley SoftFloat, through softfloatpy", "softfloatpy"),
}
