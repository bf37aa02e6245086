"""Workers share the compiling, and no shard is lost or run twice on the way."""

from multiprocessing import Pipe

import pytest

from floatfuzz.search import process_pool
from floatfuzz.search.process_pool import ProcessPool
from floatfuzz.search.shards import COMPILING, Assignment, Shard, ShardResult
from floatfuzz.triage.tally import Tally

FIRST, SECOND, THIRD = (Shard(check, 0, 64) for check in range(3))


class Worker:
    """The test speaks for a worker, at the far end of its channel."""

    def __init__(self):
        self.channel, self.far_end = Pipe()

    def assignment(self):
        assert self.far_end.poll()
        message = self.far_end.recv()
        return message if isinstance(message, Assignment) else self.assignment()

    def finish(self, shard):
        self.far_end.send(ShardResult(shard, Tally(), 0.0, 1.0, 0.0))


@pytest.fixture
def workers(monkeypatch):
    """In the order in which the pool starts them."""
    both = [Worker(), Worker()]
    monkeypatch.setattr(process_pool, "new_worker", iter(both).__next__)
    return both


def finished(pool):
    return [result.shard for result in pool.collect(0)]


def pool_with_second_postponed(workers):
    pool = ProcessPool("job", 2, lambda: None)
    pool.submit(FIRST, 0)
    pool.submit(SECOND, 0)
    pool.collect(0)
    assert workers[0].assignment() == Assignment(0, FIRST)
    workers[0].far_end.send(COMPILING)
    workers[1].far_end.send(workers[1].assignment()._replace(setup_seconds=0.5))
    assert (finished(pool), pool.has_room, pool.is_busy) == ([], True, True)
    return pool


def test_a_postponed_shard_makes_room_for_another_and_goes_first_once_the_kernel_is_compiled(workers):
    pool = pool_with_second_postponed(workers)
    pool.submit(THIRD, 0)
    assert workers[1].assignment() == Assignment(2, THIRD)
    workers[0].finish(FIRST)
    assert (finished(pool), pool.has_room) == ([FIRST], False)
    pool.collect(0)
    assert workers[0].assignment() == Assignment(1, SECOND, waits=False, setup_seconds=0.5)
    workers[0].finish(SECOND)
    workers[1].finish(THIRD)
    assert (sorted(finished(pool)), pool.is_busy) == ([SECOND, THIRD], False)


def test_a_worker_with_nothing_else_to_do_waits_for_the_kernel(workers):
    pool_with_second_postponed(workers).collect(0)
    assert workers[1].assignment() == Assignment(1, SECOND, waits=True, setup_seconds=0.5)


def test_a_spare_worker_helps_to_compile_once_and_the_search_does_not_wait_for_it(workers):
    notices = []
    pool = ProcessPool("job", 3, lambda: notices.append(COMPILING))
    pool.submit(SECOND, 0)
    assert (finished(pool), notices) == ([], [])
    workers[0].far_end.send(COMPILING)
    for _ in range(3):  # a third worker would raise StopIteration
        pool.collect(0)
    assert (workers[1].assignment(), len(notices)) == (Assignment(1, None), 3)
    workers[0].finish(SECOND)
    assert (finished(pool), pool.is_busy, len(notices)) == ([SECOND], False, 3)
