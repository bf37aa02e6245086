"""Where a case ran. On a cluster that varies, and the processor and the libraries are what is under test."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from floatfuzz.reporting.model import SeenOn
    from floatfuzz.search.tally import Tally
    from floatfuzz.triage.findings import Finding


class Machine(NamedTuple):
    processor: str  # the architecture, and then the model
    libc: str | None
    versions: tuple[tuple[str, str], ...]  # of Python, of floatfuzz and what it runs on, and of the target

    @staticmethod
    def recorded(seen: SeenOn) -> Machine:
        return Machine(seen.processor or "", seen.libc, tuple(seen.versions.items()))

    @property
    def architecture(self) -> str:
        return self.processor.partition(" ")[0]

    def testing(self, target: str, version: str | None) -> Machine:
        return self._replace(
            versions=tuple((dict(self.versions) | ({target: version} if version else {})).items())
        )

    def likeness(self, other: Machine) -> tuple[int, ...]:
        """The greater, the more alike."""
        return (
            self.architecture == other.architecture,
            self.processor == other.processor,
            len({*self.versions} & {*other.versions}) + (self.libc == other.libc),
        )

    def record(self) -> SeenOn:
        from floatfuzz.reporting.model import SeenOn

        return SeenOn(processor=self.processor, libc=self.libc, versions=dict(self.versions))


@cache
def this_machine() -> Machine:
    from floatfuzz.reporting.records import environment  # which imports this module

    here = environment()
    return Machine(here["processor"], here["libc"], tuple(here["versions"].items()))


def seen_on(finding: Finding, tally: Tally) -> SeenOn | None:
    """The worker of a cluster that gave the finding's answer."""
    groups = (*tally.troubles.values(), *tally.evidence.values(), *tally.worse.values())
    return next(
        (each.machine.record() for each in groups if each.machine and each.example == finding.case), None
    )
