"""`floatfuzz eval`."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from floatfuzz.cli import options as shared
from floatfuzz.errors import UsageError
from floatfuzz.reporting.reasoning import reasoning
from floatoracle.catalog import find_format
from floatoracle.codec import decode
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_RESULT, INEXACT, OVERFLOW
from floatoracle.formats import FloatFormat, Format
from floatoracle.operations import COUNT, COUNT_FORMAT, OPERATIONS, TEXT, Operand, Slot, find_operation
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
    if (
        config or Path("floatfuzz.yaml").exists() or name not in PROFILES
    ):  # reading one takes as long as all the rest
        settings = shared.config_at(config)
        fmt, result, chosen = settings.format(format), settings.format(to or format), settings.profile(name)
    else:
        fmt, result, chosen = find_format(format), find_format(to or format), PROFILES[name]
    if operation.name == "convert" and not to:
        raise UsageError("convert needs --to, the result's format")
    if len(operands) != len(operation.operands):
        raise UsageError(f"{operation} takes {len(operation.operands)} operand(s), not {len(operands)}")
    chosen = replace(chosen, tininess="before" if tininess == "before" else "after") if tininess else chosen
    read = [read_operand(text, slot, fmt) for text, slot in zip(operands, operation.operands, strict=True)]
    context = Context(fmt, result, find_rounding(rounding), chosen)
    print(
        *reasoning(operation, [operand for operand, _ in read], context),
        *filter(None, (note for _, note in read)),
        sep="\n",
    )


def read_operand(text: str, slot: Slot, fmt: Format) -> tuple[Operand, str]:
    """The operand, and a note if it is not quite what was typed."""
    if slot is TEXT:
        return text, ""
    if slot is COUNT:
        if (
            not re.fullmatch(r"[-+]?\d{1,10}", text)
            or not COUNT_FORMAT.lowest <= int(text) <= COUNT_FORMAT.highest
        ):
            raise UsageError(f"{text!r} is not a count: a whole number within ±2^31")
        return int(text) % (1 << COUNT_FORMAT.bits), ""
    lower = text.lower()
    if re.fullmatch(r"0x[\da-f][\da-f_]*", lower):
        return int(lower[2:].replace("_", ""), 16), ""
    if re.fullmatch(r"[-+]0x[\da-f]+", lower):
        raise UsageError(f"bits have no sign: write {text[1:]} for bits, or {text}p0 for the value")
    if re.fullmatch(r"[-+]?snan", lower):
        if not isinstance(fmt, FloatFormat) or fmt.quiet_bit < 2:
            raise UsageError(f"{fmt} has no signalling NaN")
        return int(OPERATIONS["parse"]([lower.replace("snan", "inf")], Context(fmt, fmt)).result) | 1, ""
    try:
        read = OPERATIONS["parse-hex" if "0x" in lower else "parse"]([text], Context(fmt, fmt))
    except OracleError as error:
        hint = f"; for bits, write 0x{text}" if re.fullmatch(r"[\da-f]+", lower) else ""
        raise UsageError(f"{error}{hint}") from None
    if read.status & (OVERFLOW | ANY_RESULT) or (
        read.exact and read.exact.is_nan != decode(fmt, int(read.result)).is_nan
    ):
        raise UsageError(f"{text:.60} is outside the range of {fmt}")
    return (
        read.result,
        f"The operand {text:.60} is not exact in {fmt}; the nearest number stands in."
        if read.status & INEXACT
        else "",
    )
