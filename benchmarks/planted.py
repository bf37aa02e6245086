"""Planted faults: how soon each engine finds them, and what the diagnosis makes of them.

    python benchmarks/planted.py [TESTFLOAT_FOLDER] [--parts mix,diagnosis] [--only REGEX] [--checks REGEX]

The faults are in `planted/`. It exits with 1 if the default mix misses one that is not behind a magic
constant, a control fails, a diagnosis is untrue, or, where no subset is chosen, under half of the faults
have their cause named or both faults are shown in under 9 of 10 pairs.
"""

import argparse
import multiprocessing
import os
import re
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

FOLDER = Path(__file__).resolve().with_suffix("")
sys.path.insert(0, str(FOLDER))

import causes  # noqa: E402
from diagnosing import all_faults, outcomes_of  # noqa: E402
from measuring import MIX, Trial, plan_of, refusal_of  # noqa: E402

PARTS = ("mix", "engines", "testfloat", "hypothesis", "atheris", "controls", "diagnosis", "pairs")
PROPOSING = ("hypothesis", "atheris")
MIX_SECONDS = 5
ABSENT = "n/a"


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("testfloat", nargs="?", help="the folder that holds testfloat_gen")
    parser.add_argument("--parts", default=",".join(PARTS), help="default: %(default)s")
    parser.add_argument("--only", default="", help="only the targets whose names match this")
    parser.add_argument("--checks", default="", help='only the checks that match this, as "^mul binary64"')
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="each has one core")
    parser.add_argument("--cases", type=int, default=20_000, help="the cap for one engine alone")
    parser.add_argument("--testfloat-cases", type=int, default=50_000, help="the cap for each level")
    parser.add_argument("--hypothesis-cases", type=int, default=400)
    parser.add_argument("--atheris-cases", type=int, default=2000)
    parser.add_argument("--magic-cases", type=int, default=100_000, help="for atheris, on the magic faults")
    parser.add_argument("--control-cases", type=int, default=10_000)
    parser.add_argument("--diagnosis-cases", type=int, default=20_000, help="for a fault, or a pair")
    arguments = parser.parse_args()
    arguments.parts = arguments.parts.split(",")
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    return arguments


def take_a_core(cores):
    """The targets' processes inherit it."""
    os.sched_setaffinity(0, {cores.get()})


def is_magic(name):
    return name.startswith("magic")


def cap(check, cases):
    """A case of text costs several times as much."""
    return cases // 4 if check.operation.is_text else cases


def shown(count, tried):
    return f"{count:,}" if count else f">{tried:,}" if tried else ABSENT


def measure_narrow(arguments, index):
    """A row of the first table."""
    trial, row = Trial("narrow.py", index, arguments.seed), {}
    if "mix" in arguments.parts:
        count, seconds = trial.search(MIX, 1 << 40, MIX_SECONDS)
        row["default"] = f"{count:,}" if count and seconds <= MIX_SECONDS else f">{MIX_SECONDS} s"
        row["seconds"] = f"{seconds:.2f}"
    if "engines" in arguments.parts:
        for engine in MIX:
            most = cap(trial.check, arguments.cases)
            row[engine] = shown(trial.search([engine], most)[0], most)
    for engine in (each for each in PROPOSING if each in arguments.parts):
        most = cap(trial.check, getattr(arguments, f"{engine}_cases"))
        most = arguments.magic_cases if engine == "atheris" and is_magic(trial.check.target) else most
        row[engine] = "refused" if refusal_of(engine) else shown(trial.follow(engine, most), most)
    if "testfloat" in arguments.parts and arguments.testfloat:
        for level in (1, 2):
            found = trial.testfloat(arguments.testfloat, level, arguments.testfloat_cases)
            row[f"TestFloat {level}"] = shown(*found)
    return row


def diagnose(arguments, check, faults):
    return outcomes_of(check, faults, arguments.seed, arguments.diagnosis_cases, "pairs" in arguments.parts)


def run_control(arguments, index):
    trial = Trial("controls.py", index, arguments.seed)
    return trial.search(MIX, cap(trial.check, arguments.control_cases))[0]


