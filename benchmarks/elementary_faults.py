"""How soon `floatfuzz run` finds the faults of `elementary_faults.c`, and that it passes their controls.

    python benchmarks/elementary_faults.py [--seeds 3]

A function states no bound, so it is held to 1 ulp. The budget is doubled until the fault shows, so the
seconds of search are an upper bound. The whole command also starts up, shrinks and reports.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from common import run_floatfuzz

SOURCE = Path(__file__).with_suffix(".c")
FUNCTIONS = ("sin_huge", "sin_cancelling", "log_near_one", "pow_special", "exp_table", "log_table")
TYPES = {"binary32": "float", "binary64": "double"}
BUDGETS = (0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 10)


def build(folder, fmt, faulty):
    library = Path(folder) / f"lib{fmt}{'-faulty' * faulty}.so"
    options = ["-O2", "-shared", "-fPIC", f"-Dreal={TYPES[fmt]}", f"-DFAULTY={int(faulty)}"]
    subprocess.run(["cc", *options, SOURCE, "-o", library, "-lm"], check=True)
    return library


def search(library, function, fmt, seconds, seed):
    selection = ["--op", function.partition("_")[0], "--format", fmt, "--no-corpus", "--jobs", 1]
    options = [*selection, "--time", f"{seconds}s", "--seed", seed]
    return run_floatfuzz(f"{library}:{function}", *options, allowed=(0, 1)).report


def first_finding(library, function, fmt, seed):
    for seconds in BUDGETS:
        if (report := search(library, function, fmt, seconds, seed))["findings"]:
            return seconds, report["run"]["seconds"], len(report["findings"])
    return float("inf"), float("inf"), 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--control-seconds", type=float, default=1.0)
    arguments = parser.parse_args()
    print(
        "| Fault | Format | Search, s | Whole command, s | Findings | In the control |\n" + "|---" * 6 + "|"
    )
    with tempfile.TemporaryDirectory() as folder:
        for fmt in TYPES:
            faulty, control = build(folder, fmt, True), build(folder, fmt, False)
            for function in FUNCTIONS:
                alarms = len(search(control, function, fmt, arguments.control_seconds, 0)["findings"])
                runs = [first_finding(faulty, function, fmt, seed) for seed in range(arguments.seeds)]
                seconds, whole, findings = map(max, zip(*runs, strict=True))
                print(
                    f"| `{function}` | {fmt} | {seconds} | {whole:.1f} | {findings} | {alarms} |", flush=True
                )


if __name__ == "__main__":
    main()
