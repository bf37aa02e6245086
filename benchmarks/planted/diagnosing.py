"""What floatfuzz makes of one planted fault, or of two: its findings, and whether they tell the truth."""

import contextlib
import re
import time
from collections import defaultdict
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import causes
import inaccurate
import named
import narrow
import numpy as np
from measuring import MIX
from pairs import TEXT_SHARE, Faulty, forget_answers
from statements import untrue_clauses

from floatfuzz.core.config import RunOptions
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import SCRATCH_SHAPE
from floatfuzz.search.check_runner import CheckRunner
from floatfuzz.search.shard_runner import ShardRunner
from floatfuzz.search.shards import Job
from floatfuzz.search.shrinking import shrink
from floatfuzz.triage.accumulate import case_at
from floatfuzz.triage.bucket_key import FLAGS
from floatfuzz.triage.findings import buckets_by_cause, findings_of
from floatfuzz.triage.tally import Tally, pooled

# What is also true of a cause, where the evidence is too thin for its parameters.
_VAGUER = {
    "rounds nearest-away instead": ["breaks a tie the wrong way: away from zero"],
    "rounds twice": ["drops low bits"],
    "lost sticky bit": ["drops low bits", "lost sticky bit: rounds a"],
}
_MOST_CHECKED = 2000  # failing cases of each bucket


class Study(NamedTuple):
    """A search of one target. `evidence` and `examined` have each finding's failing cases, by its cause."""

    faulty: Faulty
    findings: list
    evidence: dict
    examined: dict
    failing: list  # every failing case, each with the check

    @property
    def untruths(self):
        return [
            untruth
            for one in self.findings
            for untruth in untrue_clauses(one, self.examined[one.cause], self.evidence[one.cause])
        ]

    @property
    def names(self):
        return [finding.named for finding in self.findings if finding.named]

    def shows(self, fault):
        """Whether a finding shows a case that this fault alone gets wrong in the same way."""
        return self._decides(fault, [], [(finding.check, finding.case) for finding in self.findings])

    def is_seen(self, fault):
        """Whether any failing case has an answer that the other fault would not give by itself."""
        others = [other for other in self.faulty.faults if other != fault]
        return self._decides(fault, others, self.failing)

    def _decides(self, fault, others, cases):
        alone, without = Faulty(self.faulty.check, [fault]), Faulty(self.faulty.check, others)
        return any(
            self.faulty.answer(*case) == alone.answer(*case) != without.answer(*case) for case in cases
        )


def all_faults():
    """The names of the faults of each check."""
    names = defaultdict(list)
    for module in (narrow, named, causes):
        for name, check in module.CHECKS.items():
            names[check].append(name)
    return names | {f"{op} binary32": list(faults) for op, faults in inaccurate.FAULTS.items()}


@lru_cache(1)
def _batches(planned, seed, cases, size):
    generator = Generator(planned, seed)
    return [generator.sample(start, min(start + size, cases)) for start in range(0, cases, size)]


def study(check, faults, seed, cases):
    """Search a target that has these faults, and then shrink and diagnose as a run does."""
    faulty, tally, failing = Faulty(check, faults).in_batches(), Tally(), defaultdict(list)
    plan = faulty.plan(RunOptions())
    job, (planned,) = Job(plan.sources, plan.checks, seed, MIX, plan.limits), plan.checks
    cases = cases // TEXT_SHARE if planned.operation.is_text else cases
    with contextlib.closing(ShardRunner(job)) as hosts:
        hosts.host(0).start()
        runner = CheckRunner(job, planned, hosts.host, None, np.empty(SCRATCH_SHAPE, np.int64))
        for columns in _batches(planned, seed, cases, runner.batch):
            batch = runner.run(columns, tally)
            for key, indices in batch.buckets:
                failing[key] += [
                    case_at(planned, batch.columns, batch.answers, i) for i in indices[:_MOST_CHECKED]
                ]
        shrink(runner, tally, seed, time.monotonic() + 600)
    evidence, examined = {}, {}
    for cause, parts in buckets_by_cause(tally).items():
        # Beside wrong values, the cases with only wrong flags have a clause of their own.
        parts = [part for part in parts if (part.family == FLAGS) == (parts[0].family == FLAGS)]
        evidence[cause] = [case for part in parts for case in failing[part]]
        examined[cause] = [case for _, case in pooled(*(tally.buckets[part] for part in parts))]
    every = [(planned, case) for cases in failing.values() for case in cases]
    return Study(faulty, list(findings_of([(planned, tally)])), evidence, examined, every)


def says(words, truth):
    """Whether the words name this cause, or it without its details. A range must hold the true count."""
    if words == truth.partition(":")[0]:
        return True
    if span := re.search(r"(?:some )?(\d+) to (\d+)", words):
        counts = range(int(span[1]), int(span[2]) + 1)
        return any(truth in words.replace(span[0], str(count)) for count in counts)
    return truth in words


def true_causes(fault):
    """The names that would be right for a fault. One that flips the sign of a zero is said to."""
    promised = [getattr(module, fault).promise for module in (named, causes) if fault in module.CHECKS]
    amounts_to = [cause for cause, faults in (narrow.CAUSES | inaccurate.CAUSES).items() if fault in faults]
    truths = [*promised, *amounts_to, "wrong sign of zero"]
    return truths + [vaguer for truth in truths for vaguer in _VAGUER.get(re.split("[:,]", truth)[0], ())]


def wrong_names(one):
    """The causes that were named, and that none of the planted faults has."""
    truths = [truth for fault in one.faulty.faults for truth in true_causes(fault)]
    return [words for words in one.names if not any(says(words, truth) for truth in truths)]


class Outcome(NamedTuple):
    """What a study came to, for one fault or a pair."""

    check: str
    faults: tuple
    said: list
    is_shown: bool  # each fault
    is_distinct: bool  # neither fault of a pair lies wholly within the other
    is_named: bool
    untruths: list


def outcome_of(check, faults, seed, cases):
    one = study(check, list(faults), seed, cases)
    untruths = one.untruths + [f"`{name}` is not its cause" for name in wrong_names(one)]
    is_shown = all(map(one.shows, faults))
    is_distinct = all(map(one.is_seen, faults))
    said = [finding.diagnosis for finding in one.findings]
    return Outcome(check, faults, said, is_shown, is_distinct, bool(one.names), untruths)


def outcomes_of(check, faults, seed, cases, with_pairs):
    """Each fault alone, and then each pair of those that so many cases show."""
    outcomes = [outcome_of(check, (fault,), seed, cases) for fault in faults]
    shown = [outcome.faults[0] for outcome in outcomes if outcome.is_shown and with_pairs]
    outcomes += [outcome_of(check, pair, seed, cases) for pair in combinations(shown, 2)]
    forget_answers()
    return outcomes
