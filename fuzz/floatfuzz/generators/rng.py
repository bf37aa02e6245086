"""Counter-based random words: no state to carry, so a loop over them vectorises."""

from __future__ import annotations

import hashlib

from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import as_word, shift_right, wrapping_add, wrapping_mul

# The constants of SplitMix64.
_STEP = as_word(0x9E37_79B9_7F4A_7C15)
_FIRST = as_word(0xBF58_476D_1CE4_E5B9)
_SECOND = as_word(0x94D0_49BB_1331_11EB)


def key_of(*parts: object) -> int:
    """A word that depends on all of these, and is the same in every process."""
    return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest()[:8], "little", signed=True)


@inline
def random_word(key: int, counter: int) -> int:
    word = wrapping_add(key, wrapping_mul(counter, _STEP))
    word = wrapping_mul(word ^ shift_right(word, 30), _FIRST)
    word = wrapping_mul(word ^ shift_right(word, 27), _SECOND)
    return word ^ shift_right(word, 31)


@inline
def another(word: int) -> int:
    """A further random word, for less work."""
    word = wrapping_mul(word ^ shift_right(word, 29), _FIRST)
    return word ^ shift_right(word, 32)


@inline
def below(word: int, limit: int) -> int:
    """A number below a limit of at most 2^32, from the low half of a random word."""
    return shift_right(wrapping_mul(word & 0xFFFF_FFFF, limit), 32)


@inline
def skipped(key: int, count: int) -> int:
    """The key whose words are this key's, from the `count`-th on."""
    return wrapping_add(key, wrapping_mul(count, _STEP))
