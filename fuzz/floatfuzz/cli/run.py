"""`floatfuzz run`."""

import shlex
import sys
from typing import Annotated

from typer import Argument, Exit, Option

from floatfuzz.cli import options as shared
from floatfuzz.core.errors import FOUND, CannotTest

Names = list[str] | None
_NOT_SETTINGS = ("config", "update_baseline", "prune_baseline", "forget_missing", "reason")


def run(
    targets: Annotated[
        Names,
        Argument(
            metavar="[TARGET]...",
            help="A built-in target, adapter.py, module:function, ./lib.so or ./lib.so:symbol."
            " With none: native, gmpy2 and the in-house backends.",
            show_default=False,
        ),
    ] = None,
    op: Annotated[Names, Option(metavar="A,B", help="Operations; see `floatfuzz list ops`.")] = None,
    format: Annotated[
        Names,
        Option(
            metavar="F,G", help="The operands' formats; F+G has one for each. See `floatfuzz list formats`."
        ),
    ] = None,
    to: Annotated[Names, Option(metavar="F,G", help="The formats of the results.")] = None,
    rounding: Annotated[
        Names,
        Option(metavar="R,S", help="nearest-even, nearest-away, toward-zero, up, down, odd, away, or all."),
    ] = None,
    time: Annotated[
        str | None, Option(metavar="60s", help="The budget of the whole search; 20s if none is given.")
    ] = None,
    cases: Annotated[str | None, Option(metavar="N", help="The budget as cases for each check.")] = None,
    exhaustive: Annotated[bool | None, Option("--exhaustive", help="Try every case.")] = None,
    min_cases: Annotated[
        str | None,
        Option(metavar="N", help="Exit 3 if a check judges fewer cases; by default, 2% of those drawn."),
    ] = None,
    seed: shared.Seed = None,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Worker processes; one for each core if left out.")
    ] = None,
    engine: Annotated[
        Names,
        Option(metavar="A,B", help="patterns, boundaries, random (the default three), hypothesis, atheris."),
    ] = None,
    flags: Annotated[
        bool | None,
        Option(
            "--flags/--no-flags",
            help="Judge the exception flags of targets that give them.",
            show_default=False,
        ),
    ] = None,
    profile: shared.Profile = None,
    tininess: shared.Tininess = None,
    really_rounds: Annotated[
        str | None, Option(metavar="R", help="Hold what declares nearest-even to this rounding instead.")
    ] = None,
    max_ulps: Annotated[
        Names,
        Option(
            metavar="X",
            help="Hold results to this error: a number of ulps, faithful, or 0 for correct rounding;"
            " for one operation, exp=0.51.",
        ),
    ] = None,
    max_abs: shared.MaxAbs = None,
    measure: Annotated[
        bool | None,
        Option("--measure", help="Report errors against no bound; only a wrong special case fails."),
    ] = None,
    domain: Annotated[
        Names,
        Option(
            metavar="LOW..HIGH", help="Keep the operands to this range; for one operation, pow=0..2,-5..5."
        ),
    ] = None,
    accumulate: shared.Accumulate = None,
    length: shared.Length = None,
    exclude: Annotated[
        Names,
        Option(metavar="A,B", help="Leave out these classes of operand, such as nan, infinity or subnormal."),
    ] = None,
    threads: Annotated[
        int | None, Option(metavar="N", help="Also call a library's function from this many threads at once.")
    ] = None,
    signature: Annotated[
        str | None, Option(metavar="'C'", help="The C types of ./lib.so:symbol, like 'uint32_t(uint32_t)'.")
    ] = None,
    prefix: shared.Prefix = None,
    functions: shared.Functions = None,
    python: shared.Python = None,
    command: Annotated[
        Names,
        Option(metavar="'PROGRAM ARGS'", help="Test a program that answers lines of hex operands."),
    ] = None,
    radix: Annotated[
        str | None,
        Option(metavar="hex|value", help="A program's numbers are bit patterns in hex, or decimal text."),
    ] = None,
    against: Annotated[
        Names,
        Option(
            metavar="OLD", help="Fail only on cases that this TARGET or program gets right, or less wrong."
        ),
    ] = None,
    against_python: Annotated[
        str | None,
        Option(metavar="PATH", help="Run the old version in this interpreter or virtual environment."),
    ] = None,
    fenv: Annotated[
        bool | None,
        Option("--fenv", help="Set the processor's rounding and read its flags around each call."),
    ] = None,
    timeout: Annotated[
        str | None, Option(metavar="5s", help="How long one call may take before it counts as a hang.")
    ] = None,
    memory: Annotated[
        int | None, Option(metavar="MIB", help="How much a target may allocate; 2048 if left out.")
    ] = None,
    scheduler: Annotated[
        str | None,
        Option(metavar="ADDRESS", help="Run the shards on the Dask cluster whose scheduler is here."),
    ] = None,
    corpus: Annotated[
        str | None, Option(metavar="DIR", help="Try this corpus first, and add the findings to it.")
    ] = None,
    no_corpus: Annotated[
        bool | None, Option("--no-corpus", help="Use generated cases only, and not even the shipped corpus.")
    ] = None,
    baseline: Annotated[
        str | None, Option(metavar="FILE", help="The known findings, which do not fail the run.")
    ] = None,
    update_baseline: Annotated[
        bool,
        Option("--update-baseline", help="Add the new findings and the checks that ran to the baseline."),
    ] = False,
    reason: Annotated[str | None, Option(metavar="TEXT", help="Why the new findings are accepted.")] = None,
    prune_baseline: Annotated[
        bool, Option("--prune-baseline", help="Remove the mended findings from the baseline.")
    ] = False,
    forget_missing: Annotated[
        bool, Option("--forget-missing", help="Remove the checks that no longer run from the baseline.")
    ] = False,
    report: shared.ReportFile = None,
    junit: Annotated[str | None, Option(metavar="FILE", help="Write JUnit XML too.")] = None,
    html: Annotated[str | None, Option(metavar="FILE", help="Write the report as one web page too.")] = None,
    plot: Annotated[
        str | None, Option(metavar="FILE", help="Draw error against input, as .png, .svg or .pdf.")
    ] = None,
    config: shared.ConfigFile = None,
) -> None:
    """Search for cases in which a target and the oracle disagree.

    An option that is left out means all that the target declares.
    """
    given = {name: value for name, value in locals().items() if name not in _NOT_SETTINGS}
    try:
        from floatfuzz.core.config.functions import load_functions_of
        from floatfuzz.report.terminal import Terminal
        from floatfuzz.workflows.baseline.compare import Revision
        from floatfuzz.workflows.run import run as run_workflow

        load_functions_of(targets or [], [])  # the config may give them bounds
        revision = Revision(update_baseline, prune_baseline, forget_missing, reason)
        typed = shlex.join(["floatfuzz", *sys.argv[1:]])
        outcome = run_workflow(shared.config_at(config), given, revision, typed, Terminal(), config)
    except KeyboardInterrupt:
        raise CannotTest("interrupted before any case ran") from None
    raise Exit(FOUND if outcome.new_findings else 0)
