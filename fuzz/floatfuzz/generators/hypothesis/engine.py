"""The `hypothesis` engine: examples of a strategy, as a pure function of a seed."""

from __future__ import annotations

import os
import sys
from functools import cache, lru_cache
from typing import Any, TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.strategies import SearchStrategy

from floatfuzz.core.check import Check
from floatfuzz.generators.hypothesis import strategies
from floatfuzz.generators.rng import key_of
from floatoracle.context import Context
from floatoracle.operations import COUNT, OPERATIONS, Operand, Operation

Example = TypeVar("Example")
# The cases of one Hypothesis run. Every check gets a first block however short the time, so that is small.
_FIRST_BLOCK, _BLOCK = 16, 128
_KEPT_BLOCKS = 512
_ALIKE = {1: "sqrt", 2: "add", 3: "fma"}


@cache
def _isolate_hypothesis() -> None:
    """Hypothesis mixes in constants from whichever modules are loaded, and keeps them in `.hypothesis`.

    That would make the examples differ from process to process. No setting turns it off, so this reaches
    into a private module, if it is there. Releases before 6.124.1 have neither the module nor the habit.
    """
    set_hypothesis_home_dir(os.devnull)
    internals: Any = sys.modules.get("hypothesis.internal.conjecture.providers")
    if hasattr(internals, "_get_local_constants") and hasattr(internals, "_local_constants"):
        internals._get_local_constants = lambda: internals._local_constants


def examples(strategy: SearchStrategy[Example], count: int, key: int) -> list[Example]:
    """At most `count`: Hypothesis stops when it has seen all there are."""
    _isolate_hypothesis()
    drawn: list[Example] = []

    @seed(key)
    @settings(
        settings.get_profile("default"),
        max_examples=count,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(strategy)
    def collect(example: Example) -> None:
        drawn.append(example)

    collect()
    return drawn


@lru_cache(_KEPT_BLOCKS)
def _block(operation: Operation, context: Context, run: int, start: int) -> list[tuple[Operand, ...]]:
    key = key_of(run, operation.name, context.format_name, context.to.name, start)
    return examples(strategies.operands(operation, context), _BLOCK if start else _FIRST_BLOCK, key)


@cache
def _warm_up() -> None:
    """Hypothesis imports much of itself on first use, which is not the search's time."""
    examples(strategies.words(8), 1, 0)


class Drawn:
    """A check's cases. Drawing is slow, so all checks with the same kind of operands share theirs."""

    def __init__(self, check: Check, run: int) -> None:
        operation = check.operation
        if not (operation.is_text or operation.elementary or COUNT in operation.operands):
            operation = OPERATIONS[_ALIKE[len(operation.operands)]]
        self._kind = operation, Context.across(check.context.formats, check.context.to), run
        _warm_up()

    def propose(self, start: int, stop: int) -> list[tuple[Operand, ...]]:
        first = start - (start - _FIRST_BLOCK) % _BLOCK if start >= _FIRST_BLOCK else 0
        block, end = _block(*self._kind, first), first + (_BLOCK if first else _FIRST_BLOCK)
        return [block[(index - first) % len(block)] for index in range(start, min(stop, end))]
