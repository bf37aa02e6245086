"""Getting a check's answers from its host, and tracing each crash or hang to the case that caused it."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from floatfuzz.core import protocol
from floatfuzz.core.batch import (
    Answers,
    Column,
    elements_of,
    empty_column,
    operand_at,
    select_rows,
    vector_elements,
    vector_lengths,
)
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import Layout, Request, words_of
from floatfuzz.targets.child import texts as text_layout
from floatfuzz.targets.connection import Host
from floatfuzz.targets.signature import description, operands_description
from floatfuzz.targets.text_memory import read_texts, write_texts
from floatfuzz.targets.vector_memory import requests_for, write_vectors
from floatfuzz.targets.watchdog import HANG, RUNAWAY, CallLimits, Limits, TargetFailure
from floatoracle.formats import Format
from floatoracle.formats.vector import MAX_LENGTH
from floatoracle.operations import BOOLEAN, COUNT, TEXT

# A function may compile itself when it is first called, so that call gets this many more timeouts.
_GRACE_TIMEOUTS = 2
# Once a function is known to hang, or to run away with memory, a case that passes these limits is set aside
# and not reported. The same short time serves to narrow down a batch that hangs.
_SUSPICION_SECONDS, _SUSPICION_PACES, _SUSPICION_MEBIBYTES = 0.03, 20, 128
# After this long on the failures of one batch, the cases still in doubt are left out.
_RECOVERY_SECONDS = 1.0
_LEAST_REQUESTS = 12  # but not before one case is answered, or this many requests have failed
_MOST_PIECES = 200  # to ask of a batch that fails, while no one case does
_COSTLY = (HANG, RUNAWAY)
# The words that a text counts for in a batch. The texts of wide formats run to thousands of digits.
_TEXT_WORDS, _WIDE_TEXT_WORDS = 2, 64
_TIMED_LENGTH = 16_384  # a longer vector gets more time in proportion
_BATCH_BYTES = 1 << 24  # of the elements of one batch

Piece = tuple[int, int]


def batch_limit(check: Check, like: Sequence[Column] = ()) -> int:
    """How many cases make a batch: as many as fit the shared columns, unless their vectors are long.

    The vectors are taken to be as long as the check's can be, or as those of the columns in `like`.
    """
    if like:
        size = sum(8 * column.shape[1] for column in like if column.ndim > 1)
    else:
        vectors = filter(None, map(elements_of, check.operand_formats))
        size = sum(held.stride * (held.length or max(check.lengths, default=MAX_LENGTH)) for held in vectors)
    return min(_request_limit(check), _BATCH_BYTES // max(size, 1) or 1)


def _request_limit(check: Check) -> int:
    """How many cases fit the shared columns."""
    widths = [*map(_cell_bits, check.operand_formats), check.result_format.bits if check.result_format else 0]
    is_wide = max(widths) > 64 or check.context.to.unbounded
    text_words = _WIDE_TEXT_WORDS if is_wide else _TEXT_WORDS
    return protocol.COLUMN_WORDS // max(words_of(bits) or text_words for bits in widths)


def _cell_bits(fmt: Format | None) -> int:
    """The bits that an operand has in its shared column; 0 for text."""
    if fmt is None:
        return 0
    return protocol.VECTOR_CELL_BITS if fmt.element else fmt.bits


def skipped_answers(check: Check, count: int) -> Answers:
    """Answers for a batch in which every case is skipped, until the caller fills some in."""
    results = empty_column(check.result_format, count)
    if results.dtype != object:
        results[...] = 0
    return Answers(results, np.full(count, protocol.SKIPPED, np.uint8), {})


class TargetRunner:
    """Calls one check's function on batches, and bisects a batch that crashes or hangs."""

    def __init__(self, check: Check, host: Host, limits: Limits) -> None:
        self._check, self._host, self._limits = check, host, limits
        context, result = check.context, check.result_format
        elements = tuple(map(elements_of, check.operand_formats))
        self._request = Request(
            check.entry.index_,
            operands_description(context.formats),
            description(context.to),
            context.rounding.value,
            check.flags,
            list(map(_cell_bits, check.operand_formats)),
            check.operation.operands[-1] is COUNT,
            result.bits if result else 0,
            check.operation.result is COUNT,
            operand_elements=elements if any(elements) else (),
            result_elements=elements_of(result),
        )
        self._most_cases = _request_limit(check)
        self._shows_progress = check.entry.convention in ("scalar", "compiled")
        is_compiled = check.entry.convention == "compiled"
        self._shares_texts = is_compiled and check.operation.is_text
        # A C type can be wider than the format that travels in it.
        self._may_be_too_wide = is_compiled and check.operation.result not in (BOOLEAN, TEXT)
        self._may_be_too_wide &= bool(result and result.element) or self._request.result_bits not in (
            8,
            16,
            32,
            64,
            128,
        )
        self._isolated: set[tuple[str, str]] = set()  # the kinds and causes that one case alone has shown
        self._slowest = 0.0  # seconds for a request; 0 until one is answered
        self._pace = limits.timeout  # the least seconds for a case
        self.lost_seconds = 0.0  # on dead processes and on bisecting

    def __call__(self, columns: Sequence[Column]) -> Answers:
        """The target's answers to a batch. The arrays are valid until the host's next call."""
        began = time.monotonic()
        try:
            answers = self._ask(columns, self._call_limits(len(columns[0])))
        except TargetFailure as failed:
            answers, lost = self._recover(columns, failed)
            self.lost_seconds += (time.monotonic() - began) * lost
        return _with_errors_marked(answers)

    @property
    def layout(self) -> Layout:
        return self._request.layout

    @contextlib.contextmanager
    def laid_out(self, layout: Layout) -> Iterator[None]:
        """Within this, batches reach the function in this layout."""
        usual, self._request = self._request, self._request._replace(layout=layout)
        try:
            yield
        finally:
            self._request = usual

    def attempt(self, columns: Sequence[Column], layout: Layout) -> Answers | None:
        """A copy of the answers, or None if the batch fails as a whole. No culprit is looked for."""
        began = time.monotonic()
        try:
            with self.laid_out(layout):
                return _with_errors_marked(self._ask(columns, self._call_limits(len(columns[0])))).copied()
        except TargetFailure as failed:
            self.lost_seconds += (time.monotonic() - began) * (failed.failure[:2] in _COSTLY)
            return None

    def warm_up(self) -> None:
        """Have machine code built before the clock starts. No case is run."""
        if self._check.entry.convention in ("compiled", "command"):
            self._host.call(self._request, CallLimits(float("inf"), 0.0, self._limits.memory))

    def _call_limits(self, count: int, narrowing_hang: bool = False) -> CallLimits:
        seconds, memory = self._limits.timeout, self._limits.memory
        # A fresh process may need as long again as the slowest request took.
        grace = min(2 * self._slowest, _GRACE_TIMEOUTS * seconds)
        if HANG in self._isolated or (narrowing_hang and count > 1):
            pace = self._pace if self._slowest else 0.0
            seconds = min(_SUSPICION_SECONDS + _SUSPICION_PACES * pace, seconds)
            grace += 0.0 if self._slowest else _SUSPICION_SECONDS * 10
        elif not self._slowest and (count == 1 or self._shows_progress):
            grace = _GRACE_TIMEOUTS * seconds
        if RUNAWAY in self._isolated:
            memory = min(memory, _SUSPICION_MEBIBYTES)
        return CallLimits(seconds, grace, memory)

    def _ask(self, columns: Sequence[Column], call_limits: CallLimits) -> Answers:
        """The answers, by as many requests as the cases' vectors or texts need."""
        if self._shares_texts:
            return self._ask_while_texts_fit(columns, call_limits)
        if not self._request.operand_elements:
            return self._ask_at_once(columns, call_limits)
        answers = skipped_answers(self._check, len(columns[0]))
        for start, stop in requests_for(columns, self._request.operand_elements, self._most_cases):
            asked, limits = select_rows(columns, slice(start, stop)), call_limits
            if self._check.operation.reduces and (longest := vector_lengths(asked[0]).max()) > _TIMED_LENGTH:
                limits = limits._replace(seconds=limits.seconds * int(longest) / _TIMED_LENGTH)
            with _counting_from(start):
                _put(answers, start, self._ask_at_once(asked, limits))
        return answers

    def _ask_while_texts_fit(self, columns: Sequence[Column], call_limits: CallLimits) -> Answers:
        """Each request answers the cases whose texts have room, and the next takes up from there."""
        piece = self._ask_at_once(columns, call_limits)
        if (start := len(piece.marks)) == len(columns[0]):
            return piece
        answers = skipped_answers(self._check, len(columns[0]))
        _put(answers, 0, piece)
        while start < len(answers.marks):
            with _counting_from(start):
                piece = self._ask_at_once(select_rows(columns, slice(start, None)), call_limits)
            _put(answers, start, piece)
            start += len(piece.marks)
        return answers

    def _ask_at_once(self, columns: Sequence[Column], call_limits: CallLimits) -> Answers:
        count, memory, texts = len(columns[0]), self._host.memory, None
        size = text_layout.END if self._shares_texts else protocol.SIZE
        for column, start, (_, held) in zip(columns, protocol.OPERANDS, self._request.operands, strict=False):
            if held:
                size = write_vectors(column, held, memory, start, size)
            elif column.dtype == object and self._shares_texts:
                count = write_texts(column, memory, start)
            elif column.dtype == object:
                texts = column.tolist()
            else:
                np.ndarray(column.shape, np.uint64, memory, start)[...] = column
        self._host.start()
        began = time.monotonic()
        reply = self._host.call(self._request._replace(cases=count, texts=texts, size=size), call_limits)
        if -1 in reply.errors:
            raise TargetFailure(*reply.errors[-1])
        seconds = max(time.monotonic() - began, 1e-9)
        self._slowest, self._pace = max(self._slowest, seconds), min(self._pace, seconds / count)
        errors = reply.errors
        if reply.texts is not None:
            results: Column = np.array(reply.texts, object)
        elif not self._request.result_bits:
            results, errors = read_texts(memory, count)
        else:
            words = words_of(self._request.result_bits)
            shape = count if words == 1 else (count, words)
            results = np.ndarray(shape, np.uint64, memory, protocol.RESULTS)
        answers = Answers(results, np.ndarray(len(results), np.uint8, memory, protocol.MARKS), errors)
        if self._may_be_too_wide:
            self._refuse_wide_results(answers)
        return answers

    def _refuse_wide_results(self, answers: Answers) -> None:
        fmt, results = self._check.result_format, answers.results
        assert fmt
        parts = [("", fmt.bits, results)]
        if fmt.element:
            parts = [("the element ", fmt.element.bits, vector_elements(fmt.element, results).max(axis=1))]
            parts += [("the scale ", fmt.scale_format.bits, results[:, 0])] if fmt.scale_format else []
        for part, bits, patterns in parts:
            top = patterns if patterns.ndim == 1 else patterns[:, -1]
            for index in np.flatnonzero(top > (1 << ((bits - 1) % 64 + 1)) - 1).tolist():
                shown = f"{part}{operand_at(patterns, index):#x}"
                message = f"returned {shown}, which is not an unsigned pattern of {bits} bits"
                answers.errors[index] = "bad-result", "width", message
                results[index] = 0

    def _recover(self, columns: Sequence[Column], failed: TargetFailure) -> tuple[Answers, bool]:
        """Answer the batch in pieces. Also says whether anything was lost: a slow batch is only too long."""
        count = len(columns[0])
        answers = skipped_answers(self._check, count)
        pending = self._split((0, count), failed, answers)
        deadline = time.monotonic() + _RECOVERY_SECONDS
        isolated, asked, answered = count == 1 or failed.failure[:2] in self._isolated, 0, False
        while pending and (isolated or asked < _MOST_PIECES):
            if isolated and time.monotonic() > deadline and (answered or asked >= _LEAST_REQUESTS):
                break
            start, stop = pending.pop()
            call_limits, asked = self._call_limits(stop - start, failed.failure[:2] == HANG), asked + 1
            try:
                piece = self._ask([column[start:stop] for column in columns], call_limits)
            except TargetFailure as again:
                pending += self._split((start, stop), again, answers)
                if not isolated and (isolated := stop - start == 1 or again.failure[:2] in self._isolated):
                    deadline = time.monotonic() + _RECOVERY_SECONDS
            else:
                _put(answers, start, piece)
                answered = True
        if not isolated and failed.failure[:2] not in _COSTLY:
            kind, cause, message = failed.failure
            note = f"{message}; that was in a batch of {count} with this case, and no case fails alone"
            index = min(max(failed.index, 0), count - 1)
            answers.errors[index] = ("crash" if kind == "raised" else kind, cause, note)
            return answers, True
        return answers, isolated or bool(pending)

    def _split(self, piece: Piece, failed: TargetFailure, answers: Answers) -> list[Piece]:
        """Record the failure if it is down to one case. Returns the pieces to ask again, as a stack."""
        (start, stop), cause = piece, failed.failure[:2]
        # A second hang is not worth the time that it would take to be sure of it.
        set_aside = cause in _COSTLY and cause in self._isolated
        if failed.index < 0 and stop - start > 1:
            return _parts(start, stop, 8 if set_aside else 2)[::-1]
        culprit = start + min(max(failed.index, 0), stop - start - 1)
        # Like cases lie together, so the far half of the rest is the likelier to be answered.
        pieces = _parts(culprit + 1, stop, 2) + _parts(start, culprit, 1)
        # The first crash of its kind is tried alone, for an earlier case may have done the damage.
        in_full_time = cause == HANG and failed.exact and self._shows_progress
        if stop - start > 1 and not (in_full_time or (failed.exact and cause in self._isolated)):
            return [*pieces, (culprit, culprit + 1)]
        if not set_aside:
            answers.errors[culprit] = failed.failure
        self._isolated.add(cause)
        return pieces


@contextlib.contextmanager
def _counting_from(start: int) -> Iterator[None]:
    """Within this, a request's first case is the one of the batch with this index."""
    try:
        yield
    except TargetFailure as failed:
        failed.index += start if failed.index >= 0 else 0
        raise


def _put(answers: Answers, start: int, piece: Answers) -> None:
    """Fill in the answers to some consecutive cases."""
    stop = start + len(piece.marks)
    answers.results[start:stop], answers.marks[start:stop] = piece.results, piece.marks
    answers.errors.update({start + index: error for index, error in piece.errors.items()})


def _with_errors_marked(answers: Answers) -> Answers:
    for index, (kind, _, _) in answers.errors.items():
        answers.marks[index] = protocol.RAISED if kind == "raised" else protocol.FAILED
    return answers


def _parts(start: int, stop: int, count: int) -> list[Piece]:
    edges = [start + (stop - start) * part // count for part in range(count + 1)]
    return [(low, high) for low, high in pairwise(edges) if low < high]
