"""Grouping the findings of one cause in different checks of a target. It is for reading only.

Findings are *alike* if they name the same cause, or else have the same symptom, size and region. Alike
findings of one operation are one group. Those of several operations are one if they look like shared code.
The functions of one compiled library count as one target.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from floatfuzz.triage.bucket_key import BEYOND_BOUND, FAR, FIRST_SPLIT, VALUE, BucketKey
from floatfuzz.triage.findings import Finding, finding_id

_SHARED_OPERATIONS = 3  # so many operations that fail alike share code
_SHARED_CONTEXTS = 4  # and so do two that fail in just the same formats and roundings, if in so many
_ONLY_INEXACT = ("fails to raise inexact", "wrongly raises inexact")
_PLAINLY_WRONG = BucketKey(VALUE, "", 0, FAR)  # which says too little to suggest shared code
_SAME_CODE = {"sub": "add", "round-to-integral-exact": "round-to-integral"}


class _Likeness(NamedTuple):
    owner: str  # the target, or the library
    named: str  # the cause, without its parameters
    cause: BucketKey | None  # where none is named
    rank: int  # among its check's findings that are otherwise alike, and yet were told apart


class _Group(NamedTuple):
    likeness: _Likeness
    operation: str  # empty where several share it
    members: list[Finding]


def with_groups(findings: Sequence[Finding]) -> list[Finding]:
    """The same findings, each with its `group`."""
    popularity = Counter(name for finding in findings for name in _names(finding))
    targets = {(finding.check.entry.source, finding.check.target) for finding in findings}
    alike = defaultdict(list)
    of_check = defaultdict[object, list[BucketKey]](list)
    for finding in findings:
        named = max(_names(finding), key=popularity.__getitem__, default="")
        cause = _comparable_cause(finding)
        seen = of_check[finding.check.key, named or cause]
        seen.append(finding.cause)
        owner = _owner(finding, targets if named else ())
        alike[_Likeness(owner, named, None if named else cause, seen.index(finding.cause))].append(finding)
    groups = [group for likeness, members in alike.items() for group in _by_code(likeness, members)]
    kept: list[_Group] = []
    for group in sorted(groups, key=lambda group: -len(group.members)):
        if host := next((host for host in kept if _is_part_of(group, host)), None):
            host.members.extend(group.members)
        else:
            kept.append(group)
    ids = {
        (member.check.key, member.id): finding_id(
            operation, likeness.owner, likeness.named, likeness.rank, *likeness.cause or ()
        )
        for likeness, operation, members in kept
        for member in members
    }
    return [finding._replace(group=ids[finding.check.key, finding.id]) for finding in findings]


def _owner(finding: Finding, targets: Collection[tuple[int, str]]) -> str:
    """Whose code it is. Of `targets`, by source and name, `x-array` is only another way into `x`."""
    check = finding.check
    if check.entry.convention == "compiled" and ":" in check.target:
        library = check.target.rpartition(":")[0]
        # An elementary function is written anew for each format and bound, and then built in several ways.
        return f"{library} {check.context.format} {check.max_ulps}" if check.operation.elementary else library
    plain = check.target.rpartition("-")[0]
    return plain if (check.entry.source, plain) in targets else check.target


def _comparable_cause(finding: Finding) -> BucketKey:
    """The cause, without what the same fault gives differently in each check."""
    cause = finding.cause
    if cause.family == BEYOND_BOUND and finding.check.entry.builds > 1:  # each build gets only a few cases
        return cause._replace(size=min(cause.size, 1))
    return cause._replace(traits=cause.traits % FIRST_SPLIT)


def _names(finding: Finding) -> list[str]:
    """The causes that the evidence leaves possible, without what differs from one check to the next."""
    causes = finding.named.split(", or ") if finding.named else []
    return [re.sub(r" instead of .*|, first to (some )?\d.*|(?<!two):.*", "", cause) for cause in causes]


def _operation(finding: Finding) -> str:
    return _SAME_CODE.get(finding.check.operation.name, finding.check.operation.name)


def _by_code(likeness: _Likeness, members: list[Finding]) -> Iterator[_Group]:
    by_operation = defaultdict(list)
    for member in members:
        by_operation[_operation(member)].append(member)
    # Each elementary function has code of its own.
    arithmetic = {name: own for name, own in by_operation.items() if not own[0].check.operation.elementary}
    if _share_code(likeness, list(arithmetic.values())):
        yield _Group(likeness, "", [member for name in arithmetic for member in by_operation.pop(name)])
    for operation, own in by_operation.items():
        yield _Group(likeness, operation, own)


def _share_code(likeness: _Likeness, by_operation: Sequence[Sequence[Finding]]) -> bool:
    if len(by_operation) < 2:
        return False
    if len(by_operation) >= _SHARED_OPERATIONS and likeness.cause != _PLAINLY_WRONG:
        return True
    first, *others = (
        {(one.check.context.to, one.check.context.rounding) for one in own} for own in by_operation
    )
    is_parallel = len(first) >= _SHARED_CONTEXTS and all(contexts == first for contexts in others)
    return is_parallel or any(set.intersection(*({one.named for one in own} for own in by_operation)))


def _is_part_of(group: _Group, host: _Group) -> bool:
    """Whether these misroundings are those of the host's shared code, as other checks show them.

    One rounding fault can fit a model in one check and none in the next, or spoil only the inexact flag.
    """
    if host.operation or host.likeness.owner != group.likeness.owner:
        return False
    members, hosts = group.members, host.members
    if not all(map(_misrounds, [*members, *hosts])) or {one.check.key for one in members} & {
        one.check.key for one in hosts
    }:
        return False
    regions = [
        {one.cause.traits % FIRST_SPLIT for one in side if one.cause.family == VALUE}
        for side in (members, hosts)
    ]
    if regions[1] and 0 not in regions[1] and not regions[0] <= regions[1]:
        return False
    are_both_named = group.likeness.named and host.likeness.named
    return not are_both_named or set(map(_operation, members)) <= set(map(_operation, hosts))


def _misrounds(finding: Finding) -> bool:
    is_arithmetic = not finding.check.operation.elementary
    return is_arithmetic and (finding.kind == "misrounded" or finding.diagnosis.startswith(_ONLY_INEXACT))
