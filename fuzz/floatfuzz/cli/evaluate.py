"""`floatfuzz eval`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from floatfuzz.cli import options as shared
from floatfuzz.core.errors import UsageError
from floatfuzz.core.parse_operand import read_operand
from floatfuzz.report.explain_eval import reasoning
from floatoracle.catalog import find_format
from floatoracle.context import Context
from floatoracle.operations import find_operation
from floatoracle.profiles import PROFILES
from floatoracle.rounding import find_rounding


def evaluate(
    op: Annotated[str, Argument(metavar="OP", help="An operation; see `floatfuzz list ops`.")],
    operands: Annotated[
        list[str],
        Argument(
            metavar="OPERAND...",
            help="Bits (0x3c00) or a value (1.5, -0x1.8p3, inf, nan, snan); a count; or text.",
        ),
    ],
    format: Annotated[str, Option(metavar="F", help="The operands' format.")],
    to: Annotated[str | None, Option(metavar="F", help="The result format of a conversion.")] = None,
    rounding: Annotated[str, Option(metavar="R", help="How to round.")] = "nearest-even",
    profile: shared.Profile = None,
    tininess: shared.Tininess = None,
    config: shared.ConfigFile = None,
) -> None:
    """Show the oracle's answer, with its reasoning."""
    for operand in operands:
        if operand.startswith("--"):
            raise UsageError(f"no such option: {operand}")
    if tininess not in (None, "before", "after"):
        raise UsageError(f"--tininess is before or after, not {tininess!r}")
    operation, name = find_operation(op), (profile or "ieee").lower()
    # Reading a config takes as long as all the rest, so it is read only if it may be needed.
    if config or Path("floatfuzz.yaml").exists() or name not in PROFILES:
        settings = shared.config_at(config)
        fmt, result, chosen = settings.format(format), settings.format(to or format), settings.profile(name)
    else:
        fmt, result, chosen = find_format(format), find_format(to or format), PROFILES[name]
    if operation.converts and not to:
        raise UsageError("convert needs --to, the result's format")
    if len(operands) != len(operation.operands):
        raise UsageError(f"{operation} takes {len(operation.operands)} operand(s), not {len(operands)}")
    chosen = replace(chosen, tininess="before" if tininess == "before" else "after") if tininess else chosen
    read = [read_operand(text, slot, fmt) for text, slot in zip(operands, operation.operands, strict=True)]
    context = Context(fmt, result, find_rounding(rounding), chosen)
    lines = reasoning(operation, [operand for operand, _ in read], context)
    print(*lines, *(note for _, note in read if note), sep="\n")
