"""Answering one request in several threads at once, each with a copy of the shared memory."""

from __future__ import annotations

import mmap
import sys
import threading
import time
from typing import Callable, TypeVar

from floatfuzz.core import protocol
from floatfuzz.core.protocol import Reply, Request, words_of
from floatfuzz.targets.child.texts import printed_parts

_SECONDS = 0.02  # several time slices, so that the threads overlap even on one core
_SWITCH_SECONDS = 1e-5  # between the threads of a Python function
_OPERAND_PARTS = [slice(start, start + 8 * protocol.COLUMN_WORDS) for start in protocol.OPERANDS]

Answerer = Callable[[Request], Reply]
Key = TypeVar("Key")
Buffer = TypeVar("Buffer")


def cache_per_thread(make: Callable[[Key], Buffer]) -> Callable[[Key], Buffer]:
    """`functools.cache`, for buffers that calls write to: threads that shared one would race on it."""
    own = threading.local()

    def cached(key: Key) -> Buffer:
        buffers: dict[Key, Buffer] = vars(own).setdefault("buffers", {})
        if key not in buffers:
            buffers[key] = make(key)
        return buffers[key]

    return cached


def call_in_threads(
    answerer_for: Callable[[memoryview], Answerer], request: Request, memory: memoryview
) -> Reply:
    """Each thread answers all the cases, again and again for a moment.

    The reply is that of the first pass that differs from a pass made alone, or else of that one.
    """
    alone = answerer_for(memory)(request)
    parts = _answer_parts(request, alone, memory)
    usual = [bytes(memory[part]) for part in parts]
    copies = [memoryview(mmap.mmap(-1, request.size)) for _ in range(request.layout.threads)]
    differing: list[tuple[Reply, memoryview]] = []
    start = threading.Barrier(len(copies))

    def repeat(own: memoryview) -> None:
        for part in (*_OPERAND_PARTS, slice(protocol.SIZE, request.size)):
            own[part] = memory[part]
        answer = answerer_for(own)
        start.wait()
        deadline = time.monotonic() + _SECONDS
        while True:
            reply = answer(request)
            if reply != alone or [bytes(own[part]) for part in parts] != usual:
                differing.append((reply, own))
            if differing or time.monotonic() > deadline:
                return

    _run(
        [threading.Thread(target=repeat, args=(own,), daemon=True) for own in copies], copies, memory, request
    )
    if not differing:
        return alone
    reply, own = differing[0]
    for part in _answer_parts(request, reply, own):
        memory[part] = own[part]
    return reply


def _answer_parts(request: Request, reply: Reply, memory: memoryview) -> list[slice]:
    """The parts of the memory that hold what the reply itself does not."""
    marks = slice(protocol.MARKS, protocol.MARKS + request.cases)
    if not request.result_bits and reply.texts is None and not reply.errors:
        return [marks, *printed_parts(memory, request.cases)]
    size = 8 * words_of(request.result_bits) * request.cases
    return [marks, slice(protocol.RESULTS, protocol.RESULTS + size)]


def _run(
    threads: list[threading.Thread], copies: list[memoryview], memory: memoryview, request: Request
) -> None:
    """Run the threads to their end. Their progress is passed on, or the watchdog would see a hang."""
    word = slice(protocol.PROGRESS, protocol.PROGRESS + 8)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            while thread.is_alive():
                thread.join(_SECONDS)
                memory[word].cast("q")[0] = sum(own[word].cast("q")[0] for own in copies) % request.cases
    finally:
        sys.setswitchinterval(interval)
