"""Faults of binary32 functions that are held to 1 ulp. Each changes a right result."""

import numpy as np


def ulps(count, where):
    """Add so many ulps to the finite, nonzero results of the arguments `where`."""

    def fault(x, r):
        chosen = where(x) & np.isfinite(r) & (r != 0) & (np.abs(r) < 1e38)
        return np.where(chosen, (r.view(np.int32) + count).view(np.float32), r)

    return fault


def between(low, high):
    return lambda x: (x >= low) & (x < high)


def table_entry(scaled, index, size):
    return lambda x: np.nan_to_num(np.floor(scaled(x.astype(np.float64))) % size) == index


def noise(x, r):
    """One ulp more for a third of the arguments, which takes half of those past the bound."""
    return ulps(1, lambda x: x.view(np.uint32) * np.uint32(2654435761) >> 16 < 22_000)(x, r)


# The faults that amount to a cause with a name.
CAUSES = {"flushes subnormal results to zero": ("flushes",), "loses its low bits": ("cancels-below-1",)}
FAULTS = {
    "exp": {
        "through-exp2": lambda x, r: np.exp2((x * np.float32(1.44269504)).astype(np.float64)).astype(
            np.float32
        ),
        "noise": noise,
        "one-percent-at-10": lambda x, r: np.where(between(10, 10.5)(x), r * np.float32(1.01), r),
        "early-overflow": lambda x, r: np.where(x > 80, np.float32(np.inf), r),
        "flushes": lambda x, r: np.where(r < 2.0**-126, np.float32(0), r),
        "20-ulps-at-a-quarter": ulps(20, between(0.25, 0.26)),
        "table-entry": ulps(300, table_entry(lambda x: x * 256 / np.log(2), 77, 256)),
    },
    "log": {
        "noise": noise,
        "cancels-below-1": lambda x, r: np.where(
            between(0.5, 1)(x),
            np.log(2.0 * x.astype(np.float64)).astype(np.float32) - np.float32(np.log(2)),
            r,
        ),
        "subnormals": ulps(1000, between(0, 2.0**-126)),
        "5000-ulps-at-3": ulps(5000, between(3, 3.03)),
        "table-entry": ulps(12, table_entry(lambda x: np.frexp(x)[0] * 256, 201, 256)),
    },
    "sin": {
        "noise": noise,
        "short-pi": lambda x, r: np.sin(np.fmod(x.astype(np.float64), 2 * np.pi)).astype(np.float32),
        "16-ulps-at-0.7": ulps(16, between(0.7, 0.72)),
        "nan-when-huge": lambda x, r: np.where(np.abs(x) > 2.0**120, np.float32(np.nan), r),
    },
}
