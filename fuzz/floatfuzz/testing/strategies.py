"""Hypothesis strategies for any format, by its name."""

from functools import lru_cache

from hypothesis import strategies as st

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.hypothesis import strategies as drawn
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.catalog import find_format
from floatoracle.formats import Format
from floatoracle.operations import COUNT, COUNT_FORMAT, Operand

__all__ = ["bit_patterns", "hard_cases", "operands"]

_HARD_CASES = 4096  # solved at once, and drawn from


def bit_patterns(format: str | Format) -> st.SearchStrategy[int]:
    """Any encoding, with zeros, subnormals, the edges of the range, infinities and NaNs favoured."""
    return drawn.bit_patterns(find_format(format) if isinstance(format, str) else format)


def operands(op: str, *, format: str, to: str | None = None) -> st.SearchStrategy[tuple[Operand, ...]]:
    """The operands of one case, often related to each other. They shrink field by field."""
    check = VectorSpec(op, format, to).check("hypothesis", Definitions())
    cases = drawn.operands(check.operation, check.context)
    return cases.map(lambda case: _with_signed_count(check, case))


def hard_cases(
    op: str, *, format: str, to: str | None = None, seed: int = 0
) -> st.SearchStrategy[tuple[Operand, ...]]:
    """Operands solved so that the exact result lies on, or very near, a number or a midpoint."""
    check = VectorSpec(op, format, to).check("hypothesis", Definitions())
    return st.sampled_from(_solved(check, seed))


@lru_cache(64)
def _solved(check: Check, seed: int) -> list[tuple[Operand, ...]]:
    columns = Generator(check, seed, ["boundaries"]).sample(0, _HARD_CASES)
    cases = dict.fromkeys(zip(*map(to_operands, columns), strict=True))
    return [_with_signed_count(check, case) for case in cases]


def _with_signed_count(check: Check, case: tuple[Operand, ...]) -> tuple[Operand, ...]:
    if check.operation.operands[-1] is not COUNT:
        return case
    return *case[:-1], COUNT_FORMAT.to_count(int(case[-1]))
