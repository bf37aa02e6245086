"""The text kernels over a batch: answering a parser's cases, and passing a printer's right texts."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, select_rows, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import NO_FLAGS, SKIPPED
from floatfuzz.core.text_column import TextColumn
from floatfuzz.judge.compare import symptom_of
from floatoracle.context import Context
from floatoracle.flags import ANY_FLAGS, INEXACT
from floatoracle.formats import as_float
from floatoracle.kernels.jit import Words
from floatoracle.kernels.text import UNRECOGNISED, ParseKernel, PrintKernel, Texts, has_text_kernel
from floatoracle.literals import read_literal, write_special
from floatoracle.operations import TEXT, Operation
from floatoracle.values import FINITE, ZERO, Value

_SHORTEST_RANGE = -126  # the `emin` of binary32
_DECISIVE_DIGITS = 1000  # more than any rounding boundary of binary64 has


def has_text_parser(operation: Operation, context: Context) -> bool:
    return operation.result is not TEXT and has_text_kernel(operation, context)


def measures_parse_errors(check: Check) -> bool:
    """Whether the kernel's exact values give the reference's errors in ulps.

    The reference takes all values far below the range as alike, and in a short range that shows in an error.
    """
    if check.max_abs or not has_text_parser(check.operation, check.context):
        return False
    return as_float(check.context.to).emin <= _SHORTEST_RANGE


def has_print_filter(check: Check) -> bool:
    return check.operation.result is TEXT and has_text_kernel(check.operation, check.context)


class TextParser:
    """The kernel of `parse` or `parse-hex`. A text that it leaves unread is given to it again, respelled."""

    def __init__(self, operation: Operation, context: Context) -> None:
        self._base, self._kernel = operation.text_base, ParseKernel(operation, context)

    def __call__(self, columns: Sequence[Column], scratch: Words | None = None) -> tuple[Column, Words]:
        texts = TextColumn.of(columns[0])
        results, status, unread = self._kernel(Texts(*texts.arrays), scratch)
        if len(unread):
            texts = texts.copy()
            texts[unread] = [_respelled(text, self._base) for text in texts[unread]]
            results, status, unread = self._kernel(Texts(*texts.arrays), scratch)
            assert not len(unread)
        return results, status


class PrintFilter:
    """The first pass over a printer's answers. It only passes cases, and leaves the rest to the judge."""

    def __init__(self, check: Check) -> None:
        self._check, self._kernel = check, PrintKernel(check.operation, check.context)

    def __call__(self, columns: Sequence[Column], answers: Answers) -> tuple[None, Indices]:
        """No errors in ulps, since a text has none; and the indices of the cases that are left."""
        status, marks = self._kernel(columns, Texts(*TextColumn.of(answers.results).arrays)), answers.marks
        has_right_flags = (status & ANY_FLAGS != 0) | ((status ^ marks) & self._check.judged_flags == 0)
        passes = (status != UNRECOGNISED) & ((marks == NO_FLAGS) | ((marks < NO_FLAGS) & has_right_flags))
        return None, np.flatnonzero(~passes & (marks != SKIPPED))

    def cross_check(self, columns: Sequence[Column]) -> None:
        """Offer the right texts and others near them. The filter must pass none that the reference fails."""
        check, cases = self._check, list(zip(*map(to_operands, columns), strict=True))
        outcomes = [check.operation(operands, check.context) for operands in cases]
        offers = [
            (index, text, flags)
            for index, outcome in enumerate(outcomes)
            for text, flags in product(_texts_near(str(outcome.result)), (0, INEXACT))
        ]
        if not offers:
            return
        indices, texts, marks = zip(*offers, strict=True)
        answers = Answers(np.array(texts, object), np.array(marks, np.uint8), {})
        _, left = self(select_rows(columns, np.array(indices)), answers)
        for passed in np.delete(np.arange(len(offers)), left):
            index, text, flags = offers[passed]
            if symptom_of(check, outcomes[index], text, flags):
                raise InternalError(
                    f"the filter passes {text!r} with flags {flags:#x} in {check},"
                    f" operands {' '.join(map(hex, cases[index]))}"
                )


def _respelled(text: str, base: int) -> str:
    """A plain text that rounds alike, by the reference's reading. That refuses a text which is no number."""
    kind, negative, digits, exponent = read_literal(text, base)
    if kind not in (FINITE, ZERO):
        return write_special(Value(kind, negative))
    marker, step = ("e", 1) if base == 10 else ("p", 4)
    kept = digits if len(digits) <= _DECISIVE_DIGITS else f"{digits[:_DECISIVE_DIGITS]}1"
    return f"{'-' if negative else ''}0.{kept}{marker}{exponent + step * len(digits)}"


def _texts_near(text: str) -> list[str]:
    """A text itself, and with its sign, its last digit or its count of digits changed."""
    negated = text[1:] if text.startswith("-") else f"-{text}"
    mantissa, marker, exponent = text.partition("e")
    if not mantissa[-1].isdigit():
        return [text, negated, "0"]
    kept, last = mantissa[:-1], int(mantissa[-1])
    longer = f"{last}1" if "." in mantissa else f"{last}.1"
    endings = [(last + 1) % 10, (last - 1) % 10, "", longer]
    return [text, negated, *(f"{kept}{ending}{marker}{exponent}" for ending in endings)]
