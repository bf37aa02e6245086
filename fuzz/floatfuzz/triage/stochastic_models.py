"""The usual ways to misuse the random bits of a stochastic rounding."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from floatfuzz.triage.rewrites import HIGH_RANDOM_BITS, LOW_RANDOM_BITS
from floatoracle.context import Context
from floatoracle.rounding import MOST_RANDOM_BITS, Rounding
from floatoracle.stochastic import POSITION_ROUNDINGS

Misuse = tuple[str, Context, tuple[str, int] | None]  # a diagnosis, its context, and its rewrite of the bits


def misuses_of_random_bits(base: Context) -> Iterator[Misuse]:
    """Another variant, the other sense of the bits, and bits that are misaligned or dropped."""
    declared, bits = base.rounding, base.rounding.random_bits
    is_complemented = base.profile.complement_random_bits
    sense = (
        "takes the random bits in the opposite sense, as with the profile setting"
        f" complement-random-bits {str(not is_complemented).lower()}"
    )

    def under(variant: str, count: int) -> Context:
        return replace(base, rounding=Rounding(f"stochastic-{variant}{count}"))

    for variant, is_opposite in product(POSITION_ROUNDINGS, (False, True)):
        context = under(variant, bits).settled(complement_random_bits=is_complemented != is_opposite)
        faults = [f"rounds {context.rounding} instead of {declared}"] * (variant != declared.variant)
        if faults := faults + [sense] * is_opposite:
            yield ", and ".join(faults), context, None
    for count in range(1, bits):
        context = under(declared.variant, count)
        yield (
            f"uses only the high {count} of the {bits} random bits",
            context,
            (HIGH_RANDOM_BITS, bits - count),
        )
        yield f"uses only the low {count} of the {bits} random bits", context, (LOW_RANDOM_BITS, count)
    for count in range(bits + 1, 0 if is_complemented else MOST_RANDOM_BITS + 1):
        diagnosis = f"misaligned random bits: adds them {count - bits} bit(s) too low"
        yield diagnosis, under(declared.variant, count), None
