"""Getting exactly one line for each case out of a program, however it buffers.

Closing a program's input makes any program answer, and lets its lines be counted to the end. That costs a
start for each batch, so a program that has once answered well is tried with its input left open. It stays
so until it falls silent, as one that buffers does, or until a line seems out of place.
"""

from __future__ import annotations

import mmap
import re
import shutil
import time
from dataclasses import dataclass
from pathlib import Path

from floatfuzz.core.errors import CannotTest
from floatfuzz.core.process import describe_exit
from floatfuzz.core.protocol import SIZE_WITH_VECTORS, Reply, Request
from floatfuzz.targets.command.pipes import Program
from floatfuzz.targets.loader import TargetInfo
from floatfuzz.targets.placeholders import fill
from floatfuzz.targets.spec import TargetSpec, command_words
from floatfuzz.targets.watchdog import CallLimits, TargetFailure, Watchdog

_NEEDS_SHELL = re.compile(r"[|&;<>$`*?(~\n]|^\s*(\w+=|exec\s)")
_SHELL_CANNOT_RUN = (126, 127)
_SILENCE_SECONDS = 0.1  # beyond what the program has needed before
_EXIT_SECONDS = 1.0
_SPARE_LINES = 4  # to read beyond the last answer
_LINE_BYTES = {"number": 8192, "text": 1 << 16}
_MOST_LONG_TEXTS = 1024  # in one batch; a batch of more cases is of a narrow format, whose texts are short


def program_words(line: str) -> list[str]:
    """What to execute for a command line: its own words, unless it needs the shell."""
    return ["/bin/sh", "-c", line] if _NEEDS_SHELL.search(line) else command_words(line)


@dataclass
class _Invocation:
    """A command line with its placeholders filled in, and what is known of how it answers."""

    line: str
    may_stay_open: bool = True
    slowest: float = 0.0  # seconds for a request; 0 until one is answered

    @property
    def stays_open(self) -> bool:
        return self.may_stay_open and self.slowest > 0


