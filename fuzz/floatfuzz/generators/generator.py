"""The engines of a check, taking turns."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection
from dataclasses import replace
from functools import cache, lru_cache, partial
from itertools import accumulate, pairwise
from random import Random
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import Column, to_column, to_operands
from floatfuzz.core.check import NON_JSON, Check
from floatfuzz.core.protocol import COLUMN_WORDS, words_of
from floatfuzz.generators import ELEMENTARY_ENGINES, ENGINES, NATIVE_ENGINES, PHASE_STARTS, TEXT_ENGINES
from floatfuzz.generators.blocks import BlockCases
from floatfuzz.generators.boundaries.engine import Boundaries, has_solver
from floatfuzz.generators.converted import Converted, Engine
from floatfuzz.generators.decimals.engine import decimal_engine
from floatfuzz.generators.decimals.grid import has_digits
from floatfuzz.generators.decimals.text import text_case_of
from floatfuzz.generators.domains import Domain
from floatfuzz.generators.elementary.engine import Landmarks
from floatfuzz.generators.elementary.exponent_ranges import rows_for_function
from floatfuzz.generators.exhaustive import fill_exhaustive
from floatfuzz.generators.exponent_ranges import COUNTING, DENSE, extreme_rows, mixed_rows, rows_for
from floatfuzz.generators.patterns import Patterns, Uniform
from floatfuzz.generators.reductions.schedule import VectorCases
from floatfuzz.generators.rng import key_of
from floatfuzz.generators.specials import Specials
from floatfuzz.generators.stochastic import StochasticCases
from floatfuzz.generators.text.dice import ENGINE_NAMES
from floatfuzz.generators.text.in_words import Origins, text_cases
from floatfuzz.generators.text.numbers import fits_words
from floatfuzz.generators.text.spelling_classes import as_json
from floatoracle.context import Context
from floatoracle.formats import Format, as_float
from floatoracle.formats.base import distinct
from floatoracle.kernels.compile_locks import compile_in_turns
from floatoracle.kernels.jit import Words
from floatoracle.operations import NUMBER, OPERAND_NAMES, Operation
from floatoracle.rounding import Rounding

SCRATCH_WORDS = len(OPERAND_NAMES) * COLUMN_WORDS


class _Share(NamedTuple):
    name: str
    engine: Engine
    weights: tuple[int, ...]  # in each phase
    period: int = 1  # the engine writes the cases of each residue modulo this side by side


@cache
def _turns(weights: tuple[int, ...]) -> list[list[int]]:
    """For each engine, how many turns it has had before each case of a round, and at its end.

    The turns are spread out, so that even a few cases are a fair mix.
    """
    schedule = sorted(
        ((turn + 0.5) / weight, index) for index, weight in enumerate(weights) for turn in range(weight)
    )
    return [[0, *accumulate(int(whose == index) for _, whose in schedule)] for index in range(len(weights))]


class Generator:
    """The cases of a check. All targets see the same ones, but that `native` has fewer solved later on."""

    def __init__(self, check: Check, seed: int, engines: Collection[str] = tuple(ENGINES)) -> None:
        self._check, self._key = check, key_of(seed, check.key[1:])
        self._domain = Domain(check, self._key) if check.domain else None
        terms = check.operation, check.context, check.target == "native", seed, self._key
        self._vectors: VectorCases | BlockCases | None = None
        if check.operation.reduces:
            self._vectors = VectorCases(check, self._key)
        elif check.operation.on_blocks:
            self._vectors = BlockCases(check.context, self._key, engines)
        plain = partial(Generator, seed=seed, engines=engines)
        self._stochastic = StochasticCases(check, self._key, plain) if check.is_stochastic else None
        if self._vectors or self._stochastic:  # they have recipes of their own, in place of engines
            return
        self._shares = [share for name in ENGINES if name in engines for share in _shares(name, *terms)]
        self._rounds = [
            _turns(weights) for weights in zip(*(share.weights for share in self._shares), strict=True)
        ]
        self._before_phase = [[0] * len(self._shares)]
        for phase, (start, stop) in enumerate(pairwise(PHASE_STARTS)):
            self._before_phase.append(self._turns_after(phase, stop - start))

    def sample(self, start: int, stop: int, scratch: Words | None = None) -> list[Column]:
        """Cases `start` to `stop`, in no particular order. The columns may be views of `scratch`."""
        if self._vectors:
            return self._vectors.sample(start, stop)
        if self._stochastic:
            return self._stochastic.sample(start, stop)
        if self._check.operation.is_text:
            numbers = self._numbers(start, stop, scratch)[0]
            column = _column(numbers, words_of(self._check.context.format.bits))
            return self.in_domain(self._text_of(column, *self._engines_and_seeds(start, stop)))
        return self.in_domain(self._columns(self._numbers(start, stop, scratch)))

    def batch_stop(self, start: int, stop: int, most: int) -> int:
        """Where a batch from `start` ends: after `most` cases, or for vectors by their elements."""
        if isinstance(self._vectors, VectorCases):
            return self._vectors.batch_stop(start, stop)
        return min(start + most, stop)

    def in_domain(self, columns: list[Column]) -> list[Column]:
        """The same columns, changed where they leave the check's domain."""
        return self._domain.moved_in(columns) if self._domain else columns

    def enumerate(self, start: int, stop: int, scratch: Words | None = None) -> list[Column]:
        if self._stochastic:
            return self._stochastic.enumerate(start, stop)
        if self._domain:
            return self._domain.enumerate(start, stop)
        out = self._room(stop - start, scratch)
        fill_exhaustive(out, [fmt.bits for fmt in self._check.operand_formats if fmt], start, stop)
        return self._columns(out)

    def warm_up(self) -> None:
        """Have every engine compiled, or loaded from the cache."""
        if self._stochastic:
            self._stochastic.warm_up()
            return
        shares = () if self._vectors else self._shares
        fills = [partial(share.engine.fill, self._room(1, None), 0, 0, 1) for share in shares]
        none = np.empty(0, np.int64)
        no_text = partial(self._text_of, none.view(np.uint64), none, none)
        compile_in_turns([no_text, *fills] if self._check.operation.is_text else fills)
        if self._check.space and self._check.space < 1 << 62:
            self.enumerate(0, 1)

    def _room(self, count: int, scratch: Words | None) -> Words:
        words = max(words_of(fmt.bits) for fmt in self._check.context.formats)
        rows = max(len(self._check.operand_formats), 3)  # a compiled solver always writes three
        size = rows * words * count
        return (np.empty(size, np.int64) if scratch is None else scratch[:size]).reshape(rows, words, count)

    def _numbers(self, start: int, stop: int, scratch: Words | None) -> Words:
        out, at = self._room(stop - start, scratch), 0
        for share, first, last in zip(
            self._shares, self._turns_before(start), self._turns_before(stop), strict=True
        ):
            if last > first:
                share.engine.fill(out, at, first, last)
                at += last - first
        return out

    def _turns_before(self, case: int) -> list[int]:
        """How many of the cases before this one each share has made."""
        phase = bisect_right(PHASE_STARTS, case) - 1
        return self._turns_after(phase, case - PHASE_STARTS[phase])

    def _turns_after(self, phase: int, cases: int) -> list[int]:
        by_share = self._rounds[phase]
        rounds, rest = divmod(cases, len(by_share[0]) - 1)
        earlier = self._before_phase[phase]
        return [
            count + rounds * turns[-1] + turns[rest] for count, turns in zip(earlier, by_share, strict=True)
        ]

    def _columns(self, out: Words) -> list[Column]:
        return [
            _column(out[operand], words_of(fmt.bits))
            for operand, fmt in enumerate(self._check.operand_formats)
            if fmt
        ]

    def _text_of(self, numbers: Column, engines: Words, seeds: Words) -> list[Column]:
        """Each case is made of one generated number, with dice seeded for it alone."""
        operation, fmt = self._check.operation, self._check.context.format
        if fits_words(fmt):
            columns = text_cases(operation, fmt, Origins(numbers.view(np.int64), engines, seeds))
        else:
            origins = zip(to_operands(numbers), engines.tolist(), seeds.view(np.uint64).tolist(), strict=True)
            cases = [
                text_case_of(operation, fmt, bits, ENGINE_NAMES[engine], Random(seed))
                for bits, engine, seed in origins
            ]
            columns = [
                to_column(operand_format, [case[operand] for case in cases])
                for operand, operand_format in enumerate(self._check.operand_formats)
            ]
        is_json = NON_JSON in self._check.exclude and operation.name == "parse"
        return [as_json(columns[0])] if is_json else columns

    def _engines_and_seeds(self, start: int, stop: int) -> tuple[Words, Words]:
        """For each case in the order of `_numbers`, the code of its engine and a word of its own."""
        engines, seeds = [], []
        spans = zip(self._shares, self._turns_before(start), self._turns_before(stop), strict=True)
        for index, (share, first, last) in enumerate(spans):
            period, key = share.period, key_of(self._key, index)
            turns = [np.arange(first + (row - first) % period, last, period) for row in range(period)]
            engines.append(np.full(last - first, ENGINE_NAMES.index(share.name)))
            seeds.append(np.concatenate(turns) ^ key)
        return np.concatenate(engines), np.concatenate(seeds)


