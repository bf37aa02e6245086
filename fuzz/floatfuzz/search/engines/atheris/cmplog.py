"""Getting past a comparison with a constant, by writing the constant where the other side came from.

libFuzzer does this for whole bytes of integers below 2^63. A float's fields lie at any bit, a negative
binary64 is above that limit, and a target may compare values instead of bits.
"""

from __future__ import annotations

import contextlib
import math
from collections import Counter, deque
from collections.abc import Iterator
from random import Random
from typing import Any

import atheris

from floatfuzz.core.check import Check
from floatoracle.formats import Format
from floatoracle.operations import Operand
from floatoracle.values import number

Operands = tuple[Operand, ...]
_SITES = 2  # of the comparisons that a case makes, those that have been tried least
_TRIES = 6  # for one comparison of one case
_MOST_SEEN = 256


class Comparisons:
    """Watches the comparisons that a case makes, and suggests cases that would turn them."""

    def __init__(self, check: Check, rng: Random) -> None:
        self._formats, self._rng = check.operand_formats, rng
        self._tried = Counter[int]()
        self.suggestions = deque[Operands](maxlen=4 * _SITES * _TRIES)

    @contextlib.contextmanager
    def watched(self, operands: Operands) -> Iterator[None]:
        """Record the block's comparisons, which instrumented code makes through `atheris._trace_cmp`."""
        trace, seen = atheris._trace_cmp, dict[int, tuple[Any, Any]]()

        def noting(left: Any, right: Any, relation: int, site: int, left_is_constant: bool) -> Any:
            kinds = (type(left), type(right))
            if kinds[0] in (int, float, str) and kinds[1] in (int, float, str) and len(seen) < _MOST_SEEN:
                swapped = left_is_constant or self._rng.getrandbits(1)
                seen[site] = (right, left) if swapped else (left, right)
            return trace(left, right, relation, site, left_is_constant)

        atheris._trace_cmp = noting
        try:
            yield
        finally:
            atheris._trace_cmp = trace
        unequal = [site for site, (had, wanted) in seen.items() if had != wanted]
        self._rng.shuffle(unequal)  # a fixed order would starve some sites of a harness that restarts often
        for site in sorted(unequal, key=self._tried.__getitem__)[:_SITES]:
            self._tried[site] += 1
            self.suggestions += self._with(operands, *seen[site])

    def _with(self, operands: Operands, had: Any, wanted: Any) -> list[Operands]:
        cases = [
            (*operands[:index], changed, *operands[index + 1 :])
            for index, (fmt, operand) in enumerate(zip(self._formats, operands, strict=True))
            for changed in (
                self._in_number(fmt, int(operand), had, wanted)
                if fmt
                else _in_text(str(operand), had, wanted)
            )
        ]
        return self._rng.sample(cases, min(len(cases), _TRIES))

    def _in_number(self, fmt: Format, bits: int, had: Any, wanted: Any) -> Iterator[int]:
        size = 1 << fmt.bits
        if isinstance(had, str) or isinstance(wanted, str):
            return
        if isinstance(had, float) or isinstance(wanted, float):
            if isinstance(wanted, int) or math.isfinite(wanted):
                top, bottom = abs(wanted).as_integer_ratio()
                value = number(wanted < 0, top, 1 - bottom.bit_length())
                yield fmt.nearest(value)[0]
            return
        mask = (1 << max(had.bit_length(), wanted.bit_length())) - 1
        for shift in range(fmt.bits):
            if had >= 0 and wanted >= 0 and ((bits >> shift) & mask) == had:
                yield (bits ^ ((had ^ wanted) << shift)) % size
        # The compared value may be the operand plus, or exclusive-or, something else.
        yield from {(bits + wanted - had) % size, (bits ^ had ^ wanted) % size}


def _in_text(text: str, had: Any, wanted: Any) -> Iterator[str]:
    with contextlib.suppress(ValueError):  # an integer of too many digits
        if str(had) in text:
            yield text.replace(str(had), str(wanted), 1)
        yield str(wanted)
