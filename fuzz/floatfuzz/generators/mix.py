"""The engines of a check, taking turns."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from random import Random
from typing import Protocol

import numpy as np

from floatfuzz.checks import Check
from floatfuzz.columns import Column, to_column, to_operands
from floatfuzz.generators import ENGINES
from floatfuzz.generators.exhaustive import Exhaustive
from floatfuzz.generators.hashing import key_of
from floatfuzz.generators.patterns import Patterns, Uniform
from floatfuzz.generators.recipes import COUNTING, DENSE, rows_for
from floatfuzz.generators.specials import Specials
from floatfuzz.generators.text import case_to_print, text_to_parse
from floatfuzz.host.layout import COLUMN_WORDS, words_of
from floatoracle.kernels.jit import Words
from floatoracle.operations import COUNT, COUNT_FORMAT, NUMBER, TEXT

SCRATCH_WORDS = 3 * COLUMN_WORDS


class Engine(Protocol):
    def fill(self, out: Words, at: int, start: int, stop: int) -> None:
        """Write this engine's cases `start` to `stop`, in any order, to `out[operand, word, at:]`."""


class Generator:
    """The cases of a check. The target plays no part in them, so that several targets see the same ones."""

    def __init__(self, check: Check, seed: int, engines: Collection[str] = tuple(ENGINES)) -> None:
        self._check, self._key = check, key_of(seed, check.key[1:])
        self._shares = [
            share for name in ENGINES if name in engines for share in _engines(name, check, seed, self._key)
        ]
        # The turns are spread out, so that even a few cases are a fair mix.
        places = [
            ((turn + 0.5) / weight, index)
            for index, (weight, _) in enumerate(self._shares)
            for turn in range(weight)
        ]
        self._turns = [index for _, index in sorted(places)]

    def sample(self, start: int, stop: int, scratch: Words | None = None) -> list[Column]:
        """Cases `start` to `stop`, in no particular order. The columns may be views of `scratch`."""
        if self._check.operation.is_text:
            return self._text(start, stop)
        return self._columns(self._numbers(start, stop, scratch))

    def enumerate(self, start: int, stop: int, scratch: Words | None = None) -> list[Column]:
        out = self._room(stop - start, scratch)
        Exhaustive(self._check.context.format.bits, len(self._check.operation.operands)).fill(
            out, 0, start, stop
        )
        return self._columns(out)

    def warm_up(self) -> None:
        """Have every engine compiled, or loaded from the cache."""
        for _, engine in self._shares:
            engine.fill(self._room(1, None), 0, 0, 1)
        if self._check.space and self._check.space < 1 << 62:
            self.enumerate(0, 1)

    def _room(self, count: int, scratch: Words | None) -> Words:
        words = words_of(self._check.context.format.bits)
        size = 3 * words * count
        return (np.empty(size, np.int64) if scratch is None else scratch[:size]).reshape(3, words, count)

    def _numbers(self, start: int, stop: int, scratch: Words | None) -> Words:
        out, at = self._room(stop - start, scratch), 0
        for index, (_, engine) in enumerate(self._shares):
            first, last = self._turns_before(start, index), self._turns_before(stop, index)
            if last > first:
                engine.fill(out, at, first, last)
                at += last - first
        return out

    def _turns_before(self, case: int, index: int) -> int:
        rounds, rest = divmod(case, len(self._turns))
        return rounds * self._shares[index][0] + self._turns[:rest].count(index)

    def _columns(self, out: Words) -> list[Column]:
        return [
            _column(out[place], words_of(fmt.bits))
            for place, fmt in enumerate(self._check.operand_formats)
            if fmt
        ]

    def _text(self, start: int, stop: int) -> list[Column]:
        """Each case draws on its own number and a generator seeded for it alone."""
        operation, fmt = self._check.operation, self._check.context.format
        numbers = [
            to_operands(_column(self._numbers(case, case + 1, None)[0], words_of(fmt.bits)))[0]
            for case in range(start, stop)
        ]
        seeded: Sequence[tuple[Random, int]] = [
            (Random(f"{self._key} {start + i}"), n) for i, n in enumerate(numbers)
        ]
        if operation.operands[0] is TEXT:
            base = 16 if operation.name == "parse-hex" else 10
            return [to_column(None, [text_to_parse(rng, fmt, bits, base) for rng, bits in seeded])]
        cases = [case_to_print(rng, fmt, bits, operation.name == "print-places") for rng, bits in seeded]
        columns = [
            to_column(fmt, [bits for bits, _ in cases]),
            to_column(COUNT_FORMAT, [count for _, count in cases]),
        ]
        return columns[: len(operation.operands)]


def _column(words: Words, count: int) -> Column:
    return (words[0] if count == 1 else np.ascontiguousarray(words[:count].T)).view(np.uint64)


def _engines(name: str, check: Check, seed: int, key: int) -> list[tuple[int, Engine]]:
    """The parts of an engine, with their weights."""
    operation, fmt, to, weight = check.operation, check.context.format, check.context.to, ENGINES[name]
    rows = rows_for(operation, fmt, to)
    if name == "random":
        if fmt.family != "precision" and operation.operands[-1] is not COUNT:
            return [(weight, Uniform([fmt.bits] * len(rows[0]), key_of(key, name)))]
        # A uniform count, or exponent without a limit, would be absurdly large.
        dense = [
            tuple(each if each.style == COUNTING else each._replace(style=DENSE) for each in row)
            for row in rows
        ]
        return [(weight, Patterns(dense, fmt, seed, key_of(key, name)))]
    numbers = max(operation.operands.count(NUMBER), 1)
    background = Patterns(rows, fmt, seed, key_of(key, "background"))
    specials = Specials(background, fmt, to, numbers, key_of(key, "specials"))
    return [(weight - 1, Patterns(rows, fmt, seed, key_of(key, name))), (1, specials)]
