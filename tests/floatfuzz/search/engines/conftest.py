import pytest


@pytest.fixture
def search(floatfuzz):
    """A run on one core, by a count of cases."""

    def run(target, engines, cases, *more, seed=1):
        budget = ("--cases", cases, "--seed", seed, "--jobs", 1)
        return floatfuzz("run", target, "--engine", engines, *budget, *more)

    return run