def print_table(rows):
    heads = list(rows[0])
    lines = [heads, ["---"] * len(heads), *([row[head] for head in heads] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("|", " | ".join(map(str.ljust, line, widths)), "|")
    print(flush=True)


def chosen(file, arguments):
    checks = enumerate(plan_of(file).checks)
    return {
        index: check
        for index, check in checks
        if re.search(arguments.only, check.target) and re.search(arguments.checks, label(check))
    }


def label(check):
    return str(check).partition(" ")[2].removesuffix(" nearest-even")


def summary(rows, column):
    plain = [row[column] for row in rows if not is_magic(row["fault"]) and row[column] != ABSENT]
    magic = [row[column] for row in rows if is_magic(row["fault"])]
    counts = [int(cell.replace(",", "")) for cell in plain if cell[0].isdigit()]

    def tally(cells):
        found = sum(not cell.startswith(">") for cell in cells)
        return "refused" if "refused" in cells else f"{found} of {len(cells)}"

    median, most = (f"{measure(counts):,.0f}" if counts else "" for measure in (statistics.median, max))
    return {"engine": column, "found": tally(plain), "magic": tally(magic), "median": median, "most": most}


def narrow_faults(pool, arguments):
    checks = chosen("narrow.py", arguments)
    if not checks or set(arguments.parts) <= {"controls", "diagnosis", "pairs"}:
        return True
    measured = dict(zip(checks.values(), pool.map(partial(measure_narrow, arguments), checks), strict=True))
    rows = [{"fault": check.target, "check": label(check), **row} for check, row in measured.items()]
    for engine in PROPOSING:
        if engine in arguments.parts and refusal_of(engine):
            print(f"--engine {engine} was refused: {refusal_of(engine)}")
    print(f"Cases to the first mismatch, seed {arguments.seed}. `>N`: none in the N cases tried.")
    if "TestFloat 1" in rows[0]:
        print(f"TestFloat: at most the first {arguments.testfloat_cases:,} cases of a level: a small part")
        print(f"of level 2 and of fma's level 1. {ABSENT}: it has no such function.")
    print()
    print_table(rows)
    if columns := [column for column in rows[0] if column not in ("fault", "check", "seconds")]:
        print_table([summary(rows, column) for column in columns])
    plain = [row for row in rows if not is_magic(row["fault"]) and "default" in row]
    if plain:
        print(f"The default mix's longest search: {max(float(row['seconds']) for row in plain):.2f} s")
    print()
    return not any(row["default"].startswith(">") for row in plain)


def controls(pool, arguments):
    checks = chosen("controls.py", arguments)
    counts = pool.map(partial(run_control, arguments), checks)
    failed = [label(check) for check, count in zip(checks.values(), counts, strict=True) if count]
    print(
        f"Controls: {len(failed)} of {len(checks)} fail in {arguments.control_cases:,} cases (text: 1/4)",
        *failed,
        sep="\n  ",
    )
    print()
    return not failed


def diagnoses(pool, arguments):
    faults = {
        check: wanted
        for check, names in all_faults().items()
        if re.search(arguments.checks, check)
        if (wanted := [name for name in names if re.search(arguments.only, name)])
    }
    if not faults:
        return True
    print("| faults | check | shown | said |\n| --- | --- | --- | --- |")
    outcomes = []
    for found in pool.map(partial(diagnose, arguments), faults, faults.values()):
        outcomes += found
        for one in (one for one in found if len(one.faults) == 1 or not one.is_shown):
            shown = (
                "yes"
                if one.is_shown
                else "no"
                if one.is_distinct or not one.said
                else "one is within the other"
            )
            print(
                f"| {' + '.join(one.faults)} | {one.check} | {shown} | {' / '.join(one.said)} |", flush=True
            )
    alone, pairs = ([one for one in outcomes if len(one.faults) == size] for size in (1, 2))
    print()
    reaches_marks = [names_half(alone, arguments.diagnosis_cases), shows_nine_in_ten(pairs)]
    untruths = [f"{' + '.join(one.faults)}: {untruth}" for one in outcomes for untruth in one.untruths]
    print(f"Untrue statements and wrong causes: {len(untruths)}", *untruths, sep="\n  ")
    return not untruths and (all(reaches_marks) or bool(arguments.only or arguments.checks))


def names_half(alone, cases):
    """Print the figures of the single faults. Those of `causes.py` were written for causes with a name."""
    found, split = (sum(len(one.said) > least for one in alone) for least in (0, 1))
    print(f"Of {len(alone)} faults, {found} show in {cases:,} cases (text: 1/4).")
    print(f"{sum(one.is_named for one in alone)} have their cause named, and {split} give several findings.")
    others = [one for one in alone if one.faults[0] not in causes.CHECKS]
    named = sum(one.is_named for one in others)
    print(f"Without those of causes.py, {named} of {len(others)} have their cause named.")
    return 2 * named >= len(others)


def shows_nine_in_ten(pairs):
    """Print the figures of the pairs."""
    both = sum(pair.is_shown for pair in pairs)
    within = sum(not (pair.is_shown or pair.is_distinct) for pair in pairs)
    print(f"Both faults are shown in {both} of {len(pairs)} pairs.")
    print(f"In {within} of the others, one fault changes no answer that the search asked of the other.")
    return both >= 0.9 * len(pairs)


def main():
    arguments, context = parse_arguments(), multiprocessing.get_context("spawn")
    cores, usable = context.Queue(), sorted(os.sched_getaffinity(0))
    for job in range(arguments.jobs):
        cores.put(usable[job % len(usable)])
    with ProcessPoolExecutor(arguments.jobs, context, take_a_core, (cores,)) as pool:
        passed = [narrow_faults(pool, arguments)]
        passed += [controls(pool, arguments)] if "controls" in arguments.parts else []
        passed += [diagnoses(pool, arguments)] if {"diagnosis", "pairs"} & set(arguments.parts) else []
    return not all(passed)


if __name__ == "__main__":
    sys.exit(main())
