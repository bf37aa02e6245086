"""How long the pytest plugin takes, as a ratio to `floatfuzz run` on the same config.

    python benchmarks/pytest_plugin.py [--only one,failing] [--repeats 2]

The two take turns with a warm cache, and the quickest of each counts. It exits
with 1 if a ratio by the clock is over 1.5. On a busy machine, read the ratio of processor time.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import yaml
from common import cost_of

MOST_RATIO = 1.5
ONE = {"targets": ["native"], "op": "add", "format": "binary32", "rounding": "nearest-even"}
DOZENS = {"targets": ["native"], "op": "add,sub,mul,div", "format": "binary32,binary64", "rounding": "all"}
FAILING = {"targets": ["decfixed-textbook"], "op": "add,sub,mul,div", "corpus": "corpus"}
CONFIGS = {
    "one": ONE | {"cases": 100_000},
    "one-timed": ONE | {"time": "2s"},
    "dozens": DOZENS | {"cases": 1_000_000},
    "dozens-timed": DOZENS | {"time": "2s"},
    "failing": FAILING | {"cases": 10_000},
}
RUN = ("floatfuzz", "run")
PYTEST = ("pytest",)


def compare(name, repeats):
    """Print a row, and return the ratio by the clock."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "floatfuzz.yaml").write_text(yaml.safe_dump({"run": CONFIGS[name] | {"seed": 1}}))
        cost_of(RUN, folder)  # compiles, and fills the corpus
        checks = len(yaml.safe_load(Path(folder, "floatfuzz-report.yaml").read_text())["checks"])
        turns = [(cost_of(RUN, folder), cost_of(PYTEST, folder)) for _ in range(repeats)]
    if {cost.status for turn in turns for cost in turn} != {int(name == "failing")}:
        raise SystemExit(f"{name}: unexpected exit statuses in {turns}")
    run, plugin = (min(costs, key=lambda cost: cost.seconds) for costs in zip(*turns, strict=True))
    ratio, processor_ratio = plugin.seconds / run.seconds, plugin.processor_seconds / run.processor_seconds
    times = f"{run.seconds:.1f} | {plugin.seconds:.1f} | {ratio:.2f} | {processor_ratio:.2f}"
    print(f"| {name} | {checks} | {times} | {plugin.peak_mb:.0f} |", flush=True)
    return ratio


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", type=lambda text: text.split(","), default=list(CONFIGS))
    parser.add_argument("--repeats", type=int, default=2)
    arguments = parser.parse_args()
    if unknown := set(arguments.only) - set(CONFIGS):
        parser.error(f"--only takes {', '.join(CONFIGS)}, not {', '.join(sorted(unknown))}")
    print("| Config | Checks | `run`, s | pytest, s | Ratio | Of processor time | Peak MB |")
    print("|---" * 7 + "|")
    return max(compare(name, arguments.repeats) for name in arguments.only) > MOST_RATIO


if __name__ == "__main__":
    sys.exit(main())
