"""The engines that another library drives, Hypothesis and atheris, and how a run is shared among engines.

Both only propose cases. Each case then goes the way of any other, through `search.bench`.
"""

from floatfuzz import generators

COMPILED = tuple(generators.ENGINES)
HYPOTHESIS, ATHERIS = "hypothesis", "atheris"
ALL_ENGINES = (*COMPILED, HYPOTHESIS, ATHERIS)
