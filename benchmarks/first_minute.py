"""How long a first run takes, with an empty cache of kernels and with a full one, on two cores.

    python benchmarks/first_minute.py [--only bare,native,library,adapter]

It runs the floatfuzz that Python imports, so PYTHONPATH can point it at another version to compare with.
"""

import argparse
import os
import resource
import tempfile
from collections import Counter
from pathlib import Path

from common import cores, run_floatfuzz

ADAPTER = """
import numpy as np
from floatfuzz import Target
target = Target("adder")
@target.implements("add", format="binary32", batch=True)
def add(a, b):
    with np.errstate(all="ignore"):
        return (a.view("f4") + b.view("f4")).view("u4")
"""
ONE_CHECK = ("--format", "binary32", "--cases", "10000")


def commands(folder):
    (adapter := folder / "adder.py").write_text(ADAPTER)
    return {
        "bare": (),
        "native": ("native", "--op", "add", *ONE_CHECK),
        "library": ("libm.so.6:sqrtf", "--op", "sqrt", *ONE_CHECK),
        "adapter": (adapter, "--op", "add", *ONE_CHECK),
    }


def childrens_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(name, arguments):
    """Print a row for a run with an empty cache, and one for the next. Returns the reports of both."""
    reports = {}
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        for state in ("empty", "full"):
            before = childrens_seconds()
            run = run_floatfuzz(*arguments, "--seed", 1)
            cases = sum(check["cases"] for check in run.report["checks"])
            figures = (
                f"{run.seconds:.1f} | {childrens_seconds() - before:.1f} | {cases:,} | {run.peak_mb:.0f}"
            )
            print(f"| {name} | {state} | {figures} |", flush=True)
            reports[state] = run.report
    return reports


def print_cases_by_target(reports):
    checks = Counter(check["target"] for check in reports["full"]["checks"])
    cases = {state: Counter() for state in reports}
    for state, report in reports.items():
        for check in report["checks"]:
            cases[state][check["target"]] += check["cases"]
    print(
        "\n| Target of the bare run | Checks | Cases a check, empty cache | Full cache |\n|---|---|---|---|"
    )
    for target, count in checks.items():
        cold, warm = (cases[state][target] // count for state in ("empty", "full"))
        print(f"| {target} | {count} | {cold:,} | {warm:,} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    with tempfile.TemporaryDirectory() as folder, cores(2):
        runs = commands(Path(folder))
        parser.add_argument("--only", default=",".join(runs))
        names = parser.parse_args().only.split(",")
        if unknown := set(names) - set(runs):
            parser.error(f"no run is named {', '.join(sorted(unknown))}; there are {', '.join(runs)}")
        print("| Run | Cache | Seconds | Processor seconds | Cases | Peak MB |\n|---|---|---|---|---|---|")
        reports = {name: measure(name, runs[name]) for name in names}
    if "bare" in reports:
        print_cases_by_target(reports["bare"])


if __name__ == "__main__":
    main()
