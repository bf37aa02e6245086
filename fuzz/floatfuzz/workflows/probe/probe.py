"""A probe from end to end."""

import contextlib

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest
from floatfuzz.search.plan import make_plan
from floatfuzz.targets.connection import open_host
from floatfuzz.workflows.probe.fit import infer
from floatfuzz.workflows.probe.output import Probed, write
from floatfuzz.workflows.probe.reductions import ProbedSum, probe_reduction, write_reductions
from floatfuzz.workflows.probe.samples import checks_to_probe, gather


def probe(options: RunOptions, definitions: Definitions) -> str:
    """YAML, with a profile for each target that `options` selects, and how its sums and dot products add."""
    plan, probed = make_plan(options, definitions), []
    sums: list[ProbedSum] = []
    for source, target in plan.targets:
        own = [check for check in plan.checks if check.target == target.name and not check.is_stochastic]
        if reductions := [check for check in own if check.operation.reduces]:
            with contextlib.closing(open_host(source, plan.limits)) as host:
                sums += [probe_reduction(check, host, plan.limits) for check in reductions]
        if not (declared := [check for check in own if not check.operation.reduces]):
            continue
        # An elementary function says nothing of a profile.
        checks = checks_to_probe([check for check in declared if not check.operation.elementary] or declared)
        with contextlib.closing(open_host(source, plan.limits)) as host:
            gathered = [gather(check, host, plan.limits, len(checks)) for check in checks]
        if not (samples := [sample for sample in gathered if sample]):
            raise CannotTest(f"{target.name} answered no case; `floatfuzz run` shows how it fails")
        silent = [check for check, sample in zip(checks, gathered, strict=True) if not sample]
        is_bare = bool(source.claim or source.program_claims or source.library)
        probed.append(Probed(target.name, is_bare, len(declared), samples, silent, infer(samples)))
    unmatched = "".join(f"# No check matches {asked}.\n" for asked in plan.unmatched)
    if any(check.is_stochastic for check in plan.checks):
        unmatched += "# Stochastic rounding is not probed; `floatfuzz run` names a wrong variant.\n"
    return unmatched + (write(probed) if probed else "") + write_reductions(sums, may_add_run=not probed)
