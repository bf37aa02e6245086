"""P3109's arithmetic, by search in a table of values. It shares no code with the oracle.

The rules are those of the working group's interim report 4.0. With `formal` set, they are those of its later
formal model where the two differ. Values are floats, which hold all that a format of 8 bits or fewer needs.
"""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

INF, NAN = math.inf, math.nan
ROUNDINGS = ("nearest-even", "nearest-away", "toward-zero", "up", "down", "odd")
# P3109's saturation modes, each with the profile that declares it.
MODES = {
    "none": {"saturate": False, "saturate_infinity": False},
    "propagate": {"saturate": True, "saturate_infinity": False},
    "finite": {"saturate": True, "saturate_infinity": True},
}


@dataclass(frozen=True)
class Model:
    name: str
    rounding: str = "nearest-even"
    mode: str = "none"
    formal: bool = True

    @cached_property
    def signed(self):
        return self.name[-2] == "s"

    @cached_property
    def extended(self):
        return self.name[-1] == "e"

    @cached_property
    def magnitudes(self):
        """By code: the finite ones, and then the number that would follow the largest."""
        bits, precision = map(int, re.findall(r"\d+", self.name))
        bias = 2 ** (bits - precision - self.signed)
        per_binade = 2 ** (precision - 1)
        finite = (2 ** (bits - 1) if self.signed else 2**bits - 1) - self.extended
        return [
            (fraction / per_binade + (field > 0)) * 2.0 ** (max(field, 1) - bias)
            for field, fraction in (divmod(code, per_binade) for code in range(finite + 1))
        ]

    @cached_property
    def values(self):
        """By bit pattern."""
        positive = self.magnitudes[:-1] + [INF] * self.extended
        return [*positive, NAN, *(-x for x in positive[1:] if self.signed)]

    def encode(self, x):
        return self.values.index(NAN if math.isnan(x) else x)

    def project(self, x):
        if math.isnan(x):
            return x
        x, highest = self._rounded(x), self.magnitudes[-2]
        limit = highest if x > 0 else -highest if self.signed else 0.0
        if abs(x) <= abs(limit):
            return x
        has_infinity = self.extended and (self.signed or x > 0)
        if self.mode != "none":
            return x if self.mode == "propagate" and math.isinf(x) and has_infinity else limit
        if math.isfinite(x) and self.rounding in ("toward-zero", "down" if x > 0 else "up"):
            return limit
        if not self.formal and (self.signed or x > 0):
            odd_stops = self.rounding == "odd" and not self.signed and math.isfinite(x)
            if odd_stops or not self.extended:
                return limit
        return math.copysign(INF, x) if has_infinity else NAN

    def _rounded(self, x):
        code = bisect_right(self.magnitudes, abs(x)) - 1
        if abs(x) == self.magnitudes[code] or code == len(self.magnitudes) - 1:
            return x
        middle = sum(self.magnitudes[code : code + 2]) / 2
        away = {
            "nearest-even": abs(x) > middle or (abs(x) == middle and code % 2 == 1),
            "nearest-away": abs(x) >= middle,
            "toward-zero": False,
            "up": x > 0,
            "down": x < 0,
            "odd": code % 2 == 0,
        }[self.rounding]
        return math.copysign(self.magnitudes[code + away], x)

    def answer(self, op, *codes):
        """The bit pattern of the result, or 0 or 1 for a predicate."""
        operands = [self.values[code] for code in codes]
        if op in PREDICATES:
            return int(PREDICATES[op](*operands))
        if op == "next-up":
            return self.encode(min((x for x in self.values if x > operands[0]), default=NAN))
        if op == "next-down":
            return self.encode(max((x for x in self.values if x < operands[0]), default=NAN))
        numbers = [x for x in operands if not math.isnan(x)]
        if op.endswith("-number") and numbers:
            op, operands = op.removesuffix("-number"), [numbers[0], numbers[-1]]
        elif numbers != operands:
            return self.encode(NAN)
        if op == "atan2" and not self.formal and math.isfinite(operands[0]) and operands[1] == -INF:
            return self.encode(self.project(math.pi))
        return self.encode(self.project(FUNCTIONS[op](*operands)))


def _log2(x):
    return NAN if x < 0 else math.log2(x) if x else -INF


FUNCTIONS = {
    "add": lambda x, y: x + y,
    "sub": lambda x, y: x - y,
    "mul": lambda x, y: x * y,
    "div": lambda x, y: x / y if y else NAN,
    "sqrt": lambda x: NAN if x < 0 else math.sqrt(x),
    "neg": lambda x: -x,
    "abs": abs,
    "copysign": lambda x, y: -abs(x) if y < 0 else abs(x),
    "minimum": min,
    "maximum": max,
    "minimum-magnitude": lambda x, y: min(x, y, key=lambda z: (abs(z), z)),
    "maximum-magnitude": lambda x, y: max(x, y, key=lambda z: (abs(z), z)),
    "rsqrt": lambda x: 1 / math.sqrt(x) if x > 0 else NAN,
    "log2": _log2,
    "hypot": math.hypot,
    "atan2": lambda y, x: NAN if abs(x) == abs(y) in (0, INF) else math.atan2(y, x),
}
PREDICATES = {
    "eq": lambda x, y: x == y,
    "ne": lambda x, y: x != y,
    "lt": lambda x, y: x < y,
    "ge": lambda x, y: x >= y,
    "total-order": lambda x, y: math.isnan(x) or x <= y,
    "total-order-mag": lambda x, y: math.isnan(x) or abs(x) <= abs(y),
    "is-sign-minus": lambda x: x < 0,
    "is-zero": lambda x: x == 0,
}
OPS = [*FUNCTIONS, *PREDICATES, "next-up", "next-down", "minimum-number", "maximum-magnitude-number"]
