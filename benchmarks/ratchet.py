"""The ratchet: how often a second bug is caught behind a known one, and whether the rest stays green.

    python benchmarks/ratchet.py [--parts pairs,green,libraries,cost] [--only REGEX] [--sleef LIBRARY]

It exits with 1 if the baseline catches under 95% of the pairs in which an answer changes, if `--against`
misses one in which an answer gets worse, on a false alarm, or if a guard adds a second.
"""

import argparse
import multiprocessing
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import permutations
from pathlib import Path

FOLDER = Path(__file__).resolve().with_name("planted")
sys.path.insert(0, str(FOLDER))

from common import run_floatfuzz  # noqa: E402
from pairs import Faulty, faults_by_check, forget_answers, is_bounded, run, run_library  # noqa: E402

from floatfuzz.generators import pinned  # noqa: E402

PARTS = ("pairs", "green", "libraries", "cost")
LEAST_CAUGHT = 0.95
COLUMNS = ("Pairs", "An answer changes", "An answer gets worse", "Caught", "False alarms")
SLEEF_FUNCTIONS = (
    ("erf", "Sleef_erff_u10", "binary32", "1"),
    ("erf", "Sleef_erf_u10", "binary64", "1"),
    ("lgamma", "Sleef_lgammaf_u10", "binary32", "1"),
    ("lgamma", "Sleef_lgamma_u10", "binary64", "1"),
    ("log1p", "Sleef_log1p_u10", "binary64", "1"),
    ("pow", "Sleef_powf_u10", "binary32", "1"),
)
FLUSHING = """
#include <math.h>
#define FLUSHED(r) (fpclassify(r) == FP_SUBNORMAL ? 0 : (r))
float flushing_add(float a, float b) { return FLUSHED(a + b); }
double flushing_fma(double a, double b, double c) { return FLUSHED(fma(a, b, c)); }
float flushing_exp(float a) { return FLUSHED(expf(a)); }
double flushing_pow(double a, double b) { return FLUSHED(pow(a, b)); }
"""


def second_bugs(check, cases):
    """For each ordered pair of the check's faults: the first is known, and the second is added."""
    counts, misses, baselines = Counter(), [], {}
    kind = "under a bound" if is_bounded(check) else "rounded correctly"
    with tempfile.TemporaryDirectory() as folder:
        for first, second in permutations(faults_by_check()[check], 2):
            if first not in baselines:
                baselines[first] = Path(folder, f"{len(baselines)}.yaml")
                run(Faulty(check, [first]), 1, cases, baselines[first], update=True)
            ways = {"baseline": {"baseline": baselines[first]}, "against": {"old": Faulty(check, [first])}}
            for way, compared in ways.items():
                both = Faulty(check, [first, second])
                is_caught = bool(run(both, 2, cases, **compared).new_findings)
                outcome = (
                    True,
                    both.changed,
                    both.worsened,
                    is_caught and both.changed,
                    is_caught and not both.changed,
                )
                counts.update(
                    {(kind, way, column): int(value) for column, value in zip(COLUMNS, outcome, strict=True)}
                )
                if is_caught != both.changed:
                    verdict = (
                        "false alarm" if is_caught else "missed" if both.worsened else "changed, and no worse"
                    )
                    misses.append(f"{check}: {second} behind {first}, by {way}: {verdict}")
    forget_answers()
    return counts, misses


def stays_green(check, cases, seeds):
    """The check's first and last faults are known. Then nothing changes, or the first one is fixed."""
    counts, alarms, faults = Counter(), [], faults_by_check()[check]
    pair = [faults[0], faults[-1]]
    with tempfile.TemporaryDirectory() as folder:
        run(Faulty(check, pair), 1, cases, baseline := Path(folder, "baseline.yaml"), update=True)
        for seed in range(2, seeds + 2):
            for change, left in (("unchanged", pair), ("partly fixed", pair[1:])):
                new = run(Faulty(check, left), seed, cases, baseline).new_findings
                counts[change, "runs"] += 1
                counts[change, "false alarms"] += bool(new)
                alarms += [f"{check}, {change}, seed {seed}: {each.note}" for each in new[:1]]
    forget_answers()
    return counts, alarms


def over_checks(work, checks, jobs):
    total = Counter()
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        for counts, remarks in pool.map(work, checks):
            total.update(counts)
            for remark in remarks:
                print(f"  {remark}", flush=True)
    return total