class CommandHost:
    """The host of a `--command`: it starts the program, and exchanges lines with it. One runs at a time."""

    def __init__(self, source: TargetSpec) -> None:
        self._source, self._watch = source, Watchdog()
        self._invocations = {line: _Invocation(line) for line in source.command_lines}
        self._current = next(iter(self._invocations.values()))
        self._programs = dict.fromkeys(program_words(line)[0] for line in self._invocations)
        self.memory = memoryview(mmap.mmap(-1, SIZE_WITH_VECTORS))
        self._program: Program | None = None

    def start(self) -> list[TargetInfo]:
        for name in self._programs:
            if not shutil.which(Path(self._source.folder or ".").absolute() / name if "/" in name else name):
                hint = f"; did you mean ./{name}?" if "/" not in name and Path(name).is_file() else ""
                raise self._cannot_run(f"there is no program {name} that can be run{hint}")
        claims = self._source.program_claims
        declarations = [claim.declaration("command")._replace(flags=True) for claim in claims]
        return [TargetInfo(claims[0].name, None, None, declarations)]

    def call(self, request: Request, call_limits: CallLimits) -> Reply:
        from floatfuzz.targets.command import protocol, values  # load Numba, which planning does not need

        claim = self._source.program_claims[request.index_]
        lines = values.ValueLines(claim) if claim.radix == "value" else protocol
        asked, began = lines.write_cases(request, self.memory), time.monotonic()
        most_bytes = (request.cases + 1) * 512 + _LINE_BYTES["number"]
        if not request.result_bits:
            most_bytes = (min(request.cases, _MOST_LONG_TEXTS) + 1) * _LINE_BYTES["text"]
        elif request.result_bits > 1024 or claim.radix == "value":
            most_bytes = (request.cases + 1) * _LINE_BYTES["text"]
        output = bytearray()
        if request.cases:
            self._select(request)
            output = self._answers(asked, request.cases, most_bytes, call_limits)
            self._current.slowest = max(self._current.slowest, time.monotonic() - began)
        return lines.read_answers(output, request, self.memory)

    def close(self) -> None:
        self._stop()
        self._watch.output.close()

    def _select(self, request: Request) -> None:
        """Make the request's command line the current one, and stop the program of any other."""
        claim = self._source.program_claims[request.index_]
        # Under --really-rounds the check has a rounding that the program was not said to take.
        rounding = request.rounding if request.rounding in claim.roundings else "nearest-even"
        line = fill(self._source.location, claim.op, request.format["name"], request.to["name"], rounding)
        if line != self._current.line:
            self._stop()
            self._current = self._invocations[line]

    def _answers(self, asked: bytes, count: int, most_bytes: int, call_limits: CallLimits) -> bytearray:
        try:
            if self._current.stays_open:
                self._current.may_stay_open = False
                if output := self._ask_leaving_open(asked, count, most_bytes, call_limits):
                    self._current.may_stay_open = True
                    return output
                self._stop()
            return self._ask_and_close(asked, count, most_bytes, call_limits)
        finally:
            if not self._current.stays_open:
                self._stop()

    def _ask_leaving_open(
        self, asked: bytes, count: int, most_bytes: int, call_limits: CallLimits
    ) -> bytearray | None:
        """The answers, or None if the lines may be out of step, which repeating the first case shows."""
        if self._program and self._program.has_output():
            return None
        program = self._running(call_limits)
        program.offer(asked + asked[: asked.index(b"\n") + 1])
        silence = min(
            2 * self._current.slowest + _SILENCE_SECONDS, call_limits.seconds / 2 + call_limits.grace
        )
        try:
            program.listen(count + 1, most_bytes, close=False, silence=silence)
        except TargetFailure:
            return None
        output = program.output
        first = output[: output.find(b"\n") + 1]
        in_step = program.lines == count + 1 and output.endswith(b"\n" + first)
        return output[: -len(first)] if in_step else None

    def _ask_and_close(self, asked: bytes, count: int, most_bytes: int, call_limits: CallLimits) -> bytearray:
        program = self._running(call_limits)
        program.offer(asked)
        program.listen(count, most_bytes, close=True)
        # All is said, so a program that does not end with its input is not waited for.
        if program.lines >= count:
            self._watch.begin(call_limits._replace(seconds=float("inf")))
            program.listen(count + _SPARE_LINES, most_bytes, close=True, silence=_SILENCE_SECONDS)
        output, lines = program.output, program.lines
        if lines > count and program.has_finished and output.rstrip().count(b"\n") < count:
            return output  # blank lines at the very end shift nothing
        if program.has_finished and lines == count - 1 and output[output.rfind(b"\n") + 1 :].strip():
            if self._stop(_EXIT_SECONDS) == 0:  # the last line needs no end, unless a crash cut it short
                return output + b"\n"
        elif lines == count and output.endswith(b"\n"):
            return output
        elif lines >= count or len(output) >= most_bytes:
            shown = " and ".join(f"{x.decode(errors='replace')!r:.60}" for x in output.split(b"\n", 2)[:2])
            what = f"more than one line for a case: {shown}" if lines else f"a line with no end: {shown}"
            message = f"wrote {what if count == 1 else 'too many lines'}"
            raise TargetFailure("bad-result", "extra output", message)
        raise self._failure(program, count)

    def _failure(self, program: Program, count: int) -> TargetFailure:
        self._stop(_EXIT_SECONDS)
        status, words = program.process.popen.returncode, self._watch.last_output()
        through_shell = _NEEDS_SHELL.search(self._current.line)
        if through_shell and status in _SHELL_CANNOT_RUN and not self._current.slowest:
            raise self._cannot_run(describe_exit(status) + words)
        ending = describe_exit(status)
        answered = f"after {program.lines} of {count} lines" if count > 1 else "with no line for this case"
        if status == 0:  # it may have passed over any line
            return TargetFailure("crash", ending, f"{ending} {answered}{words}")
        return TargetFailure("crash", ending, ending + words, program.lines or -1, exact=False)

    def _running(self, call_limits: CallLimits) -> Program:
        self._watch.begin(call_limits)
        if not self._program:
            try:
                self._program = Program(program_words(self._current.line), self._source.folder, self._watch)
            except OSError as error:
                raise self._cannot_run(str(error.strerror)) from None
        return self._program

    def _stop(self, timeout: float = 0.0) -> int:
        program, self._program = self._program, None
        return program.end(timeout) if program else 0

    def _cannot_run(self, why: str) -> CannotTest:
        return CannotTest(f"--command {self._source.label!r} did not start: {why}")
