"""`floatfuzz verify`."""

import shlex
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Exit, Option

from floatfuzz.cli import options as shared
from floatfuzz.cli.vectors import Format, Op, Rounding, To, show_help_for_h
from floatfuzz.core.errors import FOUND

Columns = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="ROLE=HEADING",
        help="The column for a role such as a, result, flags or rounding; ignore=HEADING leaves one out.",
    ),
]
Radices = Annotated[
    list[str] | None,
    Option(
        "--radix",
        metavar="[COLUMN=]RADIX",
        help="Bit patterns in hex, decimal or binary, or value for the numbers themselves.",
    ),
]
RoundingCodes = Annotated[
    list[str] | None,
    Option(metavar="CODES", help="What a rounding column's codes mean: riscv, x86, arm, or 1=up,2=down."),
]


def verify(
    context: Context,
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="[FUNCTION] [FILE]...",
            help="A TestFloat function such as f32_add, and the files; standard input if there is none.",
            show_default=False,
        ),
    ] = None,
    op: Op = None,
    format: Format = None,
    to: To = None,
    rounding: Rounding = None,
    accumulate: shared.Accumulate = None,
    length: shared.Length = None,
    column: Columns = None,
    radix: Radices = None,
    rounding_codes: RoundingCodes = None,
    profile: shared.Profile = None,
    tininess: shared.Tininess = None,
    max_ulps: Annotated[list[str] | None, Option(metavar="X", help="An error bound, as for `run`.")] = None,
    max_abs: shared.MaxAbs = None,
    measure: Annotated[bool | None, Option("--measure", help="Report errors against no bound.")] = None,
    report: shared.ReportFile = None,
    functions: shared.Functions = None,
    config: shared.ConfigFile = None,
) -> None:
    """Judge recorded results.

    Reads TestFloat lines, FPgen, parse-number, CSV, YAML and simulators' logs, gzipped or not, and NumPy's
    .npy and .npz. For TestFloat lines, name the function, or call the file something like
    f32_mulAdd.minMag.txt. Whatever the standard allows is right unless an option pins it.

    \b
    The options of testfloat_ver work too:
      -rnear_even -rnear_maxMag -rminMag -rmin -rmax -rodd
      -tininessbefore -tininessafter  -exact -notexact
      -precision32 -precision64 -precision80
      -checkNaNs -checkInvInts -checkAll  -errors N  -errorstop
    """
    from floatfuzz.core.config import RunOptions
    from floatfuzz.core.config.reductions import read_lengths
    from floatfuzz.report.terminal import Terminal
    from floatfuzz.workflows.vectors.options import ReadOptions
    from floatfuzz.workflows.vectors.spec import VectorSpec
    from floatfuzz.workflows.vectors.verify import verify_inputs

    show_help_for_h(context, words)
    settings = shared.config_at(config)
    given = RunOptions().overridden(tininess=tininess, max_ulps=max_ulps, max_abs=max_abs, measure=measure)
    request = VectorSpec(
        op,
        format,
        to,
        rounding,
        profile,
        given.tininess,
        accumulate=accumulate,
        lengths=read_lengths(length or ()),
    )
    command = shlex.join(["floatfuzz", *sys.argv[1:]])
    path = Path(report) if report else None
    options = ReadOptions.parse(column or [], radix or [], rounding_codes or [])
    outcome = verify_inputs(request, words or [], path, settings, command, Terminal(), given, options)
    raise Exit(FOUND if outcome.findings else 0)
