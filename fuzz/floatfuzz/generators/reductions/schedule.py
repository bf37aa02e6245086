"""Which recipe and which length each case of a reduction has.

Cases come in *runs* of one recipe and one length, and runs in *rounds*. A round has every short length once,
and a few long ones. Its runs are short at first, so that even a few hundred cases are a fair mix.
"""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate
from random import Random
from typing import NamedTuple

from floatfuzz.core.batch import Column, join_columns, select_rows
from floatfuzz.core.check import Check
from floatfuzz.generators.reductions.recipes import RECIPES, Draft, Limits
from floatoracle.formats.vector import MAX_LENGTH
from floatoracle.reductions import accumulation_of

_SHORT = 72  # past four vectors of 16 lanes and a tail
# The least and the greatest length of each other kind of run, and how many such runs a round has.
_LONGER = ((_SHORT + 1, 1100, 12), (1023, 8200, 3), (8191, MAX_LENGTH, 1))
_TINY, _TINY_RUNS = 4, 12
_LONGEST_FOR_UNIT = 300  # it takes one block after another, so longer vectors show nothing more
# The rounds of each phase but the last, which never ends; and the most cases and elements in one of its runs.
_PHASES = ((8, 3, 1 << 9), (12, 24, 1 << 12), (0, 384, 1 << 15))
_BATCH_CASES = 1 << 13
_BATCH_ELEMENTS = 1 << 18  # of one operand, with the zeros after its shorter vectors
_STRIDE = 37  # coprime to the runs of a round, which it deals out evenly


class _Slot(NamedTuple):
    """A run's place in every round: the lengths that it draws from, and its cases in each phase."""

    shortest: int
    longest: int
    counts: tuple[int, ...]
    rank: int  # among the slots with the same lengths
    peers: int  # how many those are


class _Run(NamedTuple):
    number: int
    start: int
    stop: int
    length: int
    recipe: int
    turn: int  # about how many cases of this recipe and length came before


def _counts(length: int) -> tuple[int, ...]:
    return tuple(max(min(cases, elements // length), 1) for _, cases, elements in _PHASES)


def _slots(check: Check) -> list[_Slot]:
    ranges = [(length, length) for length in range(1, _SHORT + 1)] + [(1, _TINY)] * _TINY_RUNS
    ranges += [(shortest, longest) for shortest, longest, runs in _LONGER for _ in range(runs)]
    if lengths := check.lengths:  # each run draws from its own part of them
        cuts = [len(lengths) * index // len(ranges) for index in range(len(ranges) + 1)]
        ranges = [(lengths[cut], lengths[max(cut, cuts[at + 1] - 1)]) for at, cut in enumerate(cuts[:-1])]
    elif accumulation_of(check.context).modes:
        ranges = [(low, high) if high <= _SHORT else (_SHORT + 1, _LONGEST_FOR_UNIT) for low, high in ranges]
    dealt = [ranges[index * _STRIDE % len(ranges)] for index in range(len(ranges))]
    dealt.append(dealt.pop(dealt.index(ranges[-1])))  # so that a small sample is a small array
    return [
        _Slot(*span, _counts(span[1]), dealt[:index].count(span), dealt.count(span))
        for index, span in enumerate(dealt)
    ]


class VectorCases:
    """The cases of a check of `sum`, `dot` or `dot-add`."""

    def __init__(self, check: Check, key: int) -> None:
        self._key, self._lengths = key % (1 << 64), check.lengths
        self._limits, self._slots = Limits(check.operation, check.context), _slots(check)
        by_phase = zip(*(slot.counts for slot in self._slots), strict=True)
        self._run_starts = [[0, *accumulate(counts)] for counts in by_phase]  # within a round
        sizes = (
            rounds * starts[-1] for (rounds, _, _), starts in zip(_PHASES, self._run_starts, strict=True)
        )
        self._phase_starts = [0, *accumulate(sizes)][:-1]
        self._columns = lru_cache(2)(self._drawn)

    def sample(self, start: int, stop: int) -> list[Column]:
        parts: list[list[Column]] = []
        while start < stop or not parts:
            run = self._run_at(start)
            parts.append(select_rows(self._columns(run), slice(start - run.start, stop - run.start)))
            start = run.stop
        return [join_columns(columns) for columns in zip(*parts, strict=True)]

    def batch_stop(self, start: int, stop: int) -> int:
        """Where to end a batch that begins at `start`, lest one long vector make all its rows as long."""
        run, stop = self._run_at(start), min(stop, start + _BATCH_CASES)
        end, longest = run.stop, run.length
        while end < stop:
            run = self._run_at(end)
            longest = max(longest, run.length)
            if (run.stop - start) * longest > _BATCH_ELEMENTS:
                break
            end = run.stop
        return min(end, stop)

    def _run_at(self, case: int) -> _Run:
        phase = bisect_right(self._phase_starts, case) - 1
        starts = self._run_starts[phase]
        round_number, within = divmod(case - self._phase_starts[phase], starts[-1])
        round_number += sum(rounds for rounds, _, _ in _PHASES[:phase])
        index = bisect_right(starts, within) - 1
        start, count = case - within + starts[index], starts[index + 1] - starts[index]
        number, slot = round_number * len(self._slots) + index, self._slots[index]
        recipe = (index + round_number) % len(RECIPES)
        turn = (round_number // len(RECIPES) * slot.peers + slot.rank) * count
        return _Run(number, start, start + count, self._length(slot, number), recipe, turn)

    def _length(self, slot: _Slot, number: int) -> int:
        """One of a slot's lengths. Half are at or beside a power of two, where libraries switch loops."""
        if slot.shortest == slot.longest:
            return slot.shortest
        dice = Random(self._key + number)
        length = dice.randint(slot.shortest, slot.longest)
        if self._lengths:
            return self._lengths[bisect_right(self._lengths, length) - 1]
        near_power = (1 << dice.randint(slot.shortest.bit_length(), slot.longest.bit_length())) // 2
        near_power += dice.randint(-1, 1)
        return near_power if dice.random() < 0.5 and slot.shortest <= near_power <= slot.longest else length

    def _drawn(self, run: _Run) -> list[Column]:
        draft = Draft(self._limits, run.stop - run.start, run.length, (self._key, run.number), run.turn)
        RECIPES[run.recipe](draft)
        return draft.columns()
