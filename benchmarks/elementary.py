"""A sweep of the C library's `expf` over all 2^32 inputs, as a ratio to a plain gmpy2 loop on the same cores.

    python benchmarks/elementary.py [--op exp] [--jobs N]

The loop only asks MPFR for each correctly rounded result, on inputs spread evenly over the same 2^32. It
calls no `expf` and measures no error, so the ratio errs on the low side.
"""

import argparse
import ctypes.util
import os
import time
from concurrent.futures import ProcessPoolExecutor

import gmpy2
import numpy as np
from common import run_floatfuzz


def plain_loop(op, worker, seconds):
    """Cases a second."""
    function, done = getattr(gmpy2.ieee(32), op), 0
    bits = np.arange(worker, 1 << 32, 21_473, dtype=np.uint64).astype(np.uint32)
    with np.errstate(invalid="ignore"):
        inputs = bits.view(np.float32).astype(float).tolist()
    began = time.monotonic()
    while time.monotonic() - began < seconds:
        for x in inputs:
            function(x)
        done += len(inputs)
    return done / (time.monotonic() - began)


def gmpy2_rate(op, jobs, seconds):
    with ProcessPoolExecutor(jobs) as pool:
        return sum(pool.map(plain_loop, [op] * jobs, range(jobs), [seconds] * jobs))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--op", default="exp", help="a function of one operand that C and gmpy2 name alike")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--seconds", type=float, default=2.0, help="of the loop, before the sweep and after")
    parser.add_argument("--domain", help="sweep only this range, for a quick look")
    arguments = parser.parse_args()
    op, jobs, target = arguments.op, arguments.jobs, f"{ctypes.util.find_library('m')}:{arguments.op}f"

    before = gmpy2_rate(op, jobs, arguments.seconds)
    selection = [
        "--op",
        op,
        "--format",
        "binary32",
        *(["--domain", arguments.domain] * bool(arguments.domain)),
    ]
    run = run_floatfuzz(target, *selection, "--exhaustive", "--measure", "--no-corpus", "--jobs", jobs)
    plain = max(before, gmpy2_rate(op, jobs, arguments.seconds))

    (check,) = run.report["checks"]
    if not check["exhaustive"]:
        raise SystemExit("the sweep did not finish")
    accuracy = check["accuracy"]
    print(f"{target} ({run.report['run']['libc']}) on {jobs} core(s) of {run.report['run']['processor']}")
    print(f"floatfuzz   {run.rate / 1e6:7.1f} M cases/s: {check['cases']:,} in {check['seconds']:.1f} s")
    print(f"gmpy2 loop  {plain / 1e6:7.2f} M cases/s")
    print(f"ratio       {run.rate / plain:7.1f}")
    print(f"largest error {accuracy['max_error']} ulp, at {accuracy['operands'][0]['value']};", end=" ")
    print(f"{accuracy['not_correctly_rounded']:,} results are not correctly rounded")


if __name__ == "__main__":
    main()
