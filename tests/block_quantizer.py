"""A block quantizer in NumPy for binary32, from the standard's tables. Its doubles are all exact."""

from dataclasses import dataclass

import numpy as np


def _floats(fraction_bits, emin, largest):
    steps = 1 << fraction_bits
    subnormal = [count * 2.0 ** (emin - fraction_bits) for count in range(steps)]
    normal = [(1 + count / steps) * 2.0**exponent for exponent in range(emin, 16) for count in range(steps)]
    return np.array([number for number in subnormal + normal if number <= largest])


# The magnitudes by their codes, the fraction bits, and the sign bit.
ELEMENTS = {
    "mxfp8_e5m2": (_floats(2, -14, 57344), 2, 128),
    "mxfp8_e4m3": (_floats(3, -6, 448), 3, 128),
    "mxfp6_e3m2": (_floats(2, -2, 28), 2, 32),
    "mxfp6_e2m3": (_floats(3, 0, 7.5), 3, 32),
    "mxfp4_e2m1": (_floats(1, 0, 6), 1, 8),
    "mxint8": (np.arange(128) / 64, 6, None),
    "nvfp4": (_floats(1, 0, 6), 1, 8),
}
E4M3 = ELEMENTS["mxfp8_e4m3"][0]
RULES = ("floor", "ceil", "rceil", "even")


def nearest(magnitudes, table, scales, ties="even"):
    """The index in the table, times each row's scale, that is nearest to each magnitude."""
    midpoints = (table[:-1] + table[1:]) / 2
    index = np.searchsorted(midpoints, magnitudes / scales)  # a first guess, at most one too high
    index -= (index > 0) & (magnitudes <= midpoints[index - 1] * scales)
    is_tie = magnitudes == np.append(midpoints, np.nan)[index] * scales
    return index + (is_tie & {"even": index % 2 == 1, "away": True, "toward-zero": False}[ties])


@dataclass
class Quantizer:
    """Right as it stands. A subclass plants a fault by overriding a step."""

    to: str
    rule: str = "floor"
    least: int = 0  # NVFP4's least scale, as a code
    ties: str = "even"

    def exponents(self, largest):
        table, fraction_bits, _ = ELEMENTS[self.to]
        (fraction, floor), (top, emax) = np.frexp(largest), np.frexp(table[-1])
        steps_up = {
            "floor": False,
            "ceil": fraction > 0.5,
            "rceil": fraction > top,
            "even": fraction >= 1 - 2.0 ** -(fraction_bits + 2),
        }
        return np.where(largest == 0, -127, floor - emax + steps_up[self.rule])

    def scales(self, largest):
        if self.to == "nvfp4":
            return np.maximum(nearest(largest, E4M3, 6), self.least)
        return np.clip(self.exponents(largest), -127, 127) + 127

    def divisors(self, scales):
        return E4M3[scales] if self.to == "nvfp4" else 2.0 ** (scales - 127.0)

    def codes(self, values, divisors):
        table, _, sign_bit = ELEMENTS[self.to]
        counts = nearest(abs(values), table, divisors[:, None], self.ties)
        if sign_bit is None:
            return np.where(values < 0, -counts, counts) % 256
        return counts | sign_bit * np.signbit(values)

    def with_specials(self, scales, is_special):
        return np.where(is_special, 0xFF, scales)

    def __call__(self, bits):
        with np.errstate(all="ignore"):
            values = np.ascontiguousarray(bits).view(np.float32).astype(np.float64)
            is_special, values = ~np.isfinite(values).all(axis=1), np.where(np.isfinite(values), values, 0)
            scales = self.scales(abs(values).max(axis=1))
            codes = self.codes(values, self.divisors(scales))
        return self.with_specials(scales, is_special).astype(np.uint8), codes.astype(np.uint8)
