"""`sum`, `dot` and `dot-add`, under the accumulation that a context names."""

from __future__ import annotations

from floatoracle.accumulation import Accumulation, any_order
from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_FLAGS
from floatoracle.reductions.error_bound import in_any_order
from floatoracle.reductions.matrix_unit import by_matrix_unit
from floatoracle.reductions.terms import exactly, read_operands


def accumulation_of(context: Context) -> Accumulation:
    """The context's own, or else any order in the result's format."""
    return context.accumulation or any_order(context.to)


def reduce(context: Context, a: int, b: int | None = None, c: int | None = None) -> Outcome:
    """Σa, Σab or Σab + c. IEEE 754 (clause 9.4) leaves the flags of a reduction open."""
    operands, accumulation = read_operands(context, a, b, c), accumulation_of(context)
    if accumulation.modes:
        outcome = by_matrix_unit(operands, accumulation.adder_for(context.formats, context.to), context)
    elif accumulation.format:
        outcome = in_any_order(operands, accumulation.format, context)
    else:
        outcome = exactly(operands.terms(context.profile.flush_inputs), context)
    return outcome.signalling(ANY_FLAGS)
