"""The elementary functions by their C names, for the targets that declare them."""

from __future__ import annotations

import math

OF_ONE = (
    *("exp", "exp2", "exp10", "expm1", "log", "log2", "log10", "log1p", "cbrt", "rsqrt"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "sinpi", "cospi"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "tgamma", "lgamma"),
)
OF_TWO = ("pow", "hypot", "atan2")
ELEMENTARY = (*OF_ONE, *OF_TWO)
# As `max_ulps`, for a library that promises no bound: errors are measured, and special cases judged.
NO_BOUND = math.inf
