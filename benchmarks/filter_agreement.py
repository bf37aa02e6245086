"""The double-double filter against MPFR, on the binary64 cases of the default mix.

    python benchmarks/filter_agreement.py [--cases 100000000] [--only exp,log] [--seed 1]

The cases are shared among the functions that have an estimate. Each case with finite, nonzero operands is
compared in four roundings, result and flags, with what `filter_agreement.c` gets from MPFR. Each estimate
must also be within a quarter of its own error bound. It exits with 1 if any case fails. It needs a C compiler
and the headers of MPFR 4.2 or later.
"""

import argparse
import ctypes
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np

from floatfuzz.core.check import Check
from floatfuzz.core.protocol import COLUMN_WORDS
from floatfuzz.generators.generator import Generator
from floatoracle import Context
from floatoracle.filter import ElementaryKernel
from floatoracle.filter.double_double.estimate import FAR_EXPONENT, NEGLIGIBLE
from floatoracle.filter.double_double.estimator import ESTIMATES, estimator
from floatoracle.flags import ALL_FLAGS
from floatoracle.operations import OPERATIONS

SOURCE = Path(__file__).with_suffix(".c")
ROUNDINGS = ("nearest-even", "toward-zero", "up", "down")  # in the order of the C file's
CONTEXTS = [Context.of("binary64", rounding=rounding).settled(tininess="after") for rounding in ROUNDINGS]
# MPFR's own last bit may add 2^-11 to a share.
MOST_SHARE = 0.25 + 2.0**-10
MOST_SHOWN = 3  # of the failures in a batch


def ask_mpfr(library, name, operands):
    """The results and the flags in each rounding, the estimates' error bounds, and the shares used."""
    count = len(operands[0])
    estimates, scales, shares = np.empty((3, count)), np.empty(count, np.int64), np.empty(count)
    results, flags = np.empty((len(ROUNDINGS), count)), np.empty((len(ROUNDINGS), count), np.int64)
    estimator(name)(operands[0], operands[-1], *estimates, scales)
    function = getattr(library, f"own_{name.replace('-', '_')}", None) or getattr(library, f"mpfr_{name}")
    second = operands[1].ctypes if len(operands) > 1 else None
    library.answer(
        *(function, ctypes.c_long(count), operands[0].ctypes, second, estimates.ctypes, scales.ctypes),
        *(
            ctypes.c_long(FAR_EXPONENT),
            ctypes.c_double(NEGLIGIBLE),
            results.ctypes,
            flags.ctypes,
            shares.ctypes,
        ),
    )
    return results, flags, estimates[2], shares


def compare(library, name, cases, seed):
    """Print a function's row of the table. Returns how many of its cases fail."""
    operation, began = OPERATIONS[name], time.process_time()
    generator = Generator(Check("mpfr", operation, CONTEXTS[0]), seed)
    kernels = [ElementaryKernel(operation, context) for context in CONTEXTS]
    counts, largest_share, largest_bound = Counter(), 0.0, 0.0
    while counts["compared"] < cases:
        size = min(COLUMN_WORDS, cases - counts["compared"])
        columns = generator.sample(counts["generated"], counts["generated"] + size)
        values = np.array(columns).view(np.float64)
        ordinary = np.flatnonzero((np.isfinite(values) & (values != 0)).all(axis=0))
        operands = [row[ordinary] for row in values]
        results, flags, bounds, shares = ask_mpfr(library, name, operands)
        fails = ~(shares <= MOST_SHARE)
        for kernel, right_results, right_flags in zip(kernels, results, flags, strict=True):
            bits, status = (row[ordinary] for row in kernel(columns))
            both_nan = np.isnan(right_results) & np.isnan(bits.view(np.float64))
            fails |= ((bits != right_results.view(np.uint64)) & ~both_nan) | (
                status & ALL_FLAGS != right_flags
            )
        for index in np.flatnonzero(fails)[:MOST_SHOWN]:
            print(
                f"{name} fails at",
                *(row[index].hex() for row in operands),
                f"with a share of {shares[index]:.3g}",
            )
        counts.update(generated=size, compared=len(ordinary), failed=int(fails.sum()))
        largest_share = max(largest_share, shares.max(initial=0))
        largest_bound = max(largest_bound, bounds[bounds < np.inf].max(initial=0))
    referred = f"1 in {counts['generated'] // max(kernels[0].referred, 1):,}"
    print(
        f"| `{name}` | {counts['compared']:,} | {counts['failed']} | {referred}"
        f" | 2^{np.log2(largest_bound):.1f} | {largest_share:.3f} | {time.process_time() - began:.0f} |",
        flush=True,
    )
    return counts["failed"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cases", type=int, default=10**8, help="in all")
    parser.add_argument(
        "--only", type=lambda text: text.split(","), default=[*ESTIMATES], help="these functions"
    )
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.only) - set(ESTIMATES):
        parser.error(f"--only: no function with an estimate is called {', '.join(sorted(unknown))}")
    if arguments.cases < 1:
        parser.error("--cases must be at least 1")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "agreement.so"
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", SOURCE, "-o", path, "-lmpfr", "-lm"], check=True)
        library = ctypes.CDLL(str(path))
    print("| Function | Cases | Failed | Left to the reference | Largest bound | Largest share | Seconds |")
    print("|---" * 7 + "|")
    each = -(-arguments.cases // len(arguments.only))
    failed = sum(compare(library, name, each, arguments.seed) for name in arguments.only)
    raise SystemExit(1 if failed else 0)


if __name__ == "__main__":
    main()
