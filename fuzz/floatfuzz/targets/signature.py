"""Reading from the options what a bare function or a program is meant to be."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

from floatfuzz.core.config import RunOptions
from floatfuzz.core.errors import UsageError
from floatfuzz.core.protocol import HARDWARE_ROUNDINGS
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.targets.child.decimal_values import ROUNDINGS as DECIMAL_ROUNDINGS
from floatfuzz.targets.child.python_values import is_decimal
from floatfuzz.targets.child.signature import Claim
from floatoracle.catalog import formats_name
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.mixed import Formats
from floatoracle.operations import Operation, check_formats
from floatoracle.rounding import Rounding, find_rounding


@lru_cache(1024)
def description(fmt: Format) -> dict[str, Any]:
    """A format as plain data, for a process in which the oracle may not run."""
    return fmt.parameters() | {name: getattr(fmt, name) for name in fmt.derived_fields()}


def operands_description(formats: Formats) -> dict[str, Any]:
    """The `description` of the operands' one format; or their joined name, with each one's as `operands`."""
    if len(formats) == 1:
        return description(formats[0])
    return {"name": formats_name(formats), "operands": list(map(description, formats))}


def results_for(
    operation: Operation, operations: Sequence[Operation], to: Sequence[Format]
) -> Sequence[Format]:
    """What `--to` says of one of several operations. If one converts, it is only for that one."""
    meant = [one for one in operations if one.converts]
    meant = meant or [one for one in operations if one.takes_result_format]
    return to if not meant or operation in meant else []


def make_claim(
    name: str,
    kind: str,
    options: RunOptions,
    operations: Sequence[Operation],
    formats: Sequence[Formats],
    to: Sequence[Format],
) -> Claim:
    _require_given(name, operations, formats)
    if len(operations) > 1:
        raise UsageError(
            f"{name} is one operation, but --op names {len(operations)}; give each its own run,"
            " or its own `op` in the config's `targets`"
        )
    # A Python function sees its operands' type, or their values, so it can serve several formats.
    for option, named in (("--format", formats), ("--to", to)):
        if len(named) > 1 and kind != "function":
            raise UsageError(f"{name} has one signature, but {option} names {len(named)} formats")
    claim = _claim(name, operations[0], operations[0].fitting(formats), to, options.rounding, options.fenv)
    if len(claim.roundings) > 1 and not options.fenv:
        raise UsageError(
            f"nothing tells {name} how to round, so it can be held to only one --rounding;"
            " for a function that follows the processor's mode, add --fenv"
        )
    return claim


def program_claims(
    name: str,
    placeholders: Collection[str],
    options: RunOptions,
    operations: Sequence[Operation],
    formats: Sequence[Formats],
    to: Sequence[Format],
) -> tuple[Claim, ...]:
    """A claim for each operation of a program, which can do several things only if it is told which."""
    _require_given(name, operations, formats)
    claims = []
    for operation in operations:
        fitting = operation.fitting(formats) or formats
        accepted = [each for each in fitting if all(map(operation.accepts, each))] or fitting
        needs_result = operation.takes_result_format and any(len(each) > 1 for each in accepted)
        results = to if needs_result else results_for(operation, operations, to)
        claim = _claim(name, operation, accepted, results, options.rounding, fenv=False)
        claims.append(claim._replace(radix=options.radix or "hex"))
    if options.radix == "value":
        for fmt in chain(*formats, to):
            if not is_decimal(description(fmt)) and not fmt.is_integer and fmt.name != "binary64":
                raise UsageError(
                    f"--radix value is for decimal formats, integers and binary64; {fmt} needs hex"
                )
    roundings = max((claim.roundings for claim in claims), key=len)
    for option, named in (("op", operations), ("format", formats), ("to", to), ("rounding", roundings)):
        if len(named) > 1 and option not in placeholders:
            raise UsageError(
                f"--{option} names {len(named)}, but nothing tells {name} which is meant;"
                f" put {{{option}}} in the command, or name only one"
            )
    return tuple(claims)


def _require_given(name: str, operations: Sequence[Operation], formats: Sequence[Formats]) -> None:
    missing = [option for option, given in (("--op", operations), ("--format", formats)) if not given]
    if missing:
        raise UsageError(
            f"say what {name} is meant to be with {' and '.join(missing)}, as in --op add --format binary64"
        )


def _claim(
    name: str,
    operation: Operation,
    formats: Sequence[Formats],
    to: Sequence[Format],
    roundings: Sequence[str],
    fenv: bool,
) -> Claim:
    if operation.converts and not to:
        raise UsageError(f"say what {name} converts to with --to")
    named: list[Format | None] = [*to] or [None]
    results = [check_formats(operation, each, result) for each in formats for result in named]
    modes = _roundings(roundings if operation.rounds else [], _settable(results) if fenv else None)
    # Refuses a rounding that the operation does not have. A program's other roundings may lack the last slot.
    forms = [
        operation.for_context(Context.across(formats[0], results[0], Rounding(mode)))
        for mode in modes
        if Rounding(mode).is_stochastic
    ]
    return Claim(
        name,
        operation.name,
        tuple(slot.value for slot in max([operation, *forms], key=lambda form: len(form.operands)).operands),
        operation.result.value,
        tuple(map(operands_description, formats)),
        tuple(map(description, to if operation.takes_result_format else ())),
        modes,
        fenv,
    )


def _settable(results: Sequence[Format]) -> tuple[str, Collection[str]]:
    """Where `--fenv` sets the rounding for results of these formats, and which roundings it can set."""
    if all(fmt.has_cohorts for fmt in results):
        return "a decimal context", DECIMAL_ROUNDINGS
    return "the processor", HARDWARE_ROUNDINGS


def _roundings(asked: Sequence[str], settable: tuple[str, Collection[str]] | None) -> tuple[str, ...]:
    usual = [rounding.value for rounding in ALL_ROUNDINGS]
    named = [find_rounding(mode).value for mode in asked if mode != "all"]
    where, possible = settable or ("", [*usual, *named])
    for rounding in named:
        if rounding not in possible:
            raise UsageError(
                f"--fenv cannot set {rounding}: {where} has {', '.join(possible)};"
                " leave out --fenv for a function that rounds so by itself"
            )
    every = [rounding for rounding in usual if rounding in possible] if "all" in asked else []
    return tuple(dict.fromkeys([*every, *named])) or ("nearest-even",)
