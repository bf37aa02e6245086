"""The judge's rules over arrays, for decimal floats that fit a word. `judge.compare` is the definition."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Marks
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import RAISED, SKIPPED
from floatfuzz.judge.compare import RAISABLE
from floatfuzz.judge.kernels.compare64 import CompareParams, flag_symptom
from floatfuzz.judge.mismatch import (
    MISROUNDED,
    NEEDLESS_ERROR,
    RIGHT,
    WRONG_NAN,
    WRONG_QUANTUM,
    WRONG_SIGN,
    WRONG_VALUE,
)
from floatoracle.decimal_encoding import INFINITY_HEAD, QUIET_HEAD
from floatoracle.flags import ANY_NAN, ANY_QUANTUM, ANY_ZERO, INEXACT
from floatoracle.formats import as_decimal
from floatoracle.kernels.decimals.encoding import (
    Fields,
    fields_of,
    head_of,
    length_of,
    pack,
    power_of_ten,
    unpack,
)
from floatoracle.kernels.jit import Words, compiled, inline


class DecimalCompareParams(NamedTuple):
    flags: CompareParams
    fields: Fields
    infinite_code: int
    signalling_nans: int


def decimal_compare_params(check: Check) -> DecimalCompareParams:
    """No decimal kernel's answer rests on an open choice."""
    fmt, signalling_nans = as_decimal(check.context.to), int(check.context.profile.signalling_nans)
    flags = CompareParams(check.judged_flags, 0)
    return DecimalCompareParams(flags, fields_of(fmt), fmt.max_code + 1, signalling_nans)


@inline
def _decoded(bits: int, m: DecimalCompareParams) -> tuple[int, int, bool]:
    """Of what is not a NaN: its code, its exponent, and whether it is canonical."""
    f = m.fields
    if head_of(bits, f) >= INFINITY_HEAD:
        return m.infinite_code, 0, bits & ~f.sign_bit == INFINITY_HEAD << f.head_place
    exponent, coefficient = unpack(bits, f)
    padding = min(f.digits - length_of(coefficient), exponent)
    code = (exponent - padding) * (f.limit - f.limit // 10) + coefficient * power_of_ten(padding)
    return code if coefficient else 0, exponent, bits & ~f.sign_bit == pack(exponent, coefficient, f)


@inline
def _of_other_bits(expected: int, status: int, result: int, m: DecimalCompareParams) -> int:
    f = m.fields
    head = head_of(result, f)
    if max(head_of(expected, f), head) >= QUIET_HEAD:
        is_quiet = (head == QUIET_HEAD) | ((head > QUIET_HEAD) & (m.signalling_nans == 0))
        return RIGHT if (status & ANY_NAN != 0) & is_quiet else WRONG_NAN
    (wanted, wanted_exponent, _), (given, given_exponent, canonical) = (
        _decoded(expected, m),
        _decoded(result, m),
    )
    same_sign = (expected ^ result) & f.sign_bit == 0
    if not canonical:
        return WRONG_VALUE
    if wanted != given:
        adjacent = abs(wanted - given) == 1 if same_sign else (max(wanted, given) == 1)
        return MISROUNDED if adjacent & (status & INEXACT != 0) else WRONG_VALUE
    if (not same_sign) & (status & ANY_ZERO == 0):
        return WRONG_SIGN
    return RIGHT if (wanted_exponent == given_exponent) | (status & ANY_QUANTUM != 0) else WRONG_QUANTUM


@compiled
def compare_decimal_batch(
    expected: Words,
    status: Words,
    results: Words,
    marks: Marks,
    m: DecimalCompareParams,
    where: Words,
    found: Words,
) -> int:
    """Write the index and the symptom of each case that is wrong, and return their count."""
    count = 0
    for i in range(len(expected)):
        mark, symptom = int(np.int64(marks[i])), RIGHT
        if mark >= SKIPPED:
            symptom = NEEDLESS_ERROR if (mark == RAISED) & (status[i] & RAISABLE == 0) else RIGHT
        else:
            if results[i] != expected[i]:
                symptom = _of_other_bits(expected[i], status[i], results[i], m)
            symptom = symptom if symptom else flag_symptom(status[i], mark, m.flags)
        if symptom:
            where[count], found[count] = i, symptom
            count += 1
    return count
