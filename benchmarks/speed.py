"""`floatfuzz run` against Berkeley TestFloat, in the same run, and against the clock where it has no peer.

    python benchmarks/speed.py PATH/TO/testfloat [--parts rates,sweeps,flood,start]

rates   cases a second of `native` on one core. Both sides generate, run and judge their cases, in turns.
sweeps  all 2^32 cases of binary32 sqrt, and of NumPy's float16 add, on two cores.
flood   a target that is wrong on every case, beside a right one.
start   `--help` and `eval`. `first_minute.py` times a first run.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from common import Run, cores, run_floatfuzz

TESTFLOAT_FORMATS = {"binary32": "f32", "binary64": "f64", "x87": "extF80"}
CONVERSIONS = {"binary32": "binary64", "binary64": "binary32"}
ONE_WORD = ("add", "sub", "mul", "convert", "div", "sqrt", "fma")
OPERATIONS = {"binary32": ONE_WORD, "binary64": ONE_WORD, "x87": ("add", "mul", "div", "sqrt")}
ADDER = """
from floatfuzz import Target
target = Target("adder")
@target.implements("add", format="binary32", rounding="{rounding}", batch=True)
def add(a, b):
    return (a.view("f4") + b.view("f4")).view("u4") ^ {flipped}
"""
# Each adder's flipped bits, and the rounding that it claims.
ADDERS = {
    "is right": (0, "nearest-even"),
    "flips the last bit": (1, "nearest-even"),
    "flips the exponent's top bit": (1 << 30, "nearest-even"),
    "rounds otherwise than it claims": (0, "odd"),
}


def testfloat_function(op, fmt):
    if op == "convert":
        return f"{TESTFLOAT_FORMATS[fmt]}_to_{TESTFLOAT_FORMATS[CONVERSIONS[fmt]]}"
    if (op, fmt) == ("sqrt", "x87"):  # `testfloat` cannot test it
        return "extF80_div"
    return f"{TESTFLOAT_FORMATS[fmt]}_{'mulAdd' if op == 'fma' else op}"


def testfloat_rate(program, op, fmt, seconds):
    """Level 2 can take hours, so it is stopped after a while; it reports its count as it goes."""
    function = testfloat_function(op, fmt)
    command = [program, "-level", "2", "-rnear_even", "-errors", "0", "-forever", function]
    began = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            said = process.communicate(timeout=seconds)[1]
        except subprocess.TimeoutExpired:
            process.kill()
            said = process.communicate()[1]
    counts = re.findall(rb"^\s*(\d+)\s*$", said.replace(b"\r", b"\n"), re.MULTILINE)
    if not counts:
        raise SystemExit(f"{program} ran no case of {function}: {said.decode(errors='replace')[-200:]}")
    return int(counts[-1]) / (time.monotonic() - began)


def native(op, fmt, seconds, *options) -> Run:
    selection = ["--op", op, "--format", fmt, "--rounding", "nearest-even"]
    selection += ["--to", CONVERSIONS[fmt]] if op == "convert" else []
    return run_floatfuzz("native", *selection, "--jobs", "1", "--time", f"{seconds}s", *options)


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def rates(arguments):
    heading("Check", "TestFloat, M/s", "`--no-flags`, M/s", "Ratio", "With flags, M/s", "Ratio", "Peak MB")
    checks = [(op, fmt) for fmt in arguments.format.split(",") for op in OPERATIONS[fmt]]
    for op, fmt in (each for each in checks if not arguments.op or each[0] in arguments.op.split(",")):
        theirs, bare, flagged = [], [], []
        with cores(1):
            for _ in range(arguments.repeats):
                bare.append(native(op, fmt, arguments.seconds, "--no-flags"))
                theirs.append(testfloat_rate(arguments.testfloat, op, fmt, arguments.seconds))
                flagged.append(native(op, fmt, arguments.seconds))
        cells = [f"{fmt} {op}", f"{median(theirs) / 1e6:.2f}"]
        for runs in (bare, flagged):
            rate = median(run.rate for run in runs)
            cells += [f"{rate / 1e6:.1f}", f"{rate / median(theirs):.1f}×"]
        row(*cells, f"{max(run.peak_mb for run in bare + flagged):.0f}")


def sweeps(arguments):
    heading("Every case of", "Seconds", "TestFloat's for 200 million", "Findings")
    for target, op, fmt in (("native", "sqrt", "binary32"), ("numpy:add", "add", "binary16")):
        with cores(2):
            theirs = 2e8 / testfloat_rate(arguments.testfloat, op, "binary32", arguments.seconds)
            selection = ["--op", op, "--format", fmt, "--rounding", "nearest-even"]
            run = run_floatfuzz(target, *selection, "--exhaustive", "--no-flags", allowed=(0, 1))
        (check,) = run.report["checks"]
        assert check["exhaustive"]
        name = f"`{target}` {fmt} {op}, {check['cases']:,} cases"
        row(name, f"{run.seconds:.0f}", f"{theirs:.0f}", str(len(run.report["findings"])))


def flood(arguments):
    heading("A NumPy adder, 20 million cases", "Mismatches", "Search, s", "Whole command, s", "Peak MB")
    with tempfile.TemporaryDirectory() as folder, cores(1):
        for name, (flipped, rounding) in ADDERS.items():
            (adapter := Path(folder) / "adder.py").write_text(
                ADDER.format(flipped=flipped, rounding=rounding)
            )
            _, run = (run_floatfuzz(adapter, "--cases", cases, allowed=(0, 1)) for cases in ("3e6", "2e7"))
            (check,) = run.report["checks"]
            seconds = f"{check['seconds']:.1f}", f"{run.seconds:.1f}"
            row(name, f"{check['mismatches'] / check['cases']:.1%}", *seconds, f"{run.peak_mb:.0f}")


def start(_):
    def seconds(words):
        began = time.monotonic()
        command = [sys.executable, "-m", "floatfuzz", *words.split()]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return time.monotonic() - began

    heading("Command", "Seconds")
    for words in ("--help", "eval add 2048 1 --format binary16"):
        row(f"`{words}`", f"{median(seconds(words) for _ in range(5)):.2f}")


def main():
    parts = {part.__name__: part for part in (rates, sweeps, flood, start)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("testfloat", help="Berkeley TestFloat's `testfloat` program")
    parser.add_argument("--parts", default=",".join(parts))
    parser.add_argument("--op", help="for the rates; all if left out")
    parser.add_argument("--format", default=",".join(OPERATIONS), help="for the rates")
    parser.add_argument("--seconds", type=float, default=6.0, help="for each rate")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    for name in arguments.parts.split(","):
        parts[name](arguments)


if __name__ == "__main__":
    main()
