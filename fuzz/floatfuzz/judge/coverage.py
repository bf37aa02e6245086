"""Which classes of result a check's cases reach. `result_classes` says which it could."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from floatfuzz.core.batch import Column, as_numbers, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.judge.result_classes import result_classes
from floatoracle.flags import ALL_FLAGS, FLAG_NAMES, INEXACT, OVERFLOW
from floatoracle.operations import BOOLEAN, NUMBER, OPERATIONS
from floatoracle.rounding import Rounding


def class_masks(
    check: Check, columns: Sequence[Column], known: frozenset[str] = frozenset()
) -> dict[str, Mask]:
    """Which cases are of each class. The classes that are `known` need not be looked for."""
    operation, context, fmt = check.operation, check.context, check.context.to
    if operation.rounds_to_integer:  # the quiet form does not say when it has rounded
        operation = OPERATIONS["round-to-integral-exact"].for_context(context)
    results, status = evaluate_batch(operation, context, columns)
    if operation.result is BOOLEAN:
        return {"true": results != 0, "false": results == 0}
    holds = {name: status & bit != 0 for bit, name in FLAG_NAMES.items()} | {"exact": status & ALL_FLAGS == 0}
    rounded = np.flatnonzero(status & (INEXACT | OVERFLOW) == INEXACT)

    def under(rounding: Rounding) -> Column:
        return as_numbers(
            evaluate_batch(operation, replace(context, rounding=rounding), select_rows(columns, rounded))[0]
        )

    def among_rounded(cases: Mask) -> Mask:
        mask = np.zeros(len(status), bool)
        mask[rounded] = cases
        return mask

    # Half of all ties tell the two nearest roundings apart.
    if "tie" in result_classes(check) and "tie" not in known:
        holds["tie"] = among_rounded(under(Rounding.NEAREST_EVEN) != under(Rounding.NEAREST_AWAY))
    if operation.result is NUMBER:
        found = classes_of(fmt, results)
        holds |= {
            "zero": found.zero,
            "subnormal": found.subnormal,
            "infinity": found.infinite,
            "nan": found.nan,
        }
        if "carry" in result_classes(check) and "carry" not in known:
            rounded = rounded[
                (found.magnitude[rounded] & (1 << (fmt.precision - 1)) - 1 == 0) & ~found.zero[rounded]
            ]
            holds["carry"] = among_rounded(under(Rounding.TOWARD_ZERO) != found.bits[rounded])
    return holds
