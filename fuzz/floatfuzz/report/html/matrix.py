"""A target's checks as a matrix of operation by format. A cell sums its roundings and result formats."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from floatfuzz.report.html.finding import status_of
from floatfuzz.report.model import Report
from floatfuzz.report.summary import check_shortfall
from floatoracle.operations import OPERATIONS


@dataclass
class Cell:
    """The totals of one operation in one format."""

    checks: int = 0
    cases: int = 0
    skipped: int = 0
    tested: int = 0  # checks that have judged enough cases
    exhaustive: int = 0
    mismatches: int = 0  # a night has these before it has sorted them into findings
    findings: int = 0  # that are not fixed
    fresh: int = 0  # those of them that are not known

    @property
    def state(self) -> str:
        if self.findings:
            return "failing" if self.fresh else "known"
        if self.mismatches:
            return "unsorted"
        if self.tested < self.checks:
            return "untested"
        return "proved" if self.exhaustive == self.checks else "clean"


class Matrix(NamedTuple):
    """One target's cells, and the order of its rows and columns."""

    target: str
    ops: list[str]
    formats: list[str]
    cells: dict[tuple[str, str], Cell]

    @property
    def states(self) -> set[str]:
        return {cell.state for cell in self.cells.values()}


def matrix(target: str, cells: dict[tuple[str, str], Cell]) -> Matrix:
    """The matrix of these cells, which are by operation and format."""
    order = {name: index for index, name in enumerate(OPERATIONS)}
    ops = sorted({op for op, _ in cells}, key=lambda op: (order.get(op, len(order)), op))
    return Matrix(target, ops, _in_natural_order({fmt for _, fmt in cells}), cells)


def matrices_of(report: Report) -> list[Matrix]:
    targets: dict[str, dict[tuple[str, str], Cell]] = defaultdict(lambda: defaultdict(Cell))
    for check in report.checks:
        cell = targets[check.target][check.op, check.format]
        cell.checks += 1
        cell.cases += check.judged
        cell.skipped += check.skipped
        cell.tested += check.ran and not check_shortfall(check, report)
        cell.exhaustive += check.exhaustive
        cell.mismatches += check.mismatches
    for finding in report.findings:
        cell = targets[finding.target][finding.op, finding.format]
        cell.findings += 1
        cell.fresh += status_of(finding) != "known"
    return [matrix(target, dict(cells)) for target, cells in targets.items()]


def _in_natural_order(names: Iterable[str]) -> list[str]:
    """The names sorted with their numbers by value: binary16 before binary128."""
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(12), name))