def _column(words: Words, count: int) -> Column:
    return (words[0] if count == 1 else np.stack(list(words[:count]), axis=1)).view(np.uint64)


@lru_cache(1024)
def _shares(
    name: str, operation: Operation, context: Context, is_native: bool, seed: int, key: int
) -> list[_Share]:
    """The parts of an engine. Checks that differ only in their target share them."""
    fmt, to, others = context.format, context.to, context.others
    sources = list(dict.fromkeys([*context.formats, to])) if operation.is_mixed(context) else []
    is_unsolved = name == "boundaries" and not has_solver(operation, context)
    if sources and (is_unsolved or operation.elementary or any(map(has_digits, sources))):
        return [
            share._replace(engine=Converted(share.engine, source, operation, context, key))
            for source in sources
            for share in _shares(name, operation, _in_one_format(context, source), is_native, seed, key)
        ]
    weights, key = _engines_for(operation, is_native)[name], key_of(key, name)
    if has_digits(fmt) or (name == "boundaries" and has_digits(to)):
        return _decimal_shares(name, operation, context, seed, key, weights)
    if name == "boundaries":
        if operation.elementary:
            return [_Share(name, Landmarks(operation, as_float(fmt), key), weights)]
        if has_solver(operation, context):
            # Where Python makes the text, compiling the solver of its numbers gains nothing.
            in_python = operation.is_text and not fits_words(fmt)
            return [_Share(name, Boundaries(operation, context, key, in_python), weights)]
    if sources:
        rows = mixed_rows((rows_for(operation, source, source) for source in sources), context)
    else:
        rows = rows_for_function(operation, fmt) if operation.elementary else rows_for(operation, fmt, to)
    is_bounded = not any(one.unbounded for one in context.formats)
    if name != "patterns":  # `random` also takes the turns of a solver that is missing
        if is_bounded and operation.counts != "binades" and not operation.elementary:
            widths = [one.bits for one in context.formats] if others else [fmt.bits] * len(rows[0])
            return [_Share(name, Uniform(widths, key), weights)]
        # A uniform count, or exponent without a limit, would be absurdly large; and most uniform
        # operands of an elementary function only overflow it, or are too small to matter.
        dense = [
            tuple(recipe if recipe.style == COUNTING else recipe._replace(style=DENSE) for recipe in row)
            for row in rows
        ]
        return [_Share(name, Patterns(dense, fmt, seed, key, others), weights, len(dense))]
    has_extremes = operation.operands == (NUMBER, NUMBER) and is_bounded
    # The rows of arithmetic reach the extremes of each operand by themselves.
    behind = rows + extreme_rows(fmt) if has_extremes and operation.elementary else rows
    background = Patterns(behind, fmt, seed, key_of(key, "background"), others)
    specials = Specials(background, _special_values(operation, context), key_of(key, "specials"))
    parts = [_Share(name, specials, (3, 1, 1) if operation.elementary else (4, 3, 3), background.period)]
    if has_extremes:
        extremes = Patterns(extreme_rows(fmt), fmt, seed, key_of(key, "extremes"), others)
        few = (2, 1, 1) if operation.elementary else (1, 0, 0)
        parts.append(_Share(name, extremes, few, extremes.period))
    rest = tuple(weight - sum(part.weights[phase] for part in parts) for phase, weight in enumerate(weights))
    return [_Share(name, Patterns(rows, fmt, seed, key, others), rest, len(rows)), *parts]


