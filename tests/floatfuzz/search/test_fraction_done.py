"""How far a schedule says that it has come."""

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.search.executor import LocalWorkers
from floatfuzz.search.scheduler import Schedule, fresh_progress
from floatfuzz.workflows import pipeline


def test_a_search_whose_time_is_up_is_not_done_while_checks_wait_for_their_first_cases():
    options = RunOptions(targets=["decfixed-textbook"], op=["add", "sub", "mul", "div"], time=1)
    setup = pipeline.prepare(options, Definitions())
    progress = fresh_progress(setup.job._replace(given={}), setup.budget)
    schedule, fractions = Schedule(progress, setup.budget, LocalWorkers(1), elapsed=2.0), []
    while schedule.next_shard():
        fractions.append(schedule.fraction_done)
    assert fractions == [0.25, 0.5, 0.75, 1.0]
