"""Cases a second of `floatfuzz run native` on one core, as a ratio to Berkeley TestFloat's on the same core.

    python benchmarks/speed.py PATH/TO/testfloat

Both sides generate, run and judge their cases. They take turns, and the medians are compared.
"""

import argparse
import re
import subprocess
import time
from statistics import median

from common import Run, pin_to_one_core, run_floatfuzz

TESTFLOAT_FORMATS = {"binary32": "f32", "binary64": "f64", "x87": "extF80"}
TESTFLOAT_OPERATIONS = {"fma": "mulAdd"}


def testfloat_rate(program, op, fmt, seconds):
    """Level 2 can take hours, so it is stopped after a while; it reports its count as it goes."""
    function = f"{TESTFLOAT_FORMATS[fmt]}_{TESTFLOAT_OPERATIONS.get(op, op)}"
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
    return run_floatfuzz("native", *selection, "--jobs", "1", "--time", f"{seconds}s", *options)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("testfloat", help="Berkeley TestFloat's `testfloat` program")
    parser.add_argument("--op", default="add,mul")
    parser.add_argument("--format", default="binary32,binary64")
    parser.add_argument("--seconds", type=float, default=2.0, help="for each measurement")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    pin_to_one_core()

    print("| Check | TestFloat, M/s | `--no-flags`, M/s | Ratio | With flags, M/s | Ratio | Peak MB |")
    print("|---|---|---|---|---|---|---|")
    for fmt in arguments.format.split(","):
        for op in arguments.op.split(","):
            theirs, bare, flagged = [], [], []
            for _ in range(arguments.repeats):
                theirs.append(testfloat_rate(arguments.testfloat, op, fmt, arguments.seconds))
                bare.append(native(op, fmt, arguments.seconds, "--no-flags"))
                flagged.append(native(op, fmt, arguments.seconds))
            cells = [f"{fmt} {op}", f"{median(theirs) / 1e6:.2f}"]
            for runs in (bare, flagged):
                rate = median(run.rate for run in runs)
                cells += [f"{rate / 1e6:.1f}", f"{rate / median(theirs):.1f}×"]
            print(
                "|",
                " | ".join(cells),
                "|",
                f"{max(run.peak_mb for run in bare + flagged):.0f}",
                "|",
                flush=True,
            )


if __name__ == "__main__":
    main()
