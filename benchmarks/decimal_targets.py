"""Real decimal libraries: are the right ones free of findings, and how fast is one judged?

    python benchmarks/decimal_targets.py PATH/TO/libbid.so [--parts right,speed]

libbid.so is Intel's decimal library, built as docs/decimal-targets.md describes.

right   GCC's arithmetic, Intel's and Python's. The exit status is 1 if any gives a finding.
        GCC's is tested to nearest, since GCC 12 has a bug in rounding down, which real_bugs.py finds.
speed   decimal64 add and mul of Intel's library on one core, against a plain loop over Python's `decimal`.
        Both sides generate the operands, call the library, and judge the value, the cohort and the flags.
"""

import argparse
import ctypes
import decimal
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from common import cores, run_floatfuzz

ARITHMETIC = "add,sub,mul,div"
PYTHON_SHARE = 10  # Python gets this many times fewer cases
METHODS = {"add": "add", "mul": "multiply"}
INTEL_FLAGS = {decimal.Overflow: 8, decimal.Underflow: 16, decimal.Inexact: 32}
BIAS, EXPONENTS = 398, 768


def right(arguments):
    print("\n| Target | Checks | Fewest cases in a check | Findings | Seconds |\n" + "|---" * 5 + "|")
    findings = 0
    with tempfile.TemporaryDirectory() as folder:
        gcc, source = Path(folder) / "libgccdecimal.so", Path(__file__).with_name("decimal_gcc.c")
        subprocess.run(["gcc", "-O2", "-shared", "-fPIC", source, "-o", gcc], check=True)
        targets = {
            "GCC": ([gcc], arguments.cases),
            "Intel": ([arguments.intel], arguments.cases),
            "Python": (["decimal"], arguments.cases // PYTHON_SHARE),
        }
        for name, (target, cases) in targets.items():
            if name.lower() not in arguments.targets.split(","):
                continue
            selection = ["--op", arguments.op, "--format", arguments.format, "--rounding", arguments.rounding]
            budget = ["--cases", cases, "--seed", arguments.seed, "--jobs", arguments.jobs, "--no-corpus"]
            run = run_floatfuzz(*target, *selection, *budget, allowed=(0, 1))
            checks, found = run.report["checks"], len(run.report["findings"])
            fewest = min(check["cases"] for check in checks)
            print(f"| {name} | {len(checks)} | {fewest:,} | {found} | {run.seconds:.0f} |", flush=True)
            findings += found
    return int(findings > 0)


def encoded(sign, coefficient, exponent):
    if coefficient >> 53:
        return sign << 63 | 3 << 61 | (exponent + BIAS) << 51 | (coefficient & ((1 << 51) - 1))
    return sign << 63 | (exponent + BIAS) << 53 | coefficient


def bits_of(number):
    """The encoding of a result. The plain loop's operands are finite, so it is never a NaN."""
    sign, digits, exponent = number.as_tuple()
    if number.is_infinite():
        return sign << 63 | 0x78 << 56
    return encoded(sign, int(decimal.Decimal((0, digits, 0))), exponent)


def plain_rates(library, op, seconds):
    """Cases for each second of the clock, and for each of the processor."""
    function = library[f"__bid64_{op}"]
    function.restype = ctypes.c_uint64
    function.argtypes = [ctypes.c_uint64, ctypes.c_uint64, ctypes.c_uint, ctypes.c_void_p]
    context = decimal.Context(16, Emin=-383, Emax=384, clamp=1, traps=[])
    compute, raised, rng = getattr(context, METHODS[op]), ctypes.c_uint(), random.Random(1)
    address = ctypes.addressof(raised)

    def operand(exponent):
        sign, coefficient = rng.getrandbits(1), rng.getrandbits(54) % 10**16
        number = decimal.Decimal(f"{'-' * sign}{coefficient}E{exponent}")
        return encoded(sign, coefficient, exponent), number

    count, began, began_working = 0, time.monotonic(), time.process_time()
    while time.monotonic() - began < seconds:
        for _ in range(1000):
            exponent = rng.getrandbits(16) % (EXPONENTS - 16) - BIAS
            (a, x), (b, y) = operand(exponent), operand(exponent + rng.getrandbits(4))
            raised.value = 0
            context.clear_flags()
            result, expected = function(a, b, 0, address), compute(x, y)
            flags = sum(bit for signal, bit in INTEL_FLAGS.items() if context.flags[signal])
            if (result, raised.value) != (bits_of(expected), flags):
                raise SystemExit(f"the plain loop disagrees with the library on {x} and {y}")
        count += 1000
    return count / (time.monotonic() - began), count / (time.process_time() - began_working)


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def own_rates(intel, op, seconds):
    """The same two rates, and the peak of memory. The processor's time includes the command's start."""
    selection = ["--op", op, "--format", "decimal64", "--rounding", "nearest-even"]
    before = processor_seconds()
    run = run_floatfuzz(intel, *selection, "--jobs", 1, "--no-corpus", "--time", f"{seconds}s")
    (check,) = run.report["checks"]
    return run.rate, check["cases"] / (processor_seconds() - before), run.peak_mb


def speed(arguments):
    print("\n| Operation | Plain loop, M/s | floatfuzz, M/s | Ratio | Ratio in processor time | Peak MB |")
    print("|---" * 6 + "|")
    library = ctypes.CDLL(str(arguments.intel))
    for op in METHODS:
        own_rates(arguments.intel, op, 1)  # compiles the kernels
        plain, own = [], []
        with cores(1):
            for _ in range(arguments.repeats):
                plain.append(plain_rates(library, op, arguments.seconds / 4))
                own.append(own_rates(arguments.intel, op, arguments.seconds))
        (plain_rate, plain_work), (rate, work, _) = (
            map(median, zip(*runs, strict=True)) for runs in (plain, own)
        )
        cells = [f"{plain_rate / 1e6:.3f}", f"{rate / 1e6:.2f}", f"{rate / plain_rate:.1f}×"]
        cells += [f"{work / plain_work:.1f}×", f"{max(peak for _, _, peak in own):.0f}"]
        print(f"| {op} | {' | '.join(cells)} |", flush=True)
    return 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("intel", type=lambda path: Path(path).resolve())
    parser.add_argument("--parts", default="right,speed")
    parser.add_argument("--targets", default="gcc,intel,python")
    parser.add_argument("--op", default=ARITHMETIC)
    parser.add_argument("--format", default="decimal32,decimal64,decimal128")
    parser.add_argument("--rounding", default="all")
    parser.add_argument("--cases", type=int, default=1_000_000, help="for each check of a C library")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    return max({"right": right, "speed": speed}[part](arguments) for part in arguments.parts.split(","))


if __name__ == "__main__":
    sys.exit(main())