def _engines_for(operation: Operation, is_native: bool) -> dict[str, tuple[int, int, int]]:
    if operation.elementary:
        return ELEMENTARY_ENGINES
    if operation.is_text:
        return TEXT_ENGINES
    return NATIVE_ENGINES if is_native else ENGINES


def _in_one_format(context: Context, fmt: Format) -> Context:
    return replace(context, format=fmt, to=fmt, others=(), rounding=Rounding.NEAREST_EVEN)


def _special_values(operation: Operation, context: Context) -> list[tuple[Format, list[int]]]:
    """The format of each operand that is a number, with what is special in it or in the other formats."""
    values = {}
    for fmt in context.formats:
        # Without an exponent limit, the exponential of a large number is more than any format carries.
        if operation.elementary and fmt.unbounded:
            values[fmt] = fmt.core_values()
        else:
            beside = dict.fromkeys([context.to, *(other for other in context.formats if other != fmt)])
            values[fmt] = distinct([bits for other in beside for bits in _special_beside(fmt, other)])
    formats = map(context.format_of, range(max(operation.operands.count(NUMBER), 1)))
    return [(fmt, values[fmt]) for fmt in formats]


@lru_cache(256)
def _special_beside(fmt: Format, other: Format) -> list[int]:
    return fmt.special_values(other)


def _decimal_shares(
    name: str, operation: Operation, context: Context, seed: int, key: int, weights: tuple[int, ...]
) -> list[_Share]:
    fmt = context.format
    if name == "random" and fmt.non_canonical == "legal" and operation.counts != "binades":
        return [_Share(name, Uniform([fmt.bits] * len(operation.operands), key), weights)]
    cases = decimal_engine(name, operation, context, seed, key)
    if name != "patterns":
        return [_Share(name, cases, weights)]
    background = decimal_engine(name, operation, context, seed, key_of(key, "background"))
    values = _special_values(operation, context)
    specials = _Share(name, Specials(background, values, key_of(key, "specials")), (4, 3, 3))
    rest = tuple(total - part for total, part in zip(weights, specials.weights, strict=True))
    return [_Share(name, cases, rest), specials]
