"""A sweep of the C library's `expf` over all 2^32 inputs, as a ratio to a plain gmpy2 loop on the same cores.

    python benchmarks/elementary.py [--op exp] [--jobs N]

The plain loop does the sweep's job in Python, on inputs spread evenly over the same 2^32: it calls the C
function and MPFR, and compares. It measures no error, so the ratio errs on the low side. For scale, the rate
of MPFR alone is shown too: a loop that only calls it, and looks at no result.
"""

import argparse
import ctypes.util
import os
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import gmpy2
import numpy as np
from common import run_floatfuzz

LIBM = ctypes.util.find_library("m")


def plain_loop(op, inputs):
    function, theirs = getattr(gmpy2.ieee(32), op), ctypes.CDLL(LIBM)[f"{op}f"]
    theirs.restype, theirs.argtypes = ctypes.c_float, [ctypes.c_float]
    return sum(theirs(x) != float(function(x)) for x in inputs)


def mpfr_alone(op, inputs):
    function = getattr(gmpy2.ieee(32), op)
    for x in inputs:
        function(x)


def one_rate(loop, op, seconds, worker):
    """Cases a second."""
    bits = np.arange(worker, 1 << 32, 21_473, dtype=np.uint64).astype(np.uint32)
    with np.errstate(invalid="ignore"):
        inputs = bits.view(np.float32).astype(float).tolist()
    began, done = time.monotonic(), 0
    while time.monotonic() - began < seconds:
        loop(op, inputs)
        done += len(inputs)
    return done / (time.monotonic() - began)


def gmpy2_rates(op, jobs, seconds):
    with ProcessPoolExecutor(jobs) as pool:
        return [sum(pool.map(partial(one_rate, loop, op, seconds), range(jobs))) for loop in LOOPS.values()]


LOOPS = {"plain gmpy2 loop": plain_loop, "MPFR alone": mpfr_alone}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--op", default="exp", help="a function of one operand that C and gmpy2 name alike")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--seconds", type=float, default=2.0, help="of each loop, before the sweep and after")
    parser.add_argument("--domain", help="sweep only this range, for a quick look")
    arguments = parser.parse_args()
    op, jobs, target = arguments.op, arguments.jobs, f"{LIBM}:{arguments.op}f"

    before = gmpy2_rates(op, jobs, arguments.seconds)
    selection = [
        "--op",
        op,
        "--format",
        "binary32",
        *(["--domain", arguments.domain] * bool(arguments.domain)),
    ]
    run = run_floatfuzz(target, *selection, "--exhaustive", "--measure", "--no-corpus", "--jobs", jobs)
    peers = list(map(max, before, gmpy2_rates(op, jobs, arguments.seconds)))

    (check,) = run.report["checks"]
    if not check["exhaustive"]:
        raise SystemExit("the sweep did not finish")
    accuracy = check["accuracy"]
    print(f"{target} ({run.report['run']['libc']}) on {jobs} core(s) of {run.report['run']['processor']}")
    print(f"floatfuzz: {run.rate / 1e6:.1f} M cases/s ({check['cases']:,} in {check['seconds']:.1f} s)")
    for name, rate in zip(LOOPS, peers, strict=True):
        print(f"{name}: {rate / 1e6:.2f} M cases/s; floatfuzz is {run.rate / rate:.1f} times as fast")
    print(f"largest error {accuracy['max_error']} ulp, at {accuracy['operands'][0]['value']};", end=" ")
    print(f"{accuracy['not_correctly_rounded']:,} results are not correctly rounded")


if __name__ == "__main__":
    main()
