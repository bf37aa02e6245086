"""The largest errors that a search finds in the C library and in NumPy, as a table.

    python benchmarks/elementary_accuracy.py [--single 4e6] [--double 2e5]

The figures are lower bounds. `floatfuzz run libc --op exp --format binary32 --exhaustive` settles one.
"""

import argparse

from common import run_floatfuzz

from floatfuzz.targets.builtin._elementary import ELEMENTARY


def cell(accuracy):
    if not accuracy:
        return ""
    error, share = accuracy["max_error"], 100 * accuracy["share_not_correctly_rounded"]
    return f"{error:.3f} ({share:.2g}%)" if error < 1000 else f"{error:,.0f} ({share:.2g}%)"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--single", default="4e6", help="cases of each binary32 function")
    parser.add_argument("--double", default="2e5", help="cases of each binary64 function")
    arguments = parser.parse_args()

    columns = {}
    for target in ("libc", "numpy"):
        for fmt, cases in (("binary32", arguments.single), ("binary64", arguments.double)):
            selection = ["--op", ",".join(ELEMENTARY), "--format", fmt, "--rounding", "nearest-even"]
            report = run_floatfuzz(target, *selection, "--cases", cases, "--seed", 1, "--no-corpus").report
            title = f"{target} {report['run']['targets'][0]['version']}, {fmt}".removeprefix("libc ")
            columns[title] = {check["op"]: check["accuracy"] for check in report["checks"]}
    print(f"| Function | {' | '.join(columns)} |\n" + "|---" * (len(columns) + 1) + "|")
    for op in ELEMENTARY:
        if any(op in column for column in columns.values()):
            print(f"| `{op}` | {' | '.join(cell(column.get(op)) for column in columns.values())} |")


if __name__ == "__main__":
    main()
