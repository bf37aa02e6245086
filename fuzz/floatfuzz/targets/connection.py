"""A host holds the targets of one source, and answers requests on the cases in its `memory`."""

from __future__ import annotations

import mmap
from typing import Protocol

from floatfuzz.core import protocol
from floatfuzz.core.protocol import Reply, Request
from floatfuzz.targets.child.call_scalar import Caller
from floatfuzz.targets.child.errors import LoadError
from floatfuzz.targets.command.connection import CommandHost
from floatfuzz.targets.loader import TargetInfo, describe, load
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.targets.subprocess_target import IsolatedHost
from floatfuzz.targets.watchdog import CallLimits, Limits

__all__ = ["Host", "Limits", "open_host"]


class Host(Protocol):
    """Holds the targets of one source: in this process, in a child process, or as a program."""

    memory: memoryview

    def start(self) -> list[TargetInfo]:
        """Load the targets, unless they are loaded."""

    def call(self, request: Request, call_limits: CallLimits) -> Reply:
        """Answer a request, or raise `TargetFailure` if no reply comes. The next call starts afresh."""

    def close(self) -> None:
        """End every process of the target's."""


class InProcessHost:
    """Holds targets in this process, with no protection from a crash or a hang."""

    def __init__(self, source: TargetSpec) -> None:
        self.memory = memoryview(mmap.mmap(-1, protocol.SIZE_WITH_VECTORS))
        try:
            targets = load(vars(source))
        except LoadError as error:
            raise source.refusal(error) from None
        self._caller, self._described = Caller(targets, self.memory), describe(targets)

    def start(self) -> list[TargetInfo]:
        return self._described

    def call(self, request: Request, call_limits: CallLimits) -> Reply:
        return self._caller.call(request)

    def close(self) -> None:
        """There is no process to end."""


def open_host(source: TargetSpec, limits: Limits) -> Host:
    if source.kind == "command":
        return CommandHost(source)
    return InProcessHost(source) if source.in_process else IsolatedHost(source, limits)
