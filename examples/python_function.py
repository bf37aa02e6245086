"""Two ways to round a float to bfloat16, as plain functions on values. The second is wrong on ties.

floatfuzz run examples/python_function.py:to_bfloat16 --op convert --format binary64 --to bfloat16
floatfuzz run examples/python_function.py:add_half_and_floor --op convert --format binary64 --to bfloat16
"""

import math

PRECISION, EMIN, EMAX = 8, -126, 127


def _rounded(x, to_integer):
    if x == 0 or not math.isfinite(x):
        return x
    unit = max(math.frexp(x)[1] - 1, EMIN) - (PRECISION - 1)
    # Past the largest double `ldexp` raises OverflowError, which is a right answer where IEEE 754 overflows.
    magnitude = math.ldexp(to_integer(math.ldexp(abs(x), -unit)), unit)
    return math.copysign(magnitude if magnitude < 2.0 ** (EMAX + 1) else math.inf, x)


def to_bfloat16(x):
    return _rounded(x, round)


def add_half_and_floor(x):
    return _rounded(x, lambda units: math.floor(units + 0.5))
