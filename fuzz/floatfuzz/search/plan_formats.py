"""The formats of the operands and of the result in which a declared function is checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.core.target import Declaration
from floatfuzz.search.selection import Selection
from floatfuzz.search.wildcards import is_wildcard, stands_for
from floatfuzz.targets.signature import results_for
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.mixed import Formats, collapsed
from floatoracle.operations import Operation, check_count, check_formats


def formats_to_check(
    operation: Operation, declaration: Declaration, selection: Selection, definitions: Definitions
) -> list[tuple[Formats, list[Format]]]:
    """The operands' formats that the function declares and the options select, each with its results'."""
    for name in declaration.formats:
        check_count(operation, name)
    results = [definitions.format(name) for name in declaration.to if not is_wildcard(name)]
    for formats in _named(declaration.formats, definitions):
        if len(formats) > 1 and operation.takes_result_format and not declaration.to:
            raise OracleError("it needs `to`, since its operands' formats differ")
        for to in results or formats[:1]:
            check_formats(operation, formats, to)
    wanted = operation.fitting(selection.formats) if selection.formats else None
    return [
        (formats, list(_results(operation, declaration, formats, selection, definitions)))
        for formats in _selected(declaration.formats, wanted, operation, definitions)
    ]


def _named(declared: Sequence[str], definitions: Definitions) -> list[Formats]:
    return [collapsed(definitions.operand_formats(name)) for name in declared if not is_wildcard(name)]


def _selected(
    declared: Sequence[str], wanted: list[Formats] | None, operation: Operation, definitions: Definitions
) -> list[Formats]:
    """A wildcard stands only for what is `wanted` by name."""
    if wanted is None:
        return _named(declared, definitions)
    return [
        formats
        for formats in wanted
        if any(stands_for(name, formats, definitions) for name in declared)
        and all(map(operation.accepts, formats))
    ]


def _results(
    operation: Operation,
    declaration: Declaration,
    formats: Formats,
    selection: Selection,
    definitions: Definitions,
) -> Iterator[Format]:
    if not operation.converts and len(formats) == 1:
        is_declared = not declaration.to or any(
            stands_for(name, formats, definitions) for name in declaration.to
        )
        # Without --op, --to asks only for the checks that name their result.
        if is_declared and (selection.operations or not selection.to):
            yield formats[0]
    elif not declaration.to and (selection.operations or not selection.to):
        yield check_formats(operation, formats, None)
    wanted: list[Formats] | None = [(to,) for to in selection.to] or None
    # Among several formats, a conversion of one to itself is not meant.
    may_keep_format = operation.converts and len(declaration.formats) == len(declaration.to) == 1
    for (to,) in _selected(declaration.to, wanted, operation, definitions):
        if (to,) != formats or may_keep_format:
            yield check_formats(operation, formats, to)


def with_asked_results(checks: list[Check], selection: Selection) -> list[Check]:
    """A source's checks, less those of one format whose operation it also has with a result asked for."""
    mixed = {
        check.operation
        for check in checks
        if check.is_mixed and results_for(check.operation, selection.operations, selection.to)
    }
    return [
        check
        for check in checks
        if check.is_mixed or check.operation.row not in mixed or check.context.to in selection.to
    ]


def names_formats(declaration: Declaration, check: Check, definitions: Definitions) -> bool:
    """Whether no wildcard of the declaration stands for the check's formats."""
    sides = (declaration.formats, check.context.formats), (declaration.to, (check.context.to,))
    return not any(
        is_wildcard(name) and stands_for(name, formats, definitions)
        for names, formats in sides
        for name in names
    )
