"""Does floatfuzz find known bugs of real libraries, given only the operation and the formats?

    python benchmarks/real_bugs.py WORK_FOLDER [--newer-python EXE] [--only LIBRARY]

Each faulty release is searched for longer and longer, without the corpus, until it gives a finding of the
bug's kind. The mended release, if there is one, then gets at least four times as long. The exit status is
1 if a bug was missed or is still reported once mended, and 2 if something could not be installed or run.
"""

import argparse
import math
import runpy
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from common import run_floatfuzz

# The folder has this script's name, so it cannot be imported.
_FOLDER = Path(__file__).resolve().with_suffix("")
_installers = runpy.run_path(str(_FOLDER / "installers.py"))
Installer, Unavailable = _installers["Installer"], _installers["Unavailable"]

BUDGETS = (0.25, 1, 4, 16, 30)  # seconds
RARE_CASES, RARE_SEEDS = 100_000, 5
LEAST_FOR_MENDED = 5


class Bug(NamedTuple):
    library: str
    faulty: str
    mended: str | None
    selection: str
    kind: str | None
    is_its_case: Callable[[dict], bool] = lambda finding: True  # tells it from other bugs in the same check
    arguments: tuple[str, ...] = ()  # for the installer
    stand_in: str | None = None  # the planted fault, for a release that no registry has
    is_rare: bool = False

    def shows_in(self, finding):
        return self.kind in (None, finding["kind"]) and self.is_its_case(finding)

    def target(self, installer, version):
        if self.stand_in:
            return installer.stand_in(self.stand_in)
        return installer.install(self.library, version, *self.arguments)


def value(datum):
    """The nearest double to an operand or an answer; a NaN if there is none."""
    try:
        return float(datum["text"]) if "text" in datum else float.fromhex(datum["value"])
    except (KeyError, ValueError):
        return math.nan
    except OverflowError:
        return -math.inf if datum["value"].startswith("-") else math.inf


def gives_zero(finding):
    return value(finding["actual"]) == 0


def gives_half(finding):
    return 2 * value(finding["actual"]) == value(finding["expected"]) != 0


def gives_nan_for_a_vast_power(finding):
    return "nan" in finding["actual"].get("value", "") and math.isinf(value(finding["operands"][1]))


def overflows_a_word(finding):
    return "18446744073709551615" in finding["operands"][0]["text"].replace(".", "")


def is_padded(finding):
    return "0" * 600 in finding["operands"][0]["text"].replace(".", "")


def is_subnormal_single(finding):
    return 0 < abs(value(finding["expected"])) <= 2**-126


def does_not_read_back(finding):
    return value(finding["actual"]) != value(finding["operands"][0])


PARSING = "--op parse --format binary64"
NARROWING = "--op convert --format binary64 --to"
BUGS = (
    Bug("ml_dtypes", "0.6.0", "0.7.0", f"{NARROWING} bfloat16", "misrounded"),
    Bug("numpy", "2.4.6", "2.5.0", "--op nextafter --format binary16", "wrong-sign"),
    Bug("numpy", "2.4.6", None, "--op parse --format binary32", "misrounded"),
    Bug("apytypes", "0.3.0", "0.3.1", "--op add --format binary32", "wrong-value"),
    Bug("apytypes", "0.5.1", None, "--op convert --format binary16 --to float8_e4m3", "wrong-value"),
    Bug("gfloat", "0.2.1", "0.3", f"{NARROWING} binary16 --rounding up", "misrounded", gives_zero),
    Bug("mpmath", "1.4.1", None, "--op convert --format binary128 --to binary64", "misrounded"),
    Bug("boost", "1.74", "1.81", "--op sub --format binary64", "misrounded", arguments=("boost_sub",)),
    Bug("glibc", "2.36", None, "--op parse-hex --format binary32", "misrounded"),
    Bug("musl", "1.2.3", None, "--op fma --format binary64", "wrong-sign"),
    Bug("float16", "3.8.1", "3.8.3", f"{NARROWING} binary16", "misrounded"),
    Bug("torch", "2.13.0", None, "--op minimum --format binary32", "wrong-sign"),
    Bug("openlibm", "0.8.1", None, "--op pow --format x87", None, gives_nan_for_a_vast_power, ("powl",)),
    Bug(
        "rapidjson",
        "1.1.0.post20240409",
        "1.1.0.post20250205",
        f"{PARSING} --exclude non-json",
        None,
        overflows_a_word,
    ),
    Bug(
        "sleef",
        "3.5.1",
        None,
        "--op tan --format binary64 --max-ulps 2",
        "wrong-sign",
        arguments=("Sleef_tan_u10",),
    ),
    Bug("apytypes", "0.5.0", None, f"{NARROWING} binary16 --rounding nearest-even", "wrong-nan"),
    Bug("boost", "1.81", None, "--op fmod --format binary64", "wrong-sign", gives_zero, ("boost_fmod",)),
    Bug("rapidjson", "before add5a505", None, PARSING, None, gives_half, stand_in="parse_losing_carry"),
    Bug("cjson", "1.7.15", None, "--op print-shortest --format binary64", None, does_not_read_back),
    Bug(
        "fast_float",
        "before c5adf9e",
        None,
        "--op parse --format binary32",
        "misrounded",
        is_padded,
        stand_in="parse_padded_tie",
        is_rare=True,
    ),
    Bug(
        "musl",
        "1.2.3",
        None,
        "--op fma --format binary32",
        "misrounded",
        is_subnormal_single,
        ("single",),
        is_rare=True,
    ),
    *(
        Bug(*fields)
        for file in sorted(_FOLDER.glob("*_bugs.py"))
        for fields in runpy.run_path(str(file))["BUGS"]
    ),
)


