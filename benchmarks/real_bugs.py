"""Does floatfuzz find known bugs of real libraries, given only the operation and the formats?

    python benchmarks/real_bugs.py WORK_FOLDER [--newer-python EXE] [--only LIBRARY]

Each faulty release is searched for longer and longer, without the corpus, until it gives a finding of the
bug's kind. The mended release, if there is one, then gets at least four times as long. The exit status is
1 if a bug was missed or is still reported once mended, and 2 if something could not be installed or run.
"""

import argparse
import runpy
import sys
from pathlib import Path
from typing import NamedTuple

from common import run_floatfuzz

# The folder has this script's name, so it cannot be imported.
_installers = runpy.run_path(str(Path(__file__).resolve().with_suffix("") / "installers.py"))
Installer, Unavailable = _installers["Installer"], _installers["Unavailable"]

BUDGETS = (0.25, 1, 4, 16, 64)  # seconds
LEAST_FOR_MENDED = 5


class Bug(NamedTuple):
    library: str
    faulty: str
    mended: str | None
    selection: str
    kind: str
    gives_zero: bool = False  # tells it from another bug of the same kind in the same check

    def shows_in(self, finding):
        is_zero = str(finding["actual"].get("value")).lstrip("-") == "0x0p+0"
        return finding["kind"] == self.kind and (is_zero or not self.gives_zero)


NARROWING = "--op convert --format binary64 --to"
BUGS = (
    Bug("ml_dtypes", "0.6.0", "0.7.0", f"{NARROWING} bfloat16", "misrounded"),
    Bug("numpy", "2.4.6", "2.5.0", "--op nextafter --format binary16", "wrong-sign"),
    Bug("numpy", "2.4.6", None, "--op parse --format binary32", "misrounded"),
    Bug("apytypes", "0.3.0", "0.3.1", "--op add --format binary32", "wrong-value"),
    Bug("apytypes", "0.5.1", None, "--op convert --format binary16 --to float8_e4m3", "wrong-value"),
    Bug("gfloat", "0.2.1", "0.3", f"{NARROWING} binary16 --rounding up", "misrounded", gives_zero=True),
    Bug("mpmath", "1.4.1", None, "--op convert --format binary128 --to binary64", "misrounded"),
    Bug("boost", "1.74", "1.81", "--op sub --format binary64", "misrounded"),
    Bug("glibc", "2.36", None, "--op parse-hex --format binary32", "misrounded"),
    Bug("musl", "1.2.3", None, "--op fma --format binary64", "wrong-sign"),
    Bug("float16", "3.8.1", "3.8.3", f"{NARROWING} binary16", "misrounded"),
)


class Search(NamedTuple):
    seconds: float
    cases: int
    of_the_kind: list[dict]
    others: list[dict]


def install(installer, library, version):
    if library in ("boost", "glibc", "musl", "float16"):
        return getattr(installer, library)(version)
    needs_newer = library == "numpy" and version.startswith("2.5")
    return installer.pip(library, version, (3, 12) if needs_newer else (3, 11))


def search(target, bug, seconds, options):
    try:
        run = run_floatfuzz(
            *target, *bug.selection.split(), "--time", f"{seconds}s", *options, allowed=(0, 1)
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


def hunt(installer, bug, options):
    """The cells of the bug's row, and the exit status that it calls for."""
    try:
        target = install(installer, bug.library, bug.faulty)
        for budget in BUDGETS:
            if (result := search(target, bug, budget, options)).of_the_kind:
                break
        else:
            return ["NO", f"{result.seconds:.2f}", f"{result.cases:,}", "", "", ""], 1
    except Unavailable as error:
        return [f"NOT TRIED: {error}", "", "", "", "", ""], 2
    finding = result.of_the_kind[0]
    verdict, status = try_mended(installer, bug, max(4 * budget, LEAST_FOR_MENDED), options)
    effort = [f"{result.seconds:.2f}", f"{result.cases:,}"]
    return ["yes", *effort, finding["kind"], finding.get("diagnosis", ""), verdict], status


def try_mended(installer, bug, budget, options):
    if not bug.mended:
        return "none to try", 0
    try:
        result = search(install(installer, bug.library, bug.mended), bug, budget, options)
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
    options = ["--seed", arguments.seed, "--jobs", 1, "--no-corpus"]

    print("| Library | Asked for | Found | Seconds | Cases | Kind | Diagnosis | Mended release |")
    print("|---" * 8 + "|")
    worst = 0
    for bug in BUGS:
        if not arguments.only or bug.library in arguments.only:
            cells, status = hunt(installer, bug, options)
            print(
                "|",
                " | ".join([f"{bug.library} {bug.faulty}", f"`{bug.selection}`", *cells]),
                "|",
                flush=True,
            )
            worst = max(worst, status)
    return worst


if __name__ == "__main__":
    sys.exit(main())
