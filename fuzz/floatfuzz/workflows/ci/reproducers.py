"""A program that shows a finding, and needs only the target. It exits 1 while the bug is there."""

import ast
import contextlib
import os
from collections.abc import Iterator, Sequence
from importlib.util import find_spec, resolve_name
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from floatfuzz.core import storage
from floatfuzz.core.aggregates import element_of, write_joined
from floatfuzz.core.batch import elements_of
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import CannotTest
from floatfuzz.report.build import recorded_operands
from floatfuzz.report.model import Datum, FindingRecord, Report
from floatfuzz.search.plan import Plan
from floatfuzz.search.selection import declared_roundings
from floatfuzz.search.wildcards import is_wildcard, stands_for
from floatfuzz.targets.child.python_values import reader
from floatfuzz.targets.child.results import PART_OF_PAIR
from floatfuzz.targets.command.connection import program_words
from floatfuzz.targets.command.values import as_text
from floatfuzz.targets.placeholders import fill
from floatfuzz.targets.signature import description, operands_description
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.workflows.ci.c_reproducer import c_reproducer
from floatfuzz.workflows.ci.layout_facts import as_arguments, layout_facts, unpacked
from floatfuzz.workflows.ci.templating import Block, Patterns, rendered
from floatfuzz.workflows.replay import plan_again
from floatoracle.flags import ALL_FLAGS, FLAG_NAMES
from floatoracle.formats import Format
from floatoracle.operations import Operand, Slot

_STOOD_IN = ("floatfuzz.core", "floatfuzz.core.target", "floatfuzz.targets", "floatfuzz.targets.builtin")
_PYTHON = "Save this as `reproduce.py`, and run it where the library can be imported."


class Reproducer(NamedTuple):
    """A program's source, and how to run it."""

    language: str
    usage: str
    code: str


def reproducer(finding: FindingRecord, report: Report, path: Path) -> Reproducer | None:
    """The program, or None for the processor itself and for Python under `--fenv`. Loads the target."""
    plan = plan_again(report, path, [finding])
    if not (check := next((check for check in plan.checks if check.key == finding.key), None)):
        raise CannotTest(f"{finding.target} no longer implements the check of finding {finding.id}")
    source, operands = plan.sources[check.entry.source], recorded_operands(check, finding.operands)
    facts = _facts(finding, check, operands) | layout_facts(finding, check, operands)
    if source.kind == "command":
        return _for_command(source, check, operands, facts)
    if source.kind == "library":
        return Reproducer("c", *c_reproducer(source, check, facts))
    if source.in_process or (source.claim and source.claim.fenv):
        return None
    if source.kind == "function":
        return _for_function(source, check, facts)
    facts |= {"declared": _declared(check, plan, report.run.definitions), "symbol": source.symbol}
    if source.kind == "file":
        facts["file"], text = os.path.relpath(source.location), storage.read_text(Path(source.location))
        modules = _with_imports("adapter", "", text, {})
    elif source.location.startswith("floatfuzz."):
        modules = _with_module(source.location, {})
    else:  # another package's adapter, which is installed with it
        modules = {}
    main = "adapter" if source.kind == "file" else source.location
    return Reproducer("python", _PYTHON, rendered("adapter.py", **facts, modules=modules, main=main))


def _facts(finding: FindingRecord, check: Check, operands: Sequence[Operand]) -> dict[str, Any]:
    with_flags = finding.kind == "wrong-flags"
    status = check.operation(operands, check.context).status
    # Where several answers are right, the program can only tell whether it still gets the wrong one.
    is_unique = not (
        status & ~ALL_FLAGS
        or check.max_ulps
        or check.max_abs
        or finding.witness
        or finding.expected.text
        or finding.right_range
    )
    if check.operation.on_blocks:  # many blocks are right, but with no wrong one there is only this to go by
        is_unique = not finding.actual.bits
    ends = [int(end.bits, 16) for end in finding.right_range or () if isinstance(end.bits, str)]
    ends = ends if check.operation.reduces and not with_flags else []
    return {
        "check": check,
        "operands": as_arguments(check, operands),
        "slots": list(zip(check.operation.operands, check.operand_formats, strict=True)),
        "holds_vectors": [bool(fmt and fmt.element) for fmt in check.operand_formats],
        "gives_elements": elements_of(check.result_format),
        "with_flags": with_flags,
        "expected": _answer(finding.expected, check),
        "expected_flags": _mask(finding.expected),
        "wrong": _answer(finding.actual, check),
        "wrong_flags": _mask(finding.actual),
        "is_unique": is_unique,
        "ends": ends,
        "right_patterns": ends and _patterns_between(check.context.to, *ends),
        "format": operands_description(check.context.formats),
        "to": description(check.context.to),
    }


def _answer(datum: Datum, check: Check) -> Operand | Patterns | Block | None:
    return unpacked(check.result_format, datum.operand(check.result_format)) if datum.bits else datum.text


