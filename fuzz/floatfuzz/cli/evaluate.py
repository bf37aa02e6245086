"""`floatfuzz eval`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from floatfuzz.cli import options as shared
from floatfuzz.core.check import Check
from floatfuzz.core.errors import UsageError
from floatfuzz.core.parse_operand import read_operands
from floatfuzz.report.explain_eval import reasoning
from floatoracle.catalog import find_format, find_formats
from floatoracle.context import Context
from floatoracle.operations import Operand, check_formats, find_operation
from floatoracle.profiles import PROFILES
from floatoracle.rounding import find_rounding


def evaluate(
    op: Annotated[str, Argument(metavar="OP", help="An operation; see `floatfuzz list ops`.")],
    operands: Annotated[
        list[str],
        Argument(
            metavar="OPERAND...",
            help="Bits (0x3c00) or a value (1.5, -0x1.8p3, inf, nan, snan); a count; text; or a vector, as"
            " 1,2.5,0x3c00 or in joined hex.",
        ),
    ],
    format: Annotated[str, Option(metavar="F", help="The operands' format, or F+G with one for each.")],
    to: Annotated[str | None, Option(metavar="F", help="The result's format.")] = None,
    rounding: Annotated[str, Option(metavar="R", help="How to round.")] = "nearest-even",
    accumulate: shared.Accumulate = None,
    profile: shared.Profile = None,
    tininess: shared.Tininess = None,
    max_abs: shared.MaxAbs = None,
    functions: shared.Functions = None,
    config: shared.ConfigFile = None,
) -> None:
    """Show the oracle's answer, with its reasoning."""
    if tininess not in (None, "before", "after"):
        raise UsageError(f"--tininess is before or after, not {tininess!r}")
    name = (profile or "ieee").lower()
    # Reading a config takes as long as all the rest, so it is read only if it may be needed.
    is_needed = config or Path("floatfuzz.yaml").exists() or name not in PROFILES
    settings = shared.config_at(config) if is_needed or find_operation(op).reduces else None
    operation = find_operation(op)  # which a file of the config's may define
    custom, chosen = (settings.custom_formats, settings.profile(name)) if settings else ({}, PROFILES[name])
    if accumulate and not operation.reduces:
        raise UsageError(f"--accumulate is for sum, dot and dot-add, not for {operation}")
    if operation.converts and not to:
        raise UsageError("convert needs --to, the result's format")
    formats = find_formats(format, custom)
    result = check_formats(operation, formats, find_format(to, custom) if to else None)
    chosen = replace(chosen, tininess="before" if tininess == "before" else "after") if tininess else chosen
    context = Context.across(formats, result, find_rounding(rounding), chosen)
    if settings and operation.reduces:
        context = settings.accumulating(context, accumulate)
    operation = operation.for_context(context)
    read, notes = read_operands(operands, operation, context)
    print(*reasoning(operation, read, context), *notes, sep="\n")
    if max_abs:
        _show_max_abs(Check("oracle", operation, context), read, max_abs)


def _show_max_abs(check: Check, operands: Sequence[Operand], max_abs: list[str]) -> None:
    from floatfuzz.core.config import RunOptions
    from floatfuzz.report.explain_max_abs import results_within_max_abs
    from floatfuzz.search.plan_bounds import with_bound

    check = with_bound(check, RunOptions().overridden(max_abs=max_abs))
    print(
        results_within_max_abs(check, operands) if check.max_abs else "--max-abs adds no right result here."
    )
