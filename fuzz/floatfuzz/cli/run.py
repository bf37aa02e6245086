"""`floatfuzz run`."""

from __future__ import annotations

import shlex
import sys
from typing import Annotated

from typer import Argument, Exit, Option

from floatfuzz.cli import options as shared
from floatfuzz.errors import FOUND, CannotTest

Names = list[str] | None


def run(
    targets: Annotated[
        Names,
        Argument(
            metavar="[TARGET]...",
            help="A built-in target, adapter.py, module:function or ./lib.so:symbol."
            " With none: native, gmpy2 and the in-house backends.",
            show_default=False,
        ),
    ] = None,
    op: Annotated[Names, Option(metavar="A,B", help="Operations; see `floatfuzz list ops`.")] = None,
    format: Annotated[
        Names, Option(metavar="F,G", help="The operands' formats; see `floatfuzz list formats`.")
    ] = None,
    to: Annotated[Names, Option(metavar="F,G", help="The result formats of conversions.")] = None,
    rounding: Annotated[
        Names,
        Option(metavar="R,S", help="nearest-even, nearest-away, toward-zero, up, down, odd, away, or all."),
    ] = None,
    time: Annotated[
        str | None, Option(metavar="60s", help="The budget of the whole search; 20s if none is given.")
    ] = None,
    cases: Annotated[str | None, Option(metavar="N", help="The budget as cases for each check.")] = None,
    exhaustive: Annotated[bool | None, Option("--exhaustive", help="Try every case.")] = None,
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
        float | None, Option(metavar="X", help="Hold results to this error, not to correct rounding.")
    ] = None,
    python: shared.Python = None,
    command: Annotated[
        str | None,
        Option(metavar="'PROGRAM ARGS'", help="Test a program that answers lines of hex operands."),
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
    no_corpus: Annotated[bool | None, Option("--no-corpus", help="Use generated cases only.")] = None,
    report: shared.ReportFile = None,
    config: shared.ConfigFile = None,
) -> None:
    """Search for cases in which a target and the oracle disagree.

    An option that is left out means all that the target declares.
    """
    given = {name: value for name, value in locals().items() if name != "config"}
    try:
        from floatfuzz import pipeline
        from floatfuzz.reporting.terminal import Terminal

        settings = shared.config_at(config)
        typed = shlex.join(["floatfuzz", *sys.argv[1:]])
        outcome = pipeline.run(settings.run.overridden(**given), settings, typed, Terminal())
    except KeyboardInterrupt:
        raise CannotTest("interrupted before any case ran") from None
    raise Exit(FOUND if outcome.findings else 0)
