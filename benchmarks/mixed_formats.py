"""What mixed formats cost: cases a second on one core, beside the same operation in one format.

    python benchmarks/mixed_formats.py

Both sides are C functions that are built here with `cc`. They take turns, and the
medians are compared. The exit status is 1 if a ratio is below a half, or a process needs 500 MB.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import pin_to_one_core, run_floatfuzz

LEAST_RATIO, MOST_MB = 0.5, 500
SOURCE = """
#include <math.h>
#include <stdint.h>
#include <string.h>

static float widened(uint16_t bfloat16)
{
    uint32_t bits = (uint32_t)bfloat16 << 16;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

float fma_one(float a, float b, float c) { return fmaf(a, b, c); }
float fma_mixed(uint16_t a, uint16_t b, float c) { return fmaf(widened(a), widened(b), c); }
double add_one(double a, double b) { return a + b; }
double add_mixed(float a, double b) { return a + b; }
double mul_one(double a, double b) { return a * b; }
double mul_mixed(float a, float b) { return (double)a * b; }
int lt_one(double a, double b) { return a < b; }
int lt_mixed(float a, double b) { return a < b; }

/* Rounding to odd first makes the second rounding right. */
float add_narrow(double a, double b)
{
    double sum = a + b, other = sum - a, error = (a - (sum - other)) + (b - other);
    int64_t bits;
    memcpy(&bits, &sum, sizeof bits);
    int is_inexact = (error < 0) | (error > 0);
    bits = (bits - (is_inexact & ((error < 0) != (sum < 0)))) | is_inexact;
    memcpy(&sum, &bits, sizeof sum);
    return sum;
}
"""
# The operation, and then the function and the options of the mixed side and of the one-format side.
ROWS = (
    ("fma", "fma_mixed --format bfloat16+bfloat16+binary32 --to binary32", "fma_one --format binary32"),
    ("add", "add_narrow --format binary64 --to binary32", "add_one --format binary64"),
    ("add", "add_mixed --format binary32+binary64 --to binary64", "add_one --format binary64"),
    ("mul", "mul_mixed --format binary32 --to binary64", "mul_one --format binary64"),
    ("lt", "lt_mixed --format binary32+binary64", "lt_one --format binary64"),
)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seconds", type=float, default=1.0, help="for each measurement")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", default="", help="a part of the rows to measure, such as an operation")
    given = parser.parse_args()
    pin_to_one_core()

    print("| Operation | Mixed | M/s | One format | M/s | Ratio | Peak MB |\n|---|---|---|---|---|---|---|")
    has_failed = False
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder) / "libmixed.so"
        command = ["cc", "-O2", "-ffp-contract=off", "-shared", "-fPIC", "-xc", "-", "-o", library, "-lm"]
        subprocess.run(command, input=SOURCE, text=True, check=True)

        def measure(op, side):
            symbol, *options = side.split()
            budget = ["--jobs", 1, "--time", f"{given.seconds}s"]
            return run_floatfuzz(f"{library}:{symbol}", "--op", op, *options, *budget)

        for op, *sides in (row for row in ROWS if given.only in " ".join(row)):
            turns = [[measure(op, side) for side in sides] for _ in range(given.repeats)]
            mixed, one = (median(run.rate for run in runs) / 1e6 for runs in zip(*turns, strict=True))
            peak = max(turn[0].peak_mb for turn in turns)
            names = [side.partition(" --format ")[2].replace("--to", "to") for side in sides]
            cells = [
                op,
                names[0],
                f"{mixed:.1f}",
                names[1],
                f"{one:.1f}",
                f"{mixed / one:.2f}×",
                f"{peak:.0f}",
            ]
            print("|", " | ".join(cells), "|", flush=True)
            has_failed |= mixed / one < LEAST_RATIO or peak >= MOST_MB
    return has_failed


if __name__ == "__main__":
    sys.exit(main())
