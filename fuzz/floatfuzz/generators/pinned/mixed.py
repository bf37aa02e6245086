"""The pinned cases of operands and a result in several formats. See the package: this is frozen."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from floatfuzz.generators.pinned.numbers import Rng
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_RESULT
from floatoracle.formats import Format
from floatoracle.operations import NUMBER, OPERATIONS, Operand, Operation
from floatoracle.values import FINITE

Drawer = Callable[[], tuple[Operand, ...]]


class MixedDrawer:
    """Draws a case in one of the formats, and converts each operand to its own, or to a neighbour there."""

    def __init__(self, operation: Operation, context: Context, drawers: Mapping[Format, Drawer]) -> None:
        self._slots, self._context, self._drawers = operation.operands, context, drawers
        self._rng = Rng("mixed formats")

    def __call__(self) -> tuple[Operand, ...]:
        source = self._rng.pick(list(self._drawers))
        return tuple(
            self._converted(int(operand), source, self._context.format_of(index))
            if slot is NUMBER
            else operand
            for index, (slot, operand) in enumerate(zip(self._slots, self._drawers[source](), strict=False))
        )

    def _converted(self, bits: int, source: Format, fmt: Format) -> int:
        """Zero takes the place of a result that no standard fixes."""
        if fmt == source:
            return bits
        try:
            outcome = OPERATIONS["convert"]([bits], Context(source, fmt))
        except OracleError:  # it is beyond what a format without limits carries
            return 0
        if outcome.status & (ANY_FLAGS | ANY_NAN | ANY_RESULT):
            return 0
        nearest, step = int(outcome.result), self._rng.pick((0, 0, 1, -1))
        lowest, highest = map(fmt.to_index, fmt.extremes())
        index = fmt.to_index(nearest) + step
        has_neighbour = step and fmt.decode(nearest).kind is FINITE and lowest <= index <= highest
        return int(fmt.from_index(index)) if has_neighbour else nearest
