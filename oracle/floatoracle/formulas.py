"""Functions that a user defines, by a formula in gmpy2.

The formula is run on intervals, so cancellation in it costs precision and never gives a wrong answer. It is
kept as source, which goes to any worker with the operation.
"""

from __future__ import annotations
import __future__

import builtins
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_FLAGS, ANY_ZERO
from floatoracle.formats import Format
from floatoracle.gmpy2_intervals import Gmpy2OnIntervals
from floatoracle.intervals import Enclosure, Intervals, OutsideDomain
from floatoracle.literals import write_hex
from floatoracle.nans import invalid
from floatoracle.operations import NUMBER, OPERATIONS, Operation, add_operation, operation_spelled
from floatoracle.refinement import Unsettled, settled_value
from floatoracle.round_pack import round_to_format
from floatoracle.values import FINITE, ZERO, Value

MOST_OPERANDS = 2
FUNCTION_NAME = "formula"  # under which the source leaves the function
_REMEMBERED = 1 << 16  # values: a batch is asked about once to see what settles, and again to be judged


class FormulaError(OracleError):
    """A user's formula cannot be run."""


@dataclass(frozen=True)
class Formula:
    """The definition of a user's function, for operands that are not NaNs."""

    name: str
    operands: int
    source: str = ""  # none where only a stored file has named the function

    def __reduce__(self) -> tuple[Callable[..., Formula], tuple[Any, ...]]:
        """A process that is sent the function can also find it by name."""
        return _received, (self.name, self.operands, self.source)

    def __call__(self, context: Context, *values: Value) -> Outcome:
        value = _value(self, values, context.to)
        if isinstance(value, str):
            raise Unsettled(f"the oracle cannot settle {self.spelled_at(values)}: {value}")
        outcome = invalid(context) if value is None else round_to_format(value, context)
        # A formula says nothing of flags, and the sign of its zero is an accident of how it is written.
        if value is not None and value.kind is FINITE:
            return outcome
        return outcome.signalling(ANY_FLAGS | (ANY_ZERO if value is not None and value.kind is ZERO else 0))

    def spelled_at(self, values: tuple[Value, ...]) -> str:
        return f"{self.name}({', '.join(write_hex(value) for value in values)})"


def define(formula: Formula) -> Operation:
    """Put the function into the table of operations, in place of an earlier definition of its name."""
    name, known = formula.name, operation_spelled(formula.name)
    if not re.fullmatch(r"[a-z][a-z0-9_-]{0,39}", name) or name in ("all", "default"):
        raise OracleError(f"{name!r} cannot name a function; use lower-case letters, digits, _ and -")
    if known and not (formula_of(known) and known.name == name):
        raise OracleError(f"{name} is a name of the operation {known}; choose another")
    if not 1 <= formula.operands <= MOST_OPERANDS:
        raise OracleError(f"{name} takes {formula.operands} operands, but a definition may take one or two")
    if known and (known.definition == formula or not formula.source):
        return known
    facts: dict[str, Any] = dict.fromkeys(("rounds", "underflows", "floats_only", "elementary"), True)
    operation = Operation(name, "defined by the user", (NUMBER,) * formula.operands, formula, **facts)
    add_operation(operation)
    return operation


def formula_of(operation: Operation) -> Formula | None:
    """The formula, if a user defined the operation."""
    definition = operation.row.definition
    return definition if isinstance(definition, Formula) else None


def defined_formulas() -> tuple[Formula, ...]:
    return tuple(filter(None, map(formula_of, OPERATIONS.values())))


def _received(name: str, operands: int, source: str) -> Formula:
    define(formula := Formula(name, operands, source))
    return formula


@lru_cache(_REMEMBERED)
def _value(formula: Formula, operands: tuple[Value, ...], to: Format) -> Value | str | None:
    """The value; or why it is not settled; or None outside the function's domain."""
    if not formula.source:
        raise FormulaError(
            f"{formula.name} is a user's function; name the file that defines it with --functions"
        )
    try:
        return settled_value(lambda intervals: _compiled(formula.source, intervals), operands, to)
    except OutsideDomain:
        return None
    except Unsettled as reason:
        return str(reason)
    except OracleError:
        raise
    except Exception as error:
        problem = f"{type(error).__name__}: {error}"
        raise FormulaError(f"the definition fails at {formula.spelled_at(operands)}: {problem}") from None


@lru_cache(256)
def _compiled(source: str, intervals: Intervals) -> Enclosure:
    """The source is run for each precision, so that its constants are as precise as all the rest."""
    gmpy2 = Gmpy2OnIntervals(intervals)

    def import_module(name: str, *arguments: Any, **keywords: Any) -> Any:
        return gmpy2 if name == "gmpy2" else builtins.__import__(name, *arguments, **keywords)

    names: dict[str, Any] = {"__builtins__": vars(builtins) | {"__import__": import_module}}
    exec(compile(source, "<definition>", "exec", __future__.annotations.compiler_flag), names)
    formula: Enclosure = names[FUNCTION_NAME]
    return formula
