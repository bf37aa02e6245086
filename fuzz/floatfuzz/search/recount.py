"""Counting a flood of mismatches, where nearly all only repeat what the search knows already.

A mismatch repeats if its trouble has been seen, with a simpler example and a full sample of lesser hashes. It
then changes nothing but a count. The keys here are `triage.sorting`'s, compiled; every case that is no plain
repeat is left for that to sort.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from floatfuzz.checks import Check
from floatfuzz.columns import Answers, Column, Marks, taken
from floatfuzz.host.layout import NO_FLAGS
from floatfuzz.judging.judge import Places
from floatfuzz.judging.sieve import Mesh, flag_symptom, is_nan, mesh_of, symptom_of_float
from floatfuzz.judging.symptoms import KIND_MASK, MISROUNDED, RIGHT, WRONG_SIGN
from floatfuzz.judging.verdict import choices_of, readings_of
from floatfuzz.search.tally import SAMPLE_SIZE, Group, Tally, record
from floatfuzz.search.trial import SCRAMBLER
from floatfuzz.triage import troubles
from floatfuzz.triage.explanations import Explanation
from floatfuzz.triage.predictions import explained_by
from floatfuzz.triage.troubles import FAR, NEAR, SMALL, SMALL_STEPS, TWO, ZERO_SIGN, Trouble
from floatoracle.flags import ANY_RESULT, DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.formats import FloatFormat
from floatoracle.kernels import Kernel, has_kernel
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.unpacked import Layout, layout_of
from floatoracle.kernels.words import as_word, count_ones, shift_right, wrapping_mul
from floatoracle.operations import NUMBER

_SCRAMBLER, _SIGN = as_word(SCRAMBLER), -1 << 63
_SLOT_BITS = 10
_RIGHT, _LEFT, _FLAGS_ONLY = 0, 1, 7  # two keys, and a size
_SIZE_SHIFT, _CAUSE_SHIFT = 2, 32  # in a key
# A slot's words. Hashes and operands have their top bit flipped, so that they compare as unsigned.
_KEY, _COUNT, _HASH, _RANK, _OPERANDS = range(5)


def can_recount(check: Check) -> bool:
    operation, fmt, to = check.operation, check.context.format, check.context.to
    floats = all(isinstance(each, FloatFormat) and each.zero and each.bits <= 64 for each in (fmt, to))
    numbers = {*operation.operands, operation.result} == {NUMBER} and not operation.name.startswith(
        "round-to"
    )
    return floats and numbers and not check.keeps_errors and has_kernel(operation, check.context)


@inline
def _key(traits: int, size: int, flags: int) -> int:
    return ((flags << 8 | traits) << 3 | size) << _SIZE_SHIFT | 2


@inline
def _slot(key: int) -> int:
    return shift_right(wrapping_mul(key, _SCRAMBLER), 64 - _SLOT_BITS)


@inline
def _is_subnormal(bits: int, f: Layout) -> bool:
    return (bits & f.code_mask != 0) & (bits & f.code_mask < f.min_normal_code)


@inline
def _operand_traits(bits: int, status: int, f: Layout) -> int:
    code = bits & f.code_mask
    traits = troubles.TINY if _is_subnormal(bits, f) else 0
    traits |= troubles.INFINITE_OPERAND if code == f.infinity_code else 0
    traits |= troubles.ZERO_OPERAND if (code == 0) & (status & INEXACT == 0) else 0
    return traits | (troubles.NAN_OPERAND if (code > f.top_code) | (bits == f.lone_nan) else 0)


@inline
def _size(expected: int, result: int, symptom: int, m: Mesh) -> int:
    right, given = expected & m.code_mask, result & m.code_mask
    across_zero = min(right, SMALL_STEPS + 1) + min(given, SMALL_STEPS + 1)
    steps = across_zero if (expected ^ result) & m.sign_bit else abs(right - given)
    size = FAR if steps > SMALL_STEPS else SMALL if steps > 2 else TWO if steps == 2 else NEAR
    size = ZERO_SIGN if right | given == 0 else size
    gross = is_nan(expected, m) | is_nan(result, m) | ((symptom == WRONG_SIGN) & (right != 0))
    return NEAR if symptom == MISROUNDED else FAR if gross else size


@compiled
def _keys(
    a: Words, b: Words, c: Words, expected: Words, statuses: Words, results: Words, marks: Marks,
    f: Layout, to: Layout, m: Mesh, keys: Words,
) -> None:  # fmt: skip
    for i in range(len(keys)):
        right, status, result, mark = expected[i], statuses[i], results[i], np.int64(marks[i])
        traits = _operand_traits(a[i], status, f) | _operand_traits(b[i], status, f)
        traits |= _operand_traits(c[i], status, f) | (troubles.HUGE if status & OVERFLOW else 0)
        traits |= troubles.TINY if (status & UNDERFLOW != 0) | _is_subnormal(right, to) else 0
        traits |= troubles.NO_RESULT if status & (INVALID | DIVIDE_BY_ZERO) else 0
        traits = min(traits, troubles.NAN_OPERAND)  # the highest trait, which stands alone
        symptom, flags = symptom_of_float(right, status, result, m), flag_symptom(status, mark, m)  # type: ignore[arg-type]
        key = _key(traits, _size(right, result, symptom & KIND_MASK, m), flags)
        if (result == right) | (symptom == RIGHT) | (status & ANY_RESULT != 0):
            key = _key(0, _FLAGS_ONLY, flags) if flags else _RIGHT
        keys[i] = _LEFT if (mark > NO_FLAGS) | (status & m.undecided != 0) else key


@inline
def _rank(ones: int, distance: int, negatives: int) -> int:
    return (ones << 40 | distance) << 2 | negatives


@compiled
def _weigh(operand: Words, f: Layout, is_first: bool, ranks: Words, hashes: Words) -> None:
    """Add one operand's part to each case's place in `judging.simplicity`'s order, and to its hash."""
    bias = -f.exponent_offset - f.fraction_bits
    for i in range(len(ranks)):
        bits = operand[i]
        distance = abs(shift_right(bits & f.code_mask, f.fraction_bits) - bias)
        rank = _rank(count_ones(bits & (1 << f.fraction_bits) - 1), distance, bits & f.sign_bit != 0)
        ranks[i] = rank + (0 if is_first else ranks[i])
        mixed = wrapping_mul((1 if is_first else hashes[i]) ^ bits, _SCRAMBLER)
        hashes[i] = wrapping_mul(mixed ^ shift_right(mixed, 29), _SCRAMBLER)


