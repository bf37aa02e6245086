"""A guard stores results by position, so the pinned sample never changes. `pinned_sample.txt` only grows.

`python tests/compatibility/test_pinned_sample.py CHECK...` prints the lines for checks like `add binary32`.
"""

import hashlib
import sys
from pathlib import Path

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.config import RunOptions
from floatfuzz.generators.pinned import pinned_cases, sample_size
from floatfuzz.search.plan_bounds import with_domain
from floatfuzz.triage.ratchet.regions import axes_for
from floatoracle import Context
from floatoracle.operations import OPERATIONS

DIGESTS = dict(
    line.split(": ") for line in Path(__file__).with_name("pinned_sample.txt").read_text().splitlines()
)
CASES = 1000


def digest_of(name):
    """Of the first cases, and of the names of the regions. `name` is "op format [to] [on domain]"."""
    words, _, domain = name.partition(" on ")
    op, *formats = words.split()
    check = Check("any", OPERATIONS[op], Context.of(*formats))
    check = with_domain(check, RunOptions(domain=[domain])) if domain else check
    columns = pinned_cases(check, 0, min(sample_size(check), CASES))
    cases = [
        [each if isinstance(each, str) else hex(each) for each in to_operands(column)] for column in columns
    ]
    regions = [(axis.name, axis.labels) for axis in axes_for(check)]
    return hashlib.sha256(repr((sample_size(check), cases, regions)).encode()).hexdigest()[:12]


def test_the_cases_and_regions_are_those_of_every_earlier_release():
    assert {name: digest_of(name) for name in DIGESTS} == DIGESTS


def test_every_operation_is_listed():
    assert {name.split()[0] for name in DIGESTS} == OPERATIONS.keys()


if __name__ == "__main__":
    print(*(f"{name}: {digest_of(name)}" for name in sys.argv[1:]), sep="\n")
