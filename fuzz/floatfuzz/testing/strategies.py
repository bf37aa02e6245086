"""Hypothesis strategies for any format, by its name."""

from functools import lru_cache, partial
from typing import Any

from hypothesis import strategies as st

from floatfuzz.core.aggregates import as_argument, has_vectors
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
_VECTOR_LENGTHS = tuple(range(1, 41))

Arguments = tuple[Any, ...]


def bit_patterns(format: str | Format) -> st.SearchStrategy[int]:
    """Any encoding, with zeros, subnormals, the edges of the range, infinities and NaNs favoured."""
    return drawn.bit_patterns(find_format(format) if isinstance(format, str) else format)


def operands(op: str, *, format: str, to: str | None = None) -> st.SearchStrategy[Arguments]:
    """The operands of one case, often related to each other. They shrink field by field."""
    check = VectorSpec(op, format, to).check("hypothesis", Definitions())
    if has_vectors(check.operand_formats):
        length = check.operand_formats[0] and check.operand_formats[0].length
        lengths = st.just(length) if length else st.sampled_from(_VECTOR_LENGTHS)
        return lengths.flatmap(partial(_with_vectors, check))
    return drawn.operands(check.operation, check.context).map(partial(_as_arguments, check))


def _with_vectors(check: Check, length: int) -> st.SearchStrategy[Arguments]:
    def operand(fmt: Format) -> st.SearchStrategy[Any]:
        if not fmt.element:
            return bit_patterns(fmt)
        elements = st.lists(bit_patterns(fmt.element), min_size=length, max_size=length)
        return st.tuples(bit_patterns(fmt.scale_format), elements) if fmt.scale_format else elements

    return st.tuples(*map(operand, filter(None, check.operand_formats)))


def hard_cases(op: str, *, format: str, to: str | None = None, seed: int = 0) -> st.SearchStrategy[Arguments]:
    """Operands solved so that the exact result lies on, or very near, a number or a midpoint."""
    check = VectorSpec(op, format, to, lengths=_VECTOR_LENGTHS).check("hypothesis", Definitions())
    return st.sampled_from(_solved(check, seed))


@lru_cache(64)
def _solved(check: Check, seed: int) -> list[Arguments]:
    columns = Generator(check, seed, ["boundaries"]).sample(0, _HARD_CASES)
    cases = dict.fromkeys(zip(*map(to_operands, columns), strict=True))
    return [_as_arguments(check, case) for case in cases]


def _as_arguments(check: Check, case: tuple[Operand, ...]) -> Arguments:
    """The operands as a function takes them: a vector is a list, and a count has a sign."""
    if check.operation.operands[-1] is not COUNT:
        return tuple(map(as_argument, check.operand_formats, case))
    return *case[:-1], COUNT_FORMAT.to_count(int(case[-1]))
