"""A host holds the targets of one source, and answers requests on the cases in its `memory`."""

from __future__ import annotations

import mmap
from dataclasses import asdict
from typing import Protocol

from floatfuzz.adapters.command import CommandHost
from floatfuzz.adapters.isolated import IsolatedHost
from floatfuzz.adapters.sources import Source
from floatfuzz.adapters.watch import Limits, Patience
from floatfuzz.host import layout
from floatfuzz.host.calling import Caller
from floatfuzz.host.layout import Reply, Request
from floatfuzz.host.loading import Described, LoadError, describe, load

__all__ = ["Host", "Limits", "open_host"]


class Host(Protocol):
    memory: memoryview

    def start(self) -> list[Described]:
        """Load the targets, unless they are loaded."""

    def call(self, request: Request, patience: Patience) -> Reply:
        """Raises `Died` if no reply comes. The next call starts afresh."""

    def close(self) -> None:
        """End every process of the target's."""


class InProcessHost:
    def __init__(self, source: Source) -> None:
        self.memory = memoryview(mmap.mmap(-1, layout.SIZE))
        try:
            targets = load(asdict(source))
        except LoadError as error:
            raise source.refusal(error) from None
        self._caller, self._described = Caller(targets, self.memory), describe(targets)

    def start(self) -> list[Described]:
        return self._described

    def call(self, request: Request, patience: Patience) -> Reply:
        return self._caller.call(request)

    def close(self) -> None:
        """There is no process to end."""


def open_host(source: Source, limits: Limits) -> Host:
    if source.kind == "command":
        return CommandHost(source)
    return InProcessHost(source) if source.in_process else IsolatedHost(source, limits)
