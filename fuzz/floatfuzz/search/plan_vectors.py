"""What the options mean for checks on vectors: a sum's accumulation and lengths, and what cannot apply."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.config.bounds import setting_for
from floatfuzz.core.config.reductions import read_lengths, write_lengths
from floatfuzz.core.errors import UsageError
from floatoracle.blocks import require_length
from floatoracle.errors import OracleError

_RULE_FOR_SUMS = "--accumulate says how it is judged, and --max-abs can loosen that"


def with_accumulation(
    check: Check,
    options: RunOptions,
    definitions: Definitions,
    accumulate: str | None = None,
    lengths: Sequence[str] = (),
) -> Check:
    """The check under the options, or else under the declared `accumulate` and `lengths`."""
    if not check.operation.reduces:
        require_length(check.context, read_lengths(lengths))
        if accumulate or (lengths and not check.operation.on_blocks):
            raise OracleError("`length` and `accumulate` are for sum, dot and dot-add")
        return check
    declared, asked = read_lengths(lengths), read_lengths(options.length)
    if declared and not set(asked) <= set(declared):
        raise UsageError(
            f"--length {write_lengths(asked)}: {check} takes only vectors of length {write_lengths(declared)}"
        )
    try:
        context = definitions.accumulating(check.context, options.accumulate or accumulate)
    except OracleError as error:
        if options.accumulate:
            raise UsageError(f"--accumulate: {error}") from None
        raise
    return replace(check, context=context, lengths=asked or declared, flags=False)


def require_applicable(checks: Sequence[Check], options: RunOptions) -> None:
    """Refuse a bound or a domain where all checks are on vectors, since a pass would seem to vouch for it."""
    if not all(has_vectors(check.operand_formats) for check in checks):
        return
    for check in checks:
        ignored: dict[str, object] = {"--max-ulps": options.max_ulps, "--domain": options.domain}
        if check.operation.on_blocks:
            ignored["--max-abs"] = options.max_abs
        for option, given in ignored.items():
            if setting_for(check.operation, given) is not None:
                rule = "blocks have rules of their own" if check.operation.on_blocks else _RULE_FOR_SUMS
                raise UsageError(f"{option} does not apply to {check.operation} of vectors; {rule}")


def unused_for_vectors(checks: Sequence[Check], options: RunOptions) -> list[str]:
    """The options that are for sums, where there is none. A block's length is checked."""
    if any(check.operation.reduces for check in checks):
        return []
    of_blocks = [check.context for check in checks if check.operation.on_blocks]
    for context in of_blocks:
        require_length(context, read_lengths(options.length))
    given = ["accumulate"] if options.accumulate else []
    given += ["length"] if options.length and not of_blocks else []
    return [f"--{name}, which is for sum, dot and dot-add" for name in given]
