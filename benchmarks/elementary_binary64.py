"""The whole search of each binary64 function, as a ratio to a plain C loop on the same core.

    python benchmarks/elementary_binary64.py [--only exp,log] [--options=--measure]

The loop, in `elementary_peer.c`, calls the C library's function and MPFR on random cases, and compares. It
runs before the search and after, and its better rate in processor time counts. The search is timed by the
clock, so the machine must be idle. This needs a C compiler and MPFR's headers.

The search is `floatfuzz run libm.so.6:exp --op exp --format binary64 --jobs 1`, with the target's process on
the same core. That tests against the default bound of 1 ulp, unless `--options` gives another.
"""

import argparse
import ctypes.util
import shlex
import subprocess
import tempfile
from pathlib import Path

from common import peer_rate, pin_to_one_core, run_floatfuzz

from floatoracle.elementary import FUNCTIONS

SOURCE = Path(__file__).with_name("elementary_peer.c")
LIBM = ctypes.util.find_library("m")
COMMON = ("exp", "log", "sin", "cos", "pow", "exp2", "log2")
NAMES = list(dict.fromkeys([*COMMON, *FUNCTIONS, "hypot", "atan2"]))
NOT_IN_LIBM = ("rsqrt", "sinpi", "cospi")
PEER_SECONDS = 0.2


def build(output, *options):
    subprocess.run(["cc", "-O2", *options, SOURCE, "-o", output, "-lmpfr", "-lm"], check=True)
    return output


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", type=lambda text: text.split(","), default=NAMES, help="these functions")
    parser.add_argument("--options", default="", help="further options of `floatfuzz run`")
    parser.add_argument("--seconds", type=float, help=f"of a search: 7 for {', '.join(COMMON)}, or else 1.5")
    arguments = parser.parse_args()
    if unknown := set(arguments.only) - set(NAMES):
        parser.error(f"--only: no function is called {', '.join(sorted(unknown))}")
    pin_to_one_core()
    print(
        "| Function | Tested against | C loop, M/s | floatfuzz, M/s | Ratio | Peak MB |\n" + "|---" * 6 + "|"
    )
    with tempfile.TemporaryDirectory() as folder:
        program, library = build(Path(folder) / "peer"), build(Path(folder) / "peer.so", "-shared", "-fPIC")
        for name in arguments.only:
            target = f"{library}:plain_{name}" if name in NOT_IN_LIBM else f"{LIBM}:{name}"
            seconds = arguments.seconds or (7 if name in COMMON else 1.5)
            selection = ["--op", name, "--format", "binary64", "--jobs", 1, "--time", f"{seconds}s"]
            before = peer_rate(program, name, PEER_SECONDS)
            run = run_floatfuzz(target, *selection, *shlex.split(arguments.options), allowed=(0, 1))
            peer = max(before, peer_rate(program, name, PEER_SECONDS))
            rates = f"{peer / 1e6:.3f} | {run.rate / 1e6:.2f} | {run.rate / peer:.1f}"
            bound = run.report["checks"][0]["accuracy"]["held_to"]
            print(f"| `{name}` | {bound} | {rates} | {run.peak_mb:.0f} |", flush=True)


if __name__ == "__main__":
    main()
