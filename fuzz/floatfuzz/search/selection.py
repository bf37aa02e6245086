"""What the user selects of all that the targets declare, and what to say when it is not there."""

from __future__ import annotations

from collections.abc import Sequence

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions, TargetOptions
from floatfuzz.core.roundings import ALL_ROUNDINGS, ROUNDING_WILDCARDS, takes_rounding
from floatfuzz.targets.loader import TargetInfo
from floatfuzz.targets.spec import TargetSpec
from floatoracle.catalog import formats_name
from floatoracle.mixed import collapsed
from floatoracle.operations import check_count, find_operation
from floatoracle.rounding import Rounding, find_rounding


class Selection:
    """The options that narrow a run. An empty list takes all that a target declares."""

    def __init__(self, options: TargetOptions, definitions: Definitions) -> None:
        self.operations = list(dict.fromkeys(map(find_operation, options.op)))
        self.formats = list(dict.fromkeys(map(definitions.operand_formats, options.format)))
        for formats in self.formats:
            if self.operations and not any(operation.fitting([formats]) for operation in self.operations):
                check_count(self.operations[0], formats_name(formats))
        self.to = list(dict.fromkeys(map(definitions.format, options.to)))
        self.roundings, self.every_rounding = find_roundings(options.rounding), "all" in options.rounding
        self.profile = definitions.profile(options.profile) if options.profile else None

    @property
    def format_names(self) -> list[str]:
        """The operands' formats, as the key of a check names them."""
        return [formats_name(collapsed(formats)) for formats in self.formats]


def options_selecting(checks: Sequence[tuple[str, str, str | None]]) -> dict[str, list[str]]:
    """The `op`, `format` and `to` that select the checks with these names, and may select others too."""
    # Once --to is about arithmetic, it has to name the results of one format as well.
    is_for_arithmetic = any(to and not find_operation(op).converts for op, _, to in checks)
    results = (
        to or (fmt if is_for_arithmetic and find_operation(op).takes_result_format else None)
        for op, fmt, to in checks
    )
    return {
        "op": list(dict.fromkeys(op for op, _, _ in checks)),
        "format": list(dict.fromkeys(fmt for _, fmt, _ in checks)),
        "to": list(dict.fromkeys(filter(None, results))),
    }


def find_roundings(names: Sequence[str]) -> list[Rounding]:
    """`all` stands for the seven usual roundings. Others may be named beside it."""
    named = [find_rounding(name) for name in names if name != "all"]
    return list(dict.fromkeys([*ALL_ROUNDINGS, *named] if "all" in names else named))


def declared_roundings(names: Sequence[str], asked: Sequence[Rounding]) -> list[Rounding]:
    """A declaration's roundings. Its wildcards stand for those that are `asked`, and for no others."""
    taken = [rounding for rounding in asked if any(takes_rounding(name, rounding) for name in names)]
    named = find_roundings([name for name in names if name not in ROUNDING_WILDCARDS])
    return list(dict.fromkeys([*named, *taken]))


def unmatched_by(
    checks: list[Check], targets: Sequence[tuple[TargetSpec, TargetInfo]], selection: Selection
) -> list[str]:
    asked: dict[str, tuple[Sequence[object], set[object]]] = {
        "--op": (selection.operations, {check.operation.row for check in checks}),
        "--format": (selection.format_names, {check.context.format_name for check in checks}),
        "--to": (selection.to, {check.context.to for check in checks}),
        "--rounding": (
            [] if selection.every_rounding else selection.roundings,
            {check.context.rounding for check in checks},
        ),
    }
    unmatched = [
        f"{option} {one}" for option, (wanted, found) in asked.items() for one in wanted if one not in found
    ]
    tested = {check.target for check in checks}
    return unmatched + [f"the target {target.name}" for _, target in targets if target.name not in tested]


def nothing_matches(targets: Sequence[tuple[TargetSpec, TargetInfo]], options: RunOptions) -> str:
    asked = {"op": options.op, "format": options.format, "to": options.to, "rounding": options.rounding}
    wanted = " ".join(f"--{name} {','.join(values)}" for name, values in asked.items() if values)
    names = ", ".join(target.name for _, target in targets)
    declarations = [declaration for _, target in targets for declaration in target.declarations]
    if not declarations:
        return (
            f"nothing to test: {names} implements no operation; decorate a function with @target.implements"
        )
    if not wanted:
        return f"nothing to test: {names} names no format of its own; choose one with --format"
    operations = set(map(find_operation, options.op))
    close = [declared for declared in declarations if find_operation(declared.op) in operations]
    if close:
        offers = {
            "formats": [name for declared in close for name in declared.formats],
            "to": [name for declared in close for name in declared.to],
            "roundings": [name for declared in close for name in declared.roundings],
        }
    else:
        offers = {
            "operations": [declared.op for declared in declarations],
            "formats": [name for declared in declarations for name in declared.formats],
        }
    offered = "; ".join(
        f"{what}: {', '.join(dict.fromkeys(values))}" for what, values in offers.items() if values
    )
    return f"nothing to test: no check of {names} matches {wanted}. Declared {offered}"
