"""Texts at the limits of a parser's own storage: its integer accumulators, its buffer, and its exponent.

Digits come with the exponent of the last one, as in `generators.text`, which spells them.
"""

from __future__ import annotations

import re
from random import Random

from floatoracle.formats import Format

_WORD_BITS = (31, 32, 53, 63, 64, 64, 127, 128)
# Digits that parsers keep: what fills a word or two, the longest ties of binary32 and binary64, and buffers.
_BUFFERS = (9, 17, 19, 20, 32, 38, 40, 64, 100, 114, 128, 256, 309, 400, 512, 768, 800, 1024, 1100, 2048)
_MOST_PADDED = 3000  # with the rest of a text, fewer digits than Python's `int` refuses
_EXPONENT_BITS = (7, 8, 15, 16, 31, 31, 32, 32, 63, 64)
_MOST_EXPONENT_DIGITS = 25
_VAST_EXPONENT = re.compile(r"(?:^[^x]*e|p)[+-]?0*[1-9]\d{5,}$", re.ASCII | re.IGNORECASE)


def accumulator_limit(rng: Random, base: int) -> str:
    """Digits that begin with a number at which an integer accumulator overflows, or with one beside it."""
    power_of_two = 1 << (rng.choice(_WORD_BITS) if rng.random() < 0.8 else rng.randint(24, 128))
    limit = rng.choice([*[power_of_two] * 6, power_of_two * rng.randint(2, 10), base ** rng.randint(1, 39)])
    count = max(limit + rng.choice([-1, -1, -1, 0, 0, 1, rng.randint(-12, 12)]), 1)
    alphabet, length = "0123456789abcdef"[:base], rng.randint(1, rng.choice([2, 6, 30]))
    tails = [
        "",
        rng.choice(alphabet),
        alphabet[base // 2],
        alphabet[-1] * length,
        rng.choice("01").zfill(length),
        "".join(rng.choices(alphabet, k=length)),
    ]
    return format(count, "d" if base == 10 else "x") + rng.choice(tails)


def padded(rng: Random, digits: str) -> str:
    """The digits, and zeros up to the end of a buffer or beyond it. A third of them end in a sticky 1."""
    buffer = rng.choice([size for size in _BUFFERS if size > len(digits) - 3] or _BUFFERS[-1:])
    length = buffer + (rng.randint(-2, 3) if rng.random() < 0.4 else rng.randint(1, buffer // 2 + 1))
    return digits.ljust(min(length, _MOST_PADDED), "0") + rng.choice(["", "", "1"])


def has_no_vast_exponent(text: str) -> bool:
    """Whether the exponent, if there is one, is below 100,000 in size."""
    return not _VAST_EXPONENT.search(text)


def run_of_zeros(rng: Random) -> str:
    return "0" * rng.randint(0, rng.choice([3, 3, 25, rng.choice(_BUFFERS[:-1]) + 3]))


def any_exponent(rng: Random, fmt: Format) -> int:
    """An exponent of any length, or one that wraps to a small one in an integer type.

    Only a format that overflows to infinity gets a long one: any other may need the power written out.
    """
    if not fmt.infinity or fmt.unbounded or rng.random() < 0.4:
        return rng.choice([rng.randint(-40, 40), rng.randint(-400, 400)])
    wrapping = (1 << rng.choice(_EXPONENT_BITS)) + rng.choice([-1, 0, 1, rng.randint(-40, 40)])
    length = rng.randint(1, _MOST_EXPONENT_DIGITS)
    size = rng.choice([wrapping, wrapping, 10**length - rng.getrandbits(1), rng.randrange(10**length)])
    return int(rng.choice([size, -size]))
