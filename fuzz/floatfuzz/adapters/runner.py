"""Getting a check's answers from its host, and pinning each failure on the one case that caused it."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from floatfuzz.adapters.hosts import Died, Host, Limits
from floatfuzz.checks import Check
from floatfuzz.columns import Answers, Column, empty_column
from floatfuzz.host import layout
from floatfuzz.host.layout import Request, words_of
from floatoracle.formats import FloatFormat, Format
from floatoracle.operations import COUNT

# A function may compile itself when it is first called.
_FIRST_CALL_TIMEOUTS = 4
# Once a function is known to hang, a case is set aside after this long, and not reported.
_SUSPICION_SECONDS = 0.3
# After this long on the failures of one batch, the cases still in doubt are left out.
_RECOVERY_SECONDS = 1.0

Failure = tuple[str, str, str]


def batch_limit(check: Check) -> int:
    """How many cases fit the shared columns."""
    return layout.COLUMN_WORDS // max(
        words_of(fmt.bits) if fmt else 64 for fmt in (*check.operand_formats, check.result_format)
    )


def _description(fmt: Format) -> dict[str, Any]:
    derived = ["fraction_bits", "emin", "emax"] if isinstance(fmt, FloatFormat) else ["scale"]
    return asdict(fmt) | {
        name: getattr(fmt, name) for name in ("bits", "precision", "sign_bit", "family", *derived)
    }


class Runner:
    def __init__(self, check: Check, host: Host, limits: Limits) -> None:
        self._check, self._host, self._timeout = check, host, limits.timeout
        context, result = check.context, check.result_format
        self._request = Request(
            check.entry.index_,
            _description(context.format),
            _description(context.to),
            context.rounding.value,
            check.flags,
            [fmt.bits if fmt else 0 for fmt in check.operand_formats],
            check.operation.operands[-1] is COUNT,
            result.bits if result else 0,
        )
        self._first_call, self._hangs = True, False
        self.lost_seconds = 0.0  # on dead processes and on bisecting

    def __call__(self, columns: Sequence[Column]) -> Answers:
        """The arrays are valid until the host's next call."""
        began = time.monotonic()
        try:
            answers = self._ask(columns, self._patience())
        except Died as death:
            answers = self._recover(columns, death)
            self.lost_seconds += time.monotonic() - began
        for index, (kind, _, _) in answers.errors.items():
            answers.marks[index] = layout.RAISED if kind == "raised" else layout.FAILED
        return answers

    def warm_up(self) -> None:
        """Have machine code built before the clock starts. No case is run."""
        if self._check.entry.convention == "compiled":
            self._host.call(self._request, self._timeout * _FIRST_CALL_TIMEOUTS)

    def _patience(self) -> float:
        if self._first_call:
            return self._timeout * _FIRST_CALL_TIMEOUTS
        return min(self._timeout, _SUSPICION_SECONDS) if self._hangs else self._timeout

    def _ask(self, columns: Sequence[Column], timeout: float) -> Answers:
        count, memory, texts = len(columns[0]), self._host.memory, None
        for column, start in zip(columns, layout.OPERANDS, strict=False):
            if column.dtype == object:
                texts = column.tolist()
            else:
                np.ndarray(column.shape, np.uint64, memory, start)[...] = column
        self._first_call = False
        reply = self._host.call(self._request._replace(cases=count, texts=texts), timeout)
        if -1 in reply.errors:
            raise Died(*reply.errors[-1], -1)
        if reply.texts is None:
            words = words_of(self._request.result_bits)
            results: Column = np.ndarray(
                count if words == 1 else (count, words), np.uint64, memory, layout.RESULTS
            )
        else:
            results = np.array(reply.texts, object)
        return Answers(results, np.ndarray(count, np.uint8, memory, layout.MARKS), reply.errors)

    def _recover(self, columns: Sequence[Column], death: Died) -> Answers:
        """Answer the batch in pieces: around the case that failed if it is known, and by halves if not."""
        count = len(columns[0])
        results = empty_column(self._check.result_format, count)
        answers = Answers(results, np.full(count, layout.SKIPPED, np.uint8), {})
        pending = self._split(0, count, death, answers)
        deadline, pinned = time.monotonic() + _RECOVERY_SECONDS, bool(answers.errors) or self._hangs
        hunting_hang = death.failure[0] == "hang" and not pinned
        while pending and not (pinned and time.monotonic() > deadline):
            start, stop = pending.pop()
            # Halves of a batch that hangs get little time; the one case that is left gets it all.
            brief = hunting_hang and not pinned and stop - start > 1
            try:
                piece = self._ask(
                    [column[start:stop] for column in columns],
                    _SUSPICION_SECONDS if brief else self._patience(),
                )
            except Died as again:
                pending += self._split(start, stop, again, answers)
                pinned = pinned or bool(answers.errors)
            else:
                results[start:stop], answers.marks[start:stop] = piece.results, piece.marks
                answers.errors.update({start + index: error for index, error in piece.errors.items()})
        if not pinned and not hunting_hang:
            kind, cause, message = death.failure
            note = f"{message}, in a batch of {count} that began with this case, though no case fails alone"
            answers.errors[0] = ("crash" if kind == "raised" else kind, cause, note)
        return answers

    def _split(self, start: int, stop: int, death: Died, answers: Answers) -> list[tuple[int, int]]:
        """Record the failure if it is down to one case. Returns the pieces to ask again, as a stack."""
        if death.index < 0 and stop - start > 1:
            middle = (start + stop) // 2
            return [(middle, stop), (start, middle)]
        culprit = start + min(max(death.index, 0), stop - start - 1)
        hang = death.failure[0] == "hang"
        if not (hang and self._hangs):
            answers.errors[culprit] = death.failure
        self._hangs |= hang
        return [(low, high) for low, high in ((culprit + 1, stop), (start, culprit)) if low < high]
