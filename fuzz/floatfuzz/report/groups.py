"""A report's findings as they are shown: each group once, by its simplest case."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from floatfuzz.report.model import FindingRecord


class Group(NamedTuple):
    """Findings of one cause that are all new, or all known for one reason."""

    shown: FindingRecord
    members: list[FindingRecord]  # with the one that is shown

    @property
    def checks(self) -> int:
        return len({member.key for member in self.members})

    @property
    def cases(self) -> int:
        return sum(member.count for member in self.members)

    def labels(self, member: FindingRecord, rounding: str) -> list[str]:
        """What tells a member from others of its operation: its function or target, and its rounding."""
        if all(other.target == member.target for other in self.members):
            return [rounding]
        has_others = any(other.rounding != member.rounding for other in self.members)
        return [member.target.rpartition(":")[2], rounding if has_others else ""]


def groups_of(findings: Iterable[FindingRecord]) -> list[Group]:
    """In the order of their first members. A finding that was stored without a group stands alone."""
    members = defaultdict(list)
    for index, finding in enumerate(findings):
        members[finding.group or index, finding.status, finding.known].append(finding)
    return [Group(min(listed, key=_complexity), listed) for listed in members.values()]


def _complexity(finding: FindingRecord) -> tuple[bool, int, bool]:
    """A wrong value before a wrong flag, then the operands that are shortest to write, then nearest-even."""
    length = sum(len(operand.value or operand.text or "") for operand in finding.operands)
    return finding.kind == "wrong-flags", length, finding.rounding != "nearest-even"
