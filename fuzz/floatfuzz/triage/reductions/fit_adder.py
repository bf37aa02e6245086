"""Finding the matrix unit that gives a target's answers, one parameter at a time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from floatfuzz.core.batch import Column, join_columns, select_rows, vector_lengths
from floatfuzz.core.check import Check
from floatfuzz.core.classify import classes_of
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.oracle import evaluate_batch, kernel_for
from floatfuzz.triage.reductions.rewrites import Cases
from floatfuzz.triage.simulate import alike
from floatoracle.accumulation import UNITS, Accumulation, Adder, UnitMode
from floatoracle.context import Context
from floatoracle.formats import as_float

_LONGEST = 160  # vectors that are fitted; a few blocks show all that there is
_MOST_ROUNDS = 4


def with_adder(context: Context, adder: Adder) -> Context:
    return replace(context, accumulation=Accumulation("fitted", modes=(UnitMode((), (), adder),)))


def named_units(context: Context) -> dict[str, Adder]:
    """The built-in units that take these formats."""
    taking = [
        unit for unit in UNITS.values() if any(m.takes(context.formats, context.to) for m in unit.modes)
    ]
    return {unit.name: unit.adder_for(context.formats, context.to) for unit in taking}


class AdderFit:
    """The answers that are finite numbers. Units differ in overflow and NaNs more than the model says."""

    def __init__(self, check: Check, evidence: Sequence[JudgedBatch]) -> None:
        self._check, self._misses = check, dict[Adder, int]()
        longest = max(_LONGEST, min(check.lengths, default=0))
        pieces: list[list[Column]] = []
        for _, columns, (results, marks, _), *_ in evidence:
            given = classes_of(check.context.to, results)
            largest = given.magnitude == check.context.to.stored_code(as_float(check.context.to).max_code)
            is_kept = (marks < SKIPPED) & ~(given.nan | given.infinite | largest)
            rows = np.flatnonzero(is_kept & (vector_lengths(columns[0]) <= longest))
            pieces.append([*Cases.of(check, select_rows(columns, rows)).columns(), results[rows]])
        *self._columns, self._results = map(join_columns, zip(*pieces, strict=True))

    def __len__(self) -> int:
        return len(self._results)

    def misses(self, adder: Adder) -> int:
        """How many of the answers this adder does not give. One that has no kernel is not tried."""
        if adder not in self._misses:
            check, context = self._check, with_adder(self._check.context, adder)
            self._misses[adder] = len(self) + 1
            if len(self) and kernel_for(check.operation, context):
                results, _ = evaluate_batch(check.operation, context, self._columns)
                self._misses[adder] = int(np.count_nonzero(~alike(check, results, self._results)))
        return self._misses[adder]

    def best(self, starts: Iterable[Adder]) -> Adder:
        """The best that the two best of these lead to."""
        nearest = sorted(dict.fromkeys(starts), key=self.misses)[:2]
        return min(map(self._improved, nearest), key=self.misses)

    def nearest_to(self, wanted: Adder, adder: Adder) -> Adder:
        """An adder with each of the wanted one's parameters that fits as well as its own."""
        for field in fields(Adder):
            nearer = replace(adder, **{field.name: getattr(wanted, field.name)})
            adder = nearer if self.misses(nearer) <= self.misses(adder) else adder
        return adder

    def alternatives(self, adder: Adder) -> dict[str, list[Any]]:
        """The values to try for each parameter."""
        to, length, bits = as_float(self._check.context.to), adder.block_length, adder.alignment_bits
        lengths = {length // 2, length + 1, length - 1, 2 * length, *(1 << power for power in range(7))}
        return {
            "rounding": list(ALL_ROUNDINGS),
            "result_fraction_bits": [None, *range(to.fraction_bits - 1, max(to.fraction_bits - 20, 0), -1)],
            "alignment_rounding": list(ALL_ROUNDINGS),
            "alignment_bits": list(range(max(bits - 3, 0), bits + 4)),
            "block_length": sorted(
                length for length in lengths if length and not (adder.split and length % 2)
            ),
            "normalises_products": [False, True],
            "addend_last": [False, True],
            "split": [False, True][: 2 - length % 2],
            "exponent_floor": [None, *range(to.emin - 16, to.emin + 1)],
        }

    def _improved(self, adder: Adder) -> Adder:
        for _ in range(_MOST_ROUNDS):
            before = adder
            for name in self.alternatives(adder):
                if self.misses(adder):
                    changed = (replace(adder, **{name: value}) for value in self.alternatives(adder)[name])
                    adder = min([adder, *changed], key=self.misses)
            if adder == before:
                break
        return adder
