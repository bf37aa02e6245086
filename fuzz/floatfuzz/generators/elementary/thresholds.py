"""Where a function of one operand changes its ways, found by bisection on the oracle.

These are the edges of its domain, its zeros, the thresholds of overflow and underflow, and the points from
which its result rounds to its limit or to its operand.
"""

from __future__ import annotations

from itertools import pairwise

from floatoracle.activations import ACTIVATIONS
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import INVALID, OVERFLOW
from floatoracle.formats import FloatFormat
from floatoracle.operations import Operation
from floatoracle.values import FINITE, Value, number

_MOST_STEPS = 300  # of one bisection, which leaves only a longer significand's last bits open
_WIDE_BITS, _WIDE_STEPS = 1024, 40  # a value of a wider format takes milliseconds, so it gets fewer steps
_MOST_IN_A_RANGE = 5
_LAST_POLE = 12  # of lgamma, between which its zeros are looked for


def thresholds(operation: Operation, fmt: FloatFormat) -> list[int]:
    """Bit patterns, each the first of a new kind of result."""
    found = []
    for negative in (False, True)[: 1 + fmt.signed]:
        search = _Search(operation, fmt, negative)
        for low, high in pairwise(_probes(operation, fmt, negative)):
            found += [fmt.from_code(negative, code) for code in search.changes(low, high)]
    return found


def _probes(operation: Operation, fmt: FloatFormat, negative: bool) -> list[int]:
    """Codes between which a function is monotonic, as far as that matters."""
    reach = 2 * fmt.precision + 200 if fmt.unbounded else None
    values = [number(False, 1, exponent) for exponent in (-1, 1)]
    values += [number(False, 1, -reach), number(False, 1, reach.bit_length())] if reach else []
    codes = {_code(fmt, value) for value in values} | (set() if reach else {fmt.least_code, fmt.max_code})
    if operation.name == "lgamma" and negative:
        for whole in range(2, _LAST_POLE):
            pole = _code(fmt, number(False, whole))
            codes |= {pole - 1, pole + 1, _code(fmt, number(False, 2 * whole + 1, -1))}
    elif operation.name in ("sin", "cos", "tan", "sinpi", "cospi"):  # further out, they go round and round
        codes = {code for code in codes if code <= _code(fmt, values[0])}
    return sorted(code for code in codes if fmt.least_code <= code <= fmt.max_code)


def _code(fmt: FloatFormat, value: Value) -> int:
    return int(fmt.to_code(fmt.nearest(value)[0]))


class _Search:
    def __init__(self, operation: Operation, fmt: FloatFormat, negative: bool) -> None:
        self._operation, self._fmt, self._negative = operation, fmt, negative
        self._context = Context(fmt, fmt)
        self._most_steps = _WIDE_STEPS if fmt.precision > _WIDE_BITS else _MOST_STEPS
        self._limits = [_code(fmt, number(False, whole)) for whole in (1, 2)]
        self._half = _code(fmt, number(False, 1, -1))

    def changes(self, low: int, high: int) -> list[int]:
        codes: list[int] = []
        last = self._kind(high)
        while len(codes) < _MOST_IN_A_RANGE and (first := self._kind(low)) != last:
            top = high
            for _ in range(min((high - low - 1).bit_length(), self._most_steps)):
                middle = (low + top) // 2
                low, top = (middle, top) if self._kind(middle) == first else (low, middle)
            codes.append(low := top)
        return codes

    def _kind(self, code: int) -> object:
        fmt = self._fmt
        try:
            outcome = self._operation([fmt.from_code(self._negative, code)], self._context)
        except OracleError:
            return None
        result, size = fmt.decode(int(outcome.result)), fmt.to_code(int(outcome.result))
        if result.kind is not FINITE or outcome.status & (OVERFLOW | INVALID):
            return result.kind
        kind = result.negative, size < fmt.min_normal_code, size == code, size in self._limits
        if self._operation.name in ACTIVATIONS:  # near zero, they round to 1/2 or to half their operand
            return kind, size == self._half, size == code - (1 << fmt.fraction_bits)
        return kind
