"""Rounding an unsigned integer to nearest, ties to even."""

from __future__ import annotations


def shift_nearest(integer: int, places: int) -> int:
    """Return integer / 2^places, rounded."""
    if places <= 0:
        return integer << -places
    halves = integer >> (places - 1)
    if halves & 1 and (halves & 2 or halves << (places - 1) != integer):
        halves += 1
    return halves >> 1


def normalise(integer: int, power: int, precision: int) -> tuple[int, int]:
    """Round a positive integer × 2^power to (significand of exactly `precision` bits, power)."""
    excess = integer.bit_length() - precision
    sig = shift_nearest(integer, excess)
    carry = sig >> precision
    return sig >> carry, power + excess + carry
