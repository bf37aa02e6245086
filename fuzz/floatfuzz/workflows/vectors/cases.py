"""Batches of cases to write, and their expected results."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import count

import numpy as np

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.batch import Column, Indices, join_columns, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.protocol import COLUMN_WORDS, words_of
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.oracle import evaluate_batch, is_compiled
from floatfuzz.search.operand_filter import Exclusions
from floatoracle.flags import ALL_FLAGS
from floatoracle.kernels.wide import has_wide_kernel

Batches = Iterator[Sequence[Column]]

CROSS_CHECKED = 4  # cases of each batch on which the kernels are tested against the reference
_REFERENCE_BATCH = 512  # small, so that the first lines come at once
_VECTOR_BATCH = 128  # a batch is as wide as its longest vector
_MOST_ENUMERATED_BITS = 40


def sampled(checks: Sequence[Check], seed: int, engines: Sequence[str], cases: int | None) -> Batches:
    """Operands for these checks: exactly so many cases, or no end of them.

    A generator gives its cases engine by engine, so each batch is shuffled: any prefix is then a fair sample.
    """
    sources = [(Generator(check, seed, engines), _exclusions(check)) for check in checks]
    size = min(map(batch_size, checks))
    size, written = size if cases is None else min(size, -(-cases // len(checks))), 0
    for start in count(0, size):
        parts = []
        for generator, exclusions in sources:
            if wanted := size if cases is None else min(size, cases - written):
                parts.append(exclusions(generator.sample(start, start + wanted)))
                written += len(parts[-1][0])
        if not parts:
            return
        if not written and start >= _REFERENCE_BATCH:
            raise CannotTest(f"the oracle has no answer to any of the first {start:,} cases")
        columns = [join_columns(pieces) for pieces in zip(*parts, strict=True)]
        if len(columns[0]):
            yield select_rows(columns, _shuffled(len(columns[0])))


class _Filter(Exclusions):
    """The filter of cases to write. It does not leave out in silence those that the oracle cannot settle."""

    _has_warned = False

    def __call__(self, columns: Sequence[Column]) -> Sequence[Column]:
        kept = super().__call__(columns)
        if self.unsettled and not self._has_warned:
            print(f"Some cases are left out. For one, {self.unsettled[0]}.", file=sys.stderr)
            self._has_warned = True
        return kept


@lru_cache(1)
def _shuffled(length: int) -> Indices:
    """The indices in an order that is the same under every version of NumPy."""
    return np.random.RandomState(0).permutation(length)


def enumerated(check: Check) -> Batches:
    space = check.enumerable_space(_MOST_ENUMERATED_BITS, "give --cases")
    generator, exclusions, step = Generator(check, 0), _exclusions(check), batch_size(check)
    batches = (exclusions(generator.enumerate(at, min(at + step, space))) for at in range(0, space, step))
    return (columns for columns in batches if len(columns[0]))


def answered(check: Check, batches: Iterable[Sequence[Column]]) -> Batches:
    """Each batch, with a column of results and a column of flags after its operands."""
    judge = Judge(check)
    for columns in batches:
        judge.cross_check([column[:CROSS_CHECKED] for column in columns])
        results, status = evaluate_batch(check.operation, check.context, columns)
        yield [*columns, results, status & ALL_FLAGS]


def batch_size(check: Check) -> int:
    if has_vectors(check.operand_formats):
        return _VECTOR_BATCH
    if is_compiled(check.operation, check.context) or has_wide_kernel(check.operation, check.context):
        return COLUMN_WORDS // 2
    widest = max(fmt.bits for fmt in check.number_formats or [check.context.to])
    return min(_REFERENCE_BATCH, COLUMN_WORDS // words_of(widest))


def _exclusions(check: Check) -> Exclusions:
    """The filter of cases to write. SoftFloat does not define x87's non-canonical encodings."""
    profile, excluded = check.context.profile, set()
    for fmt in check.number_formats:
        if fmt.stored_leading_bit and profile.nan == "softfloat":
            excluded.add("non-canonical")
        if fmt.quiet_bit and not profile.signalling_nans:
            excluded.add("signalling-nan")
    return _Filter(replace(check, exclude=frozenset(excluded)))
