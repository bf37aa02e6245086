"""What a reproducer needs where the answer depends on the position in a call, or on threads."""

import inspect
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from floatfuzz.core import protocol
from floatfuzz.core.aggregates import parts_of
from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatfuzz.report.build import recorded_operands
from floatfuzz.report.model import FindingRecord, PlacementRecord
from floatfuzz.report.paths import placement_text
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.targets.child.views import as_view
from floatfuzz.workflows.ci.templating import Block, Patterns
from floatoracle.formats import Format
from floatoracle.formats.vector import HEADER_MASK
from floatoracle.operations import COUNT_FORMAT, Operand

_RACE_SECONDS = 10
_OTHER_CASES = 8  # that the other threads ask
_VIEW_NAMES = ("CONTIGUOUS", "STRIDED", "STRIDED_WITH_COPIES", "REVERSED", "OFFSET", "UNALIGNED")


def as_arguments(check: Check, operands: Sequence[Operand]) -> list[Operand | Patterns | Block]:
    """The operands as a function takes them: a count has a sign."""
    return [
        COUNT_FORMAT.to_count(int(value)) if fmt is COUNT_FORMAT else unpacked(fmt, value)
        for fmt, value in zip(check.operand_formats, operands, strict=True)
    ]


def unpacked(fmt: Format | None, operand: Operand) -> Operand | Patterns | Block:
    """A vector or a block in its parts. Anything else stays as it is."""
    if not fmt or not fmt.element:
        return operand
    scale, elements = parts_of(fmt, int(operand))
    return Patterns(elements) if scale is None else Block(scale, Patterns(elements))


def layout_facts(finding: FindingRecord, check: Check, operands: Sequence[Operand]) -> dict[str, Any]:
    threads = check.threads if finding.depends_on == "threads" else 0
    constants = "".join(f"{name} = {getattr(protocol, name)!r}\n" for name in _VIEW_NAMES)
    others = _other_cases(check, operands) if threads else []
    return {
        "wrong_at": finding.wrong_at and _call(check, finding.wrong_at),
        "other_at": finding.other_at and _call(check, finding.other_at),
        "view_code": f"from typing import Any\n\n{constants}\n\n{inspect.getsource(as_view)}",
        "threads": threads,
        "race_seconds": _RACE_SECONDS,
        "others": [as_arguments(check, case) for case in (operands, *others) if threads],
    }


def _call(check: Check, placement: PlacementRecord) -> dict[str, Any]:
    neighbour = placement.neighbour and as_arguments(check, recorded_operands(check, placement.neighbour))
    arguments = placement.length, placement.position, placement.view, neighbour
    return {"arguments": arguments, "text": placement_text(placement)}


def _other_cases(check: Check, operands: Sequence[Operand]) -> list[tuple[Operand, ...]]:
    if check.operation.reduces:  # so that they fit the same arrays
        check = replace(check, lengths=(int(operands[0]) & HEADER_MASK,))
    columns = Exclusions(check)(Generator(check, 0).sample(0, _OTHER_CASES))
    return list(zip(*map(to_operands, columns), strict=True))
