"""`floatfuzz vectors`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Exit, Option

from floatfuzz.cli import options as shared

Op = Annotated[str | None, Option("--op", metavar="OP", help="The operation; see `floatfuzz list ops`.")]
Format = Annotated[str | None, Option(metavar="F", help="The operands' format, or F+G with one for each.")]
To = Annotated[str | None, Option(metavar="F", help="The result's format.")]
Rounding = Annotated[str | None, Option(metavar="R", help="How to round; nearest-even if left out.")]


def show_help_for_h(context: Context, words: list[str] | None) -> None:
    """Answer TestFloat's `-h`. As an option of the command's, it would be found inside `-checkNaNs` too."""
    if "-h" in (words or ()):
        print(context.get_help())
        raise Exit


def vectors(
    context: Context,
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="[FUNCTION | TYPE [N]]",
            help="In TestFloat's spelling: a function such as f32_mulAdd, or bare operands such as f32 2.",
            show_default=False,
        ),
    ] = None,
    op: Op = None,
    format: Format = None,
    to: To = None,
    rounding: Rounding = None,
    accumulate: shared.Accumulate = None,
    length: shared.Length = None,
    cases: Annotated[str | None, Option(metavar="N", help="How many cases; 10,000 if left out.")] = None,
    exhaustive: Annotated[bool | None, Option("--exhaustive", help="Write every case, in order.")] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Chooses the cases; 1 if left out.")] = None,
    engine: Annotated[
        list[str] | None, Option(metavar="A,B", help="patterns, boundaries, random; all three if left out.")
    ] = None,
    profile: shared.Profile = None,
    tininess: shared.Tininess = None,
    style: Annotated[
        str | None,
        Option(
            "--as",
            metavar="testfloat|csv|yaml",
            help="If left out: by the file's suffix, or else TestFloat lines (CSV for a text operation).",
        ),
    ] = None,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Write here, gzipped if it ends in .gz; -o for short.")
    ] = None,
    functions: shared.Functions = None,
    config: shared.ConfigFile = None,
) -> None:
    """Write test vectors with their expected results.

    Where the standard leaves a choice, the answer is SoftFloat's unless --profile says otherwise.

    \b
    The options of testfloat_gen work too:
      -rnear_even -rnear_maxMag -rminMag -rmin -rmax -rodd
      -tininessbefore -tininessafter  -exact -notexact
      -precision32 -precision64 -precision80
      -level 1|2  -n N  -forever  -seed N  -prefix TEXT
    """
    from floatfuzz.core.config import RunOptions
    from floatfuzz.core.config.reductions import read_lengths
    from floatfuzz.workflows.vectors.generate import write_vectors
    from floatfuzz.workflows.vectors.spec import VectorSpec

    show_help_for_h(context, words)
    options = RunOptions().overridden(
        cases=cases, exhaustive=exhaustive, seed=seed, engine=engine, tininess=tininess
    )
    request = VectorSpec(
        op,
        format,
        to,
        rounding,
        profile,
        options.tininess,
        accumulate=accumulate,
        lengths=read_lengths(length or ()),
    )
    write_vectors(request, words or [], options, style, output, shared.config_at(config))