def _patterns_between(fmt: Format, lowest: int, highest: int) -> list[tuple[int, int]]:
    """The first and the last bit pattern of each sign, for the floats from the lowest to the highest."""
    negative = max(highest, fmt.sign_bit + (not fmt.negative_zero)), lowest
    positive = 0 if lowest & fmt.sign_bit else lowest, -1 if highest & fmt.sign_bit else highest
    return [(first, last) for first, last in (negative, positive) if first <= last]


def _mask(datum: Datum) -> int:
    return sum(bit for bit, name in FLAG_NAMES.items() if name in (datum.flags or ()))


def _for_command(
    source: TargetSpec, check: Check, operands: Sequence[Operand], facts: dict[str, Any]
) -> Reproducer:
    in_values = source.program_claims[check.entry.index_].radix == "value"

    def spelled(slot: Slot, fmt: Format | None, value: Operand) -> str:
        if fmt is None:
            return str(value)
        if in_values:
            return as_text(slot.value, description(element_of(fmt)), unpacked(fmt, value))
        return write_joined(fmt, int(value))

    line = " ".join(map(spelled, check.operation.operands, check.operand_formats, operands))
    template = "command.py"
    if in_values and check.result_format:
        template, result = "command_values.py", (check.operation.result, check.result_format)
        answers = {name: facts[name] for name in ("expected", "wrong")}
        facts["texts"] = {
            name: None if bits is None else spelled(*result, bits) for name, bits in answers.items()
        }
        facts["ends"] = [spelled(*result, bits) for bits in facts["ends"]]
    context = check.context
    command = fill(
        source.location, check.operation.name, context.format_name, context.to.name, context.rounding.value
    )
    code = rendered(template, **facts, line=line, words=program_words(command))
    return Reproducer("python", "Save this as `reproduce.py`, and run it where the command works.", code)


def _for_function(source: TargetSpec, check: Check, facts: dict[str, Any]) -> Reproducer:
    def literal(slot: str, fmt: Format | None, operand: Any) -> str:
        if isinstance(operand, Block):
            return repr(tuple(operand))
        if fmt and isinstance(operand, Patterns):
            return f"[{', '.join(literal('number', fmt.element, bits) for bits in operand)}]"
        value = reader(slot, description(fmt))(operand) if fmt and operand is not None else operand
        return f'float.fromhex("{value.hex()}")' if isinstance(value, float) else repr(value)

    facts |= {"module": source.location if source.root else None, "symbol": source.symbol}
    facts["part"] = PART_OF_PAIR.get(check.operation.name)
    facts["path"] = os.path.relpath(source.root or source.location)
    if check.entry.convention == "batch":
        return Reproducer("python", _PYTHON, rendered("ufunc.py", **facts))
    facts["ends"] = [literal("number", check.result_format, bits) for bits in facts["ends"]]
    arguments, *others = (
        ", ".join(
            literal(slot.value, fmt, value) for (slot, fmt), value in zip(facts["slots"], case, strict=True)
        )
        for case in (facts["operands"], *facts["others"])
    )
    answers = {
        name: literal(check.operation.result.value, check.result_format, facts[name])
        for name in ("expected", "wrong")
    }
    return Reproducer(
        "python",
        _PYTHON,
        rendered("function.py", **facts | answers | {"others": others}, arguments=arguments),
    )


def _declared(check: Check, plan: Plan, definitions: Definitions) -> dict[str, str]:
    """The words with which the adapter declares this check's function."""
    source, context = plan.sources[check.entry.source], check.context
    declarations = [one for own, target in plan.targets if own == source for one in target.declarations]
    declaration = declarations[check.entry.index_]

    def word(names: Sequence[str], *formats: Format) -> str:
        return min((name for name in names if stands_for(name, formats, definitions)), key=is_wildcard)

    rounding = next(
        name
        for name in declaration.roundings
        if context.rounding in declared_roundings([name], [context.rounding])
    )
    words = {
        "op": declaration.op,
        "format": word(declaration.formats, *context.formats),
        "rounding": rounding,
    }
    return words | ({"to": word(declaration.to, context.to)} if check.to and declaration.to else {})


def _with_imports(name: str, package: str, text: str, found: dict[str, str]) -> dict[str, str]:
    """A module's text, and that of each module of ours that it needs."""
    found[name] = text
    for module in _imports(text, package):
        for parent in accumulate(module.split("."), "{}.{}".format):  # its packages run first
            if parent.startswith(("floatfuzz.", "floatoracle.")) and parent not in (*found, *_STOOD_IN):
                _with_module(parent, found)
    return found


def _with_module(name: str, found: dict[str, str]) -> dict[str, str]:
    with contextlib.suppress(ModuleNotFoundError):  # what is imported from a module may be no module
        if (spec := find_spec(name)) and spec.origin:
            _with_imports(name, spec.parent or "", Path(spec.origin).read_text(encoding="utf-8"), found)
    return found


def _imports(text: str, package: str) -> Iterator[str]:
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