@compiled
def _count(a: Words, b: Words, c: Words, keys: Words, ranks: Words, hashes: Words, table: Words) -> int:
    """Count the repeats. The places of the cases that are left replace the first keys; returns how many."""
    left = 0
    for i in range(len(keys)):
        if keys[i] == _RIGHT:
            continue
        slot = table[_slot(keys[i])]
        repeats = (slot[_KEY] == keys[i]) & (hashes[i] ^ _SIGN >= slot[_HASH]) & (ranks[i] >= slot[_RANK])
        if repeats & (ranks[i] == slot[_RANK]):
            own = a[i] ^ _SIGN, b[i] ^ _SIGN, c[i] ^ _SIGN
            repeats = own >= (slot[_OPERANDS], slot[_OPERANDS + 1], slot[_OPERANDS + 2])
        if repeats:
            slot[_COUNT] += 1
        else:
            keys[left], left = i, left + 1
    return left


class Recount:
    """For a check of which `can_recount` holds. `explanations` are the survey's."""

    def __init__(self, check: Check, explanations: Sequence[Explanation], scratch: Words) -> None:
        self._check, self._explanations = check, explanations
        self._causes = ["", *(each.diagnosis for each in explanations)]
        # Two explanations may share a diagnosis, and then their mismatches are one trouble.
        self._cause_keys = np.array([self._causes.index(cause) << _CAUSE_SHIFT for cause in self._causes])
        fmt, to = check.context.format, check.context.to
        assert isinstance(fmt, FloatFormat)
        assert isinstance(to, FloatFormat)
        self._kernel, self._rows = Kernel(check.operation, readings_of(check)[0]), scratch
        self._settings = layout_of(fmt), layout_of(to), mesh_of(check, bool(choices_of(check)))
        self._table = np.zeros((1 << _SLOT_BITS, _OPERANDS + 3), np.int64)
        self._known: dict[Trouble, Group] = {}
        self._slots: dict[int, Trouble] = {}

    def __call__(self, columns: Sequence[Column], answers: Answers) -> Places:
        """The places of the cases that are neither right nor repeats."""
        words = [column.view(np.int64) for column in columns]
        (a, b, c), results = (*words, words[0], words[0])[:3], answers.results.view(np.int64)
        expected, statuses = self._kernel(columns, self._rows)
        keys, ranks, hashes = self._rows[4, : len(results)], *self._rows[:2, : len(results)]
        _keys(a, b, c, expected.view(np.int64), statuses, results, answers.marks, *self._settings, keys)
        if self._explanations and len(wrong := np.flatnonzero(keys > _LEFT)):
            flags_only = keys[wrong] >> _SIZE_SHIFT & _FLAGS_ONLY == _FLAGS_ONLY
            mismatches = taken(columns, wrong), answers.take(wrong), flags_only
            keys[wrong] |= self._cause_keys[explained_by(self._check, self._explanations, *mismatches)]
        for place, operand in enumerate(words):
            _weigh(operand, self._settings[0], not place, ranks, hashes)
        return keys[: _count(a, b, c, keys, ranks, hashes, self._table)].copy()

    def learn(self, found: Tally) -> None:
        """Explained flags are rare, and are always left."""
        for trouble, group in found.troubles.items():
            is_explained = trouble.family == troubles.EXPLAINED and trouble.size <= ZERO_SIGN
            if is_explained or trouble.family in (troubles.VALUE, troubles.FLAGS):
                record(self._known, trouble, group)
                size = _FLAGS_ONLY if trouble.family == troubles.FLAGS else trouble.size
                key = _key.py_func(trouble.traits, size, trouble.flags)  # type: ignore[attr-defined]
                key |= self._causes.index(trouble.cause) << _CAUSE_SHIFT
                slot = key * SCRAMBLER % (1 << 64) >> 64 - _SLOT_BITS
                if self._slots.setdefault(slot, trouble) == trouble:  # else it is always left
                    self._table[slot, _KEY] = key
                    self._table[slot, _HASH:] = _limits(trouble, self._known[trouble])

    def settle(self, tally: Tally) -> None:
        """Move the counts into the tally."""
        for slot, trouble in self._slots.items():
            if count := int(self._table[slot, _COUNT]):
                record(tally.troubles, trouble, self._known[trouble]._replace(count_=count))
        self._table[:, _COUNT] = 0


def _limits(trouble: Trouble, group: Group) -> list[int]:
    full = len(group.sample) == SAMPLE_SIZE
    least_hash = 0 if trouble.family != troubles.VALUE else group.sample[-1][0] if full else (1 << 64) - 1
    operands = (*group.rank[3:], group.rank[3], group.rank[3])[:3]
    rank = _rank.py_func(*group.rank[:3])  # type: ignore[attr-defined]
    return [least_hash + _SIGN, rank, *(bits + _SIGN for bits in operands)]
