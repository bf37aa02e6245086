"""The engines that another library drives, Hypothesis and atheris, and how a run is shared among engines.

Both only propose cases. Each case then goes the way of any other, through `search.bench`.
"""

from collections.abc import Sequence

from floatfuzz import generators
from floatoracle.errors import unknown_name

COMPILED = tuple(generators.ENGINES)
HYPOTHESIS, ATHERIS = "hypothesis", "atheris"
ALL_ENGINES = (*COMPILED, HYPOTHESIS, ATHERIS)


def find_engines(names: Sequence[str], among: Sequence[str] = ALL_ENGINES) -> tuple[str, ...]:
    """Each once. With no name, the compiled ones."""
    for name in names:
        if name.lower() not in among:
            raise unknown_name("engine", name, among)
    return tuple(dict.fromkeys(name.lower() for name in names or COMPILED))
