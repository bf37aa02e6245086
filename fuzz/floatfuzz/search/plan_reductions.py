"""The accumulation and the lengths of a sum's check, from the options and from what the target declares."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.config.reductions import read_lengths, write_lengths
from floatfuzz.core.errors import UsageError
from floatoracle.blocks import require_length
from floatoracle.errors import OracleError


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
