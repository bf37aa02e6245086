"""The names of the engines, which are the sources of cases."""

from collections.abc import Sequence

from floatfuzz import generators
from floatoracle.errors import unknown_name

COMPILED = tuple(generators.ENGINES)
HYPOTHESIS, ATHERIS = "hypothesis", "atheris"
ALL_ENGINES = (*COMPILED, HYPOTHESIS, ATHERIS)


def find_engines(names: Sequence[str], among: Sequence[str] = ALL_ENGINES) -> tuple[str, ...]:
    """The named engines, each once; with no name, the compiled ones."""
    for name in names:
        if name.lower() not in among:
            raise unknown_name("engine", name, among)
    return tuple(dict.fromkeys(name.lower() for name in names or COMPILED))
