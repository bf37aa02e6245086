"""From `--engine` to the engines that can run here."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator, Sequence

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.check import Check
from floatfuzz.core.errors import CannotTest
from floatfuzz.generators.names import ATHERIS, COMPILED, find_engines
from floatfuzz.search.engines.atheris.client import why_untraceable
from floatfuzz.search.plan import Plan


def choose_engines(names: Sequence[str]) -> tuple[tuple[str, ...], list[str]]:
    """The engines, and a warning for one that is left out."""
    engines = find_engines(names)
    if ATHERIS not in engines or not (failure := _atheris_failure()):
        return engines, []
    message = (
        f"atheris cannot be imported ({failure}); it is installed with floatfuzz only on Linux x86-64,"
        " under CPython 3.11 to 3.13, and under 3.14 with the extra `[atheris]`"
    )
    if engines == (ATHERIS,):
        raise CannotTest(f"{message}. Choose another --engine")
    others = tuple(name for name in engines if name != ATHERIS)
    return others, [f"{message}. The other engines take its share."]


def engines_for(engines: tuple[str, ...], plan: Plan) -> tuple[tuple[str, ...], list[str]]:
    """The engines that a plan has a use for, and warnings about what they cannot do."""
    external = [name for name in engines if name not in COMPILED]
    kinds = [_only_from_compiled(check) for check in plan.checks] if external else []
    warnings = [
        f"{kind} come from the default engines, not {' or '.join(external)}."
        for kind in dict.fromkeys(filter(None, kinds))
    ]
    if kinds and all(kinds):
        engines = tuple(name for name in engines if name in COMPILED) or COMPILED
    return engines, [*warnings, *_coverage_warnings(engines, plan)]


def _only_from_compiled(check: Check) -> str | None:
    """The check's kind of cases, if no external engine makes them."""
    if has_vectors(check.operand_formats):
        return "Vectors and blocks"
    return "The cases of stochastic rounding" if check.is_stochastic else None


def _coverage_warnings(engines: Sequence[str], plan: Plan) -> Iterator[str]:
    """A warning for each target whose coverage atheris cannot have."""
    tested = {check.target for check in plan.checks}
    for source, target in plan.targets:
        if ATHERIS in engines and target.name in tested and (why := why_untraceable(source)):
            yield f"atheris cannot see into {target.name}: {why}. The oracle's coverage guides it instead."


def _atheris_failure() -> str:
    """Why atheris cannot be imported, or "". Another process tries, as its native code may not load."""
    tried = subprocess.run([sys.executable, "-P", "-c", "import atheris"], capture_output=True, check=False)
    lines = tried.stderr.decode(errors="replace").strip().splitlines() or [f"status {tried.returncode}"]
    return lines[-1] if tried.returncode else ""
