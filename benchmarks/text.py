"""The whole search of each binary64 text operation, as a ratio to a plain C loop on the same core.

    python benchmarks/text.py [--only parse,print-digits]

The loop, in `text_peer.c`, calls the same function and MPFR on random cases, and compares. It runs before the
search and after, and its better rate counts. It needs C and C++17 compilers, and MPFR's headers.

The search is `floatfuzz run TARGET --op OP --format binary64 --jobs 1`, with the target's process on the same
core. The C library has no shortest printer, so that one is the C++ library's `std::to_chars`.
"""

import argparse
import ctypes.util
import subprocess
import tempfile
from pathlib import Path

from common import peer_rate, pin_to_one_core, run_floatfuzz

HERE = Path(__file__).parent
STRTOD, SHORTEST = f"{ctypes.util.find_library('c')}:strtod", "libshortest.so:print_shortest"
SHORTEST_SIGNATURE = "void(char *result, double)"
TARGETS = {
    "parse": [STRTOD, "libc"],
    "parse-hex": [STRTOD, "libc"],
    "print-digits": ["libc"],
    "print-places": ["libc"],
    "print-shortest": [SHORTEST],
}
PEER_SECONDS = 0.5


def build_peer(folder):
    """Build the peer in the folder, and beside it the library of the shortest printer."""
    library, program = folder / SHORTEST.partition(":")[0], folder / "peer"
    shared = ["-std=c++17", "-shared", "-fPIC", HERE / "text_shortest.cpp"]
    subprocess.run(["c++", "-O2", *shared, "-o", library], check=True)
    subprocess.run(["cc", "-O2", HERE / "text_peer.c", library, "-o", program, "-lmpfr"], check=True)
    return program


def search(target, op, folder, seconds):
    named = [folder / target, "--signature", SHORTEST_SIGNATURE] if target == SHORTEST else [target]
    selection = ["--op", op, "--format", "binary64", "--rounding", "nearest-even"]
    return run_floatfuzz(*named, *selection, "--jobs", 1, "--time", f"{seconds}s", allowed=(0, 1))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", type=lambda text: text.split(","), default=TARGETS, help="these operations")
    parser.add_argument("--seconds", type=float, default=8, help="of each search")
    arguments = parser.parse_args()
    if unknown := set(arguments.only) - set(TARGETS):
        parser.error(f"--only: no text operation is called {', '.join(sorted(unknown))}")
    pin_to_one_core()
    print("| Operation | Target | C loop, k/s | floatfuzz, k/s | Ratio | Peak MB |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        program = build_peer(Path(folder))
        for op in arguments.only:
            for target in TARGETS[op]:
                before = peer_rate(program, op, PEER_SECONDS)
                run = search(target, op, Path(folder), arguments.seconds)
                peer = max(before, peer_rate(program, op, PEER_SECONDS))
                rates = f"{peer / 1e3:,.0f} | {run.rate / 1e3:,.0f} | {run.rate / peer:.2f}"
                print(f"| `{op}` | `{target}` | {rates} | {run.peak_mb:.0f} |", flush=True)


if __name__ == "__main__":
    main()
