"""What the cases of a check came to. Tallies add up to the same in any order."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from floatfuzz.checks import Case

Key = TypeVar("Key")


class Group(NamedTuple):
    count_: int
    rank: tuple[Any, ...]  # of the example; the least is the simplest
    example: Case


class Trouble(NamedTuple):
    """What the cases of one finding have in common."""

    kind: str
    cause: str
    symptom: int = 0  # the judge's, where the target gave an answer


@dataclass
class Tally:
    cases: int = 0  # not counting those left out
    failures: int = 0  # the cases on which the target gave no answer
    lost_seconds: float = 0.0
    troubles: dict[Trouble, Group] = field(default_factory=dict)
    evidence: dict[tuple[str, int], Group] = field(default_factory=dict)  # see `judging.judge.Verdicts`

    def add(self, other: Tally) -> None:
        self.cases += other.cases
        self.failures += other.failures
        self.lost_seconds += other.lost_seconds
        for trouble, group in other.troubles.items():
            record(self.troubles, trouble, group)
        for key, group in other.evidence.items():
            record(self.evidence, key, group)


def record(groups: dict[Key, Group], key: Key, group: Group) -> None:
    if known := groups.get(key):
        group = min(known, group, key=lambda each: each.rank)._replace(count_=known.count_ + group.count_)
    groups[key] = group