def pairs(checks, arguments):
    total = over_checks(partial(second_bugs, cases=arguments.cases), checks, arguments.jobs)
    print(f"| Checks | Compared with | {' | '.join(COLUMNS)} |")
    is_good = True
    for kind, way in sorted({key[:2] for key in total}):
        row = [total[kind, way, column] for column in COLUMNS]
        print(f"| {kind} | {way} | {' | '.join(map(str, row))} |")
        _, changed, worsened, caught, alarms = row
        is_good &= not alarms and caught >= (LEAST_CAUGHT * changed if way == "baseline" else worsened)
    return is_good


def green(checks, arguments):
    total = over_checks(
        partial(stays_green, cases=arguments.cases, seeds=arguments.seeds), checks, arguments.jobs
    )
    for change in ("unchanged", "partly fixed"):
        print(f"{change}: {total[change, 'false alarms']} false alarms in {total[change, 'runs']} runs")
    return not (total["unchanged", "false alarms"] or total["partly fixed", "false alarms"])


def sleef_runs(library):
    for op, symbol, fmt, bound in SLEEF_FUNCTIONS if library else ():
        yield symbol, (f"{library}:{symbol}", "--op", op, "--format", fmt, "--max-ulps", bound, "--time", 1)


def libraries(_, arguments):
    """Real findings, baselined under one seed, through the real command."""
    runs = {name: (name, "--time", arguments.seconds) for name in ("numpy", "libc")}
    is_good = True
    for name, options in (runs | dict(sleef_runs(arguments.sleef))).items():
        if not re.search(arguments.only, name):
            continue
        with tempfile.TemporaryDirectory() as folder:
            options = (
                *options,
                "--jobs",
                arguments.jobs,
                "--baseline",
                baseline := Path(folder, "baseline.yaml"),
            )
            known = run_floatfuzz(*options, "--seed", 1, "--update-baseline").report["findings"]
            alarms = 0
            for seed in range(2, arguments.seeds + 2):
                findings = run_floatfuzz(*options, "--seed", seed, allowed=(0, 1)).report["findings"]
                new = [each for each in findings if "known" not in each]
                alarms += bool(new)
                for each in new:
                    check = " ".join(each[name] for name in ("op", "format", "rounding"))
                    print(f"  seed {seed}: {check}: {each.get('note') or each.get('diagnosis')}")
            size = baseline.stat().st_size / 1000
        print(
            f"{name}: {len(known)} findings in {size:.1f} KB; {alarms} of {arguments.seeds} seeds red",
            flush=True,
        )
        is_good &= not alarms
    return is_good


def cost(_, arguments):
    """C functions that flush to zero: a run with the guard of that finding, beside a run with no guard."""
    print("| Check | Without a guard, s | With one, s | Added, s | Guard, KB |")
    added = []
    with tempfile.TemporaryDirectory() as folder:
        source, library, baseline = (Path(folder, name) for name in ("flush.c", "flush.so", "baseline.yaml"))
        source.write_text(FLUSHING)
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
        for op, fmt in (("add", "binary32"), ("fma", "binary64"), ("exp", "binary32"), ("pow", "binary64")):
            check = f"{library}:flushing_{op}", op, fmt
            run_library(*check, baseline, update=True)
            turns = [(_seconds(*check), _seconds(*check, baseline)) for _ in range(5)]
            plain, guarded = map(statistics.median, zip(*turns, strict=True))
            added.append(guarded - plain)
            size = len(baseline.read_text().partition("guards:")[2]) / 1000
            print(f"| {fmt} {op} | {plain:.2f} | {guarded:.2f} | {added[-1]:.2f} | {size:.1f} |")
    return max(added) < 1


def _seconds(*arguments):
    pinned._sample.cache_clear()  # a new process has to draw it
    began = time.perf_counter()
    run_library(*arguments)
    return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--parts", default=",".join(PARTS))
    parser.add_argument("--only", default="", help="a pattern for the checks, or for the libraries")
    parser.add_argument("--sleef", type=Path, help="the path of libsleef.so")
    parser.add_argument("--cases", type=int, default=20_000, help="for a run of planted faults")
    parser.add_argument("--seconds", type=float, default=10, help="for a run of numpy or libc")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    arguments = parser.parse_args()
    checks = [check for check in faults_by_check() if re.search(arguments.only, check)]
    parts = {"pairs": pairs, "green": green, "libraries": libraries, "cost": cost}
    results = [parts[name](checks, arguments) for name in arguments.parts.split(",")]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
