"""`floatfuzz vectors` and `verify` against Berkeley TestFloat's `testfloat_gen` and `testfloat_ver`.

    python benchmarks/vectors.py FOLDER/OF/THOSE/PROGRAMS

First, for every function that testfloat_ver knows and every option that bears on it, each side verifies the
other's cases with -checkAll. Then both are timed as whole commands, start-up included, on one core.
"""

import argparse
import contextlib
import io
import re
import subprocess
import sys
import tempfile
import time
from itertools import islice, product
from pathlib import Path
from statistics import median

from common import pin_to_one_core

from floatfuzz.cli.main import app
from floatfuzz.workflows.vectors.testfloat import FUNCTIONS

ROUNDINGS = ("-rnear_even", "-rnear_maxMag", "-rminMag", "-rmin", "-rmax", "-rodd")
SPELLINGS = {"extf80": "extF80", "muladd": "mulAdd", "roundtoint": "roundToInt"}
TIMED = {"f16_add": 8_000_000, "f32_mulAdd": 8_000_000, "f64_div": 8_000_000, "f128_mul": 8_000_000}
SAMPLED_FROM = 46_464  # the whole of level 1, for two operands


def known_functions(programs):
    for name in FUNCTIONS:
        name = "_".join(SPELLINGS.get(word, word) for word in name.split("_"))
        done = subprocess.run([programs / "testfloat_ver", name], input=b"", capture_output=True)
        if b"no errors" in done.stdout:  # some builds take the bf16 names, and then verify nothing
            yield name


def option_sets(function):
    if re.search(r"_(eq|le|lt|rem)", function):
        return [()]
    if re.search(r"roundToInt|_to_u?i", function):
        return list(product(ROUNDINGS, ("-notexact", "-exact")))
    choices = [ROUNDINGS]
    if re.search(r"_(mul|div)|f\d+_to_", function, re.IGNORECASE):
        choices.append(("-tininessafter", "-tininessbefore"))
    if re.fullmatch(r"extF80_(add|sub|mul|div|sqrt)", function):
        choices.append(("-precision80", "-precision64", "-precision32"))
    return list(product(*choices))


def floatfuzz(*arguments):
    """In this process, since there are thousands of calls. The exit code and the output."""
    with contextlib.redirect_stdout(io.StringIO()) as said:
        return app(list(map(str, arguments)), standalone_mode=False), said.getvalue()


def disagreements(programs, words, cases, file):
    floatfuzz("vectors", *words, "-n", cases, "--output", file)
    done = subprocess.run(
        [programs / "testfloat_ver", "-checkAll", *words],
        input=file.read_text(),
        capture_output=True,
        text=True,
    )
    if done.returncode or f"In {cases} tests, no errors" not in done.stdout:
        yield f"testfloat_ver rejects our {' '.join(words)}:\n{done.stdout[:600]}"
    with subprocess.Popen([programs / "testfloat_gen", *words], stdout=subprocess.PIPE) as generator:
        lines = list(islice(generator.stdout, SAMPLED_FROM))
        generator.kill()
    file.write_bytes(b"".join(lines[:: len(lines) // cases | 1]))
    code, said = floatfuzz("verify", "-checkAll", *words, file)
    if code:
        yield f"verify rejects testfloat_gen's {' '.join(words)}:\n{said[:600]}"


def accept(programs, pattern, cases, file):
    functions = [name for name in known_functions(programs) if re.search(pattern, name)]
    runs = [[*options, function] for function in functions for options in option_sets(function)]
    failures = 0
    for words in runs:
        for disagreement in disagreements(programs, words, cases, file):
            failures += 1
            print(disagreement, flush=True)
    print(f"{len(functions)} functions, {len(runs):,} sets of options, {cases:,} cases: {failures} rejected")
    return bool(runs) and not failures


def seconds(command, lines=None, file=None):
    """To read the file, or else to write so many lines into a pipe."""
    began = time.monotonic()
    if file:
        with file.open() as given:
            subprocess.run(command, stdin=given, capture_output=True, check=True)
    else:
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            left = len(process.stdout.readline()) * (lines - 1)
            while left > 0 and (chunk := process.stdout.read1(1 << 20)):
                left -= len(chunk)
            process.kill()
    return time.monotonic() - began


def race(programs, repeats, file):
    pin_to_one_core()
    ours = [sys.executable, "-m", "floatfuzz"]
    print(
        "| Function | Lines | `vectors` / `testfloat_gen` | `verify` / `testfloat_ver` |\n|---|---|---|---|"
    )
    for function, lines in TIMED.items():
        floatfuzz("vectors", function, "-n", lines, "--output", file)
        writing = [
            seconds([programs / "testfloat_gen", "-forever", function], lines)
            / seconds([*ours, "vectors", "-forever", function], lines)
            for _ in range(repeats)
        ]
        reading = [
            seconds([programs / "testfloat_ver", function], file=file)
            / seconds([*ours, "verify", function], file=file)
            for _ in range(repeats)
        ]
        print(f"| {function} | {lines:,} | {median(writing):.2f}× | {median(reading):.2f}× |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("programs", type=Path, help="the folder of testfloat_gen and testfloat_ver")
    parser.add_argument("--only", choices=("acceptance", "speed"))
    parser.add_argument("--function", default="", help="a regular expression that narrows the acceptance")
    parser.add_argument("--cases", type=int, default=2000, help="for each function and set of options")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    programs = arguments.programs.resolve()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "cases.txt"
        if arguments.only != "speed" and not accept(programs, arguments.function, arguments.cases, file):
            raise SystemExit(1)
        if arguments.only != "acceptance":
            race(programs, arguments.repeats, file)


if __name__ == "__main__":
    main()