class Search(NamedTuple):
    seconds: float
    cases: int
    of_the_kind: list[dict]
    others: list[dict]


def search(target, bug, *options):
    try:
        run = run_floatfuzz(
            *target, *bug.selection.split(), "--jobs", 1, "--no-corpus", *options, allowed=(0, 1)
        )
    except SystemExit as error:
        raise Unavailable(str(error).strip().splitlines()[-1]) from None
    checks, findings = run.report["checks"], run.report["findings"]
    return Search(
        sum(check["seconds"] for check in checks),
        sum(check["cases"] for check in checks),
        [finding for finding in findings if bug.shows_in(finding)],
        [finding for finding in findings if not bug.shows_in(finding)],
    )


def hunt(installer, bug, seed):
    """The cells of the bug's row, the exit status that it calls for, and whether a cause is named."""
    try:
        target = bug.target(installer, bug.faulty)
        for budget in BUDGETS:
            if (result := search(target, bug, "--time", f"{budget}s", "--seed", seed)).of_the_kind:
                break
        else:
            return ["NO", f"{result.seconds:.2f}", f"{result.cases:,}", "", "", ""], 1, False
        found, missed = on_every_seed(target, bug, seed) if bug.is_rare else ("yes", 0)
    except Unavailable as error:
        return [f"NOT TRIED: {error}", "", "", "", "", ""], 2, False
    finding = result.of_the_kind[0]
    verdict, status = try_mended(installer, bug, max(4 * budget, LEAST_FOR_MENDED), seed)
    effort = [f"{result.seconds:.2f}", f"{result.cases:,}"]
    depends_on = f"depends on {finding['depends_on']}" if "depends_on" in finding else ""
    cause = "; ".join(filter(None, [finding.get("cause"), depends_on])) or "none"
    return [found, *effort, finding["kind"], cause, verdict], max(status, missed), "cause" in finding


def on_every_seed(target, bug, first_seed):
    """How often a rare bug shows in a fixed number of cases, and the exit status."""
    seeds = range(first_seed, first_seed + RARE_SEEDS)
    searches = [search(target, bug, "--cases", RARE_CASES, "--seed", seed) for seed in seeds]
    hits = [sum(finding["count"] for finding in each.of_the_kind) for each in searches]
    counts = f"{', '.join(map(str, hits))} hits in {RARE_CASES:,} cases, by seed"
    return (f"yes; {counts}", 0) if all(hits) else (f"NOT ALWAYS; {counts}", 1)


def try_mended(installer, bug, budget, seed):
    if not bug.mended:
        return "none to try", 0
    try:
        result = search(bug.target(installer, bug.mended), bug, "--time", f"{budget}s", "--seed", seed)
    except Unavailable as error:
        return f"{bug.mended} NOT TRIED: {error}", 2
    if result.of_the_kind:
        return f"{bug.mended} STILL REPORTED", 1
    others = sorted({finding["kind"] for finding in result.others})
    return f"{bug.mended} free of it" + f"; other findings: {', '.join(others)}" * bool(others), 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("work", help="where the releases are installed, and kept for the next run")
    parser.add_argument("--newer-python", metavar="EXE", help="Python 3.12 or later, for NumPy 2.5")
    parser.add_argument("--only", choices=sorted({bug.library for bug in BUGS}), action="append")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    installer = Installer(arguments.work, arguments.newer_python)

    print("| Library | Asked for | Found | Seconds | Cases | Kind | Cause named | Mended release |")
    print("|---" * 8 + "|")
    worst, named = 0, []
    for bug in BUGS:
        if not arguments.only or bug.library in arguments.only:
            cells, status, is_named = hunt(installer, bug, arguments.seed)
            release = f"{bug.library} {bug.faulty}" + (" (a planted stand-in)" if bug.stand_in else "")
            print("|", " | ".join([release, f"`{bug.selection}`", *cells]), "|", flush=True)
            worst = max(worst, status)
            named.append(is_named)
    print(f"\nA cause is named for {sum(named)} of {len(named)} bugs.")
    return worst


if __name__ == "__main__":
    sys.exit(main())
