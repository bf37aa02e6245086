"""What it costs to reach a target: cases a second on one core, through a library and through `--command`.

    python benchmarks/targets.py PATH/TO/testfloat

The library is compared with `native`, and the program with Berkeley TestFloat. Both are built here with `cc`;
the program uses plain `fgets`, `strtoull` and `printf`. The sides take turns, and the medians are compared.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path
from statistics import median

from common import pin_to_one_core, run_floatfuzz
from speed import native, testfloat_rate

C_TYPES = {"binary32": ("float", 8, "__mulsf3"), "binary64": ("double", 16, "__muldf3")}
SOURCE = """
#include <stdio.h>
#include <stdlib.h>

TYPE mul(TYPE a, TYPE b) { return a * b; }
TYPE NAMED(TYPE a, TYPE b) { return a * b; } /* the same, under the soft-float runtime's name */

int main(void)
{
    for (char line[80], *rest; fgets(line, sizeof line, stdin);) {
        union { unsigned long long bits; TYPE value; } a, b;
        a.bits = strtoull(line, &rest, 16);
        b.bits = strtoull(rest, NULL, 16);
        a.value = mul(a.value, b.value);
        printf("%0*llX\\n", DIGITS, a.bits);
    }
}
"""


def build(folder, fmt, name, *flags):
    ctype, digits, named = C_TYPES[fmt]
    macros = [f"-DTYPE={ctype}", f"-DDIGITS={digits}", f"-DNAMED={named}"]
    command = ["cc", "-O2", *macros, *flags, "-xc", "-", "-o", folder / name]
    subprocess.run(command, input=SOURCE, text=True, check=True)
    return folder / name


def comparisons(testfloat, folder, fmt, seconds):
    """For each way, how to measure it, the name of its yardstick, and how to measure that."""
    library, program = build(folder, fmt, "libmul.so", "-shared", "-fPIC"), build(folder, fmt, "mul")

    def rate(*target):
        selection = ["--op", "mul", "--format", fmt]
        return lambda: run_floatfuzz(*target, *selection, "--jobs", "1", "--time", f"{seconds}s").rate

    def native_rate(*options):
        return lambda: native("mul", fmt, seconds, *options).rate

    return {
        "`./lib.so:mul`": (rate(f"{library}:mul"), "`native --no-flags`", native_rate("--no-flags")),
        "`./lib.so:mul --fenv`": (rate(f"{library}:mul", "--fenv"), "`native`", native_rate()),
        "`./lib.so`": (rate(library), "`./lib.so:mul`", rate(f"{library}:mul")),
        "`--command`": (
            rate("--command", program),
            "TestFloat",
            lambda: testfloat_rate(testfloat, "mul", fmt, seconds),
        ),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("testfloat", help="Berkeley TestFloat's `testfloat` program")
    parser.add_argument("--format", default=",".join(C_TYPES))
    parser.add_argument("--seconds", type=float, default=2.0, help="for each measurement")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", default="", help="a part of the names of the rows to measure")
    given = parser.parse_args()
    pin_to_one_core()

    print("| Format | Target | M/s | Beside | M/s | Ratio |\n|---|---|---|---|---|---|")
    for fmt in given.format.split(","):
        with tempfile.TemporaryDirectory() as folder:
            ways = comparisons(given.testfloat, Path(folder), fmt, given.seconds)
            for way, (measure, yardstick, measure_yardstick) in ways.items():
                if given.only not in way:
                    continue
                turns = [(measure(), measure_yardstick()) for _ in range(given.repeats)]
                ours, theirs = (median(side) / 1e6 for side in zip(*turns, strict=True))
                row = f"| {fmt} | {way} | {ours:.2f} | {yardstick} | {theirs:.2f} | {ours / theirs:.2f}× |"
                print(row, flush=True)


if __name__ == "__main__":
    main()
