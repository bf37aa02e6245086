"""Does the test for bias pass fair stochastic roundings and fail unfair ones? How small a bias does it see?

    python benchmarks/stochastic.py [--seeds N]

Each rounding converts binary32 to bfloat16, as a batch function and as one that gets a case a call. Then the
oracle is compared with gfloat's three variants, and exact fractions decide each case in which they differ.
"""

import argparse
import struct
import sys
from fractions import Fraction
from math import floor
from pathlib import Path

import gfloat
import numpy as np
from gfloat import formats

from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.oracle import evaluate_batch
from floatoracle import Context
from floatoracle.operations import OPERATIONS

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from stochastic_bfloat16 import RIGHT, WRONG, tally_of_bias_test

SMALL = {
    f"{bias} ulp too low": lambda a, r, bias=bias: np.maximum(r - int(bias * 65536), 0)
    for bias in (0.01, 0.02, 0.04)
}
MODES = {"a": "StochasticFastest", "b": "StochasticFast", "c": "Stochastic"}
FORMATS = {
    "float8_e5m2": formats.format_info_ocp_e5m2,
    "float8_e4m3fn": formats.format_info_ocp_e4m3,
    "bfloat16": formats.format_info_bfloat16,
}
GFLOAT_CASES = 4000  # for each format, variant and number of bits


def red_runs(name, addend, seeds):
    """How many runs find a bias, for each way of calling, and the largest bound that any gives."""
    for convention in ("batch", "scalar"):
        if convention == "scalar" and "lanes" in name:
            yield "", ""
            continue
        tallies = [tally_of_bias_test(addend, seed, convention) for seed in range(seeds)]
        bound = max(max(tally.bias.values()) for tally in tallies)
        yield f"{sum(bool(tally.buckets) for tally in tallies)} of {seeds}", f"{bound:.3f}"


def by_fractions(info, value, variant, bits, random):
    """The result of P3109's condition, for a value that does not overflow."""
    size = abs(Fraction(value))
    top = size.numerator.bit_length() - size.denominator.bit_length()
    unit = Fraction(2) ** (max(top, 1 - info.bias) - info.precision + 1)
    whole, position = divmod(size / unit, 1)
    scaled = position * 2**bits
    steps = {"a": floor(scaled), "b": floor(scaled + Fraction(1, 2)), "c": round(scaled)}[variant]
    return float((whole + (steps + random >= 2**bits)) * unit) * (1 if value > 0 else -1)


def against_gfloat():
    """How many cases there were, in how many the two differ, and in how many of those the oracle is wrong."""
    cases = differing = wrong = 0
    for name, info in FORMATS.items():
        for variant, bits in ((variant, bits) for variant in MODES for bits in (1, 4, 16)):
            context = Context.of("binary64", name, f"stochastic-{variant}{bits}")
            check = Check("gfloat", OPERATIONS["convert"], context)
            columns = Generator(check, 1).sample(0, GFLOAT_CASES)
            results, _ = evaluate_batch(check.operation, context, columns)
            for a, random, code in zip(*(column.tolist() for column in (*columns, results)), strict=True):
                (value,) = struct.unpack("d", struct.pack("Q", a))
                theirs = gfloat.round_float(
                    info, value, gfloat.RoundMode[MODES[variant]], False, random, bits
                )
                ours, cases = gfloat.decode_float(info, code).fval, cases + 1
                if repr(float(theirs)) != repr(float(ours)):
                    differing += 1
                    wrong += ours != by_fractions(info, value, variant, bits, random)
    return cases, differing, wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--seeds", type=int, default=20, help="for each fair rounding; a fifth for the others"
    )
    seeds = parser.parse_args().seeds
    print("| Rounding | Red, batch | Bias at most | Red, scalar | Bias at most |\n" + "|---" * 5 + "|")
    for roundings, count in ((RIGHT, seeds), (WRONG | SMALL, max(seeds // 5, 1))):
        for name, addend in roundings.items():
            cells = [cell for pair in red_runs(name, addend, count) for cell in pair]
            print("|", " | ".join([name, *cells]), "|", flush=True)
    print(
        "\n{:,} cases; gfloat differs in {:,}; the oracle is wrong in {:,} of those.".format(
            *against_gfloat()
        )
    )


if __name__ == "__main__":
    main()
