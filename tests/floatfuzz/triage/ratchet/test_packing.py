"""What a guard stores comes back, and stays small."""

import numpy as np
import pytest

from floatfuzz.generators.pinned import SIZE
from floatfuzz.judge.severity import ONE_ULP, RIGHT, UNJUDGED, UNSIZED, is_markedly_worse
from floatfuzz.triage.ratchet.packing import CorpusResults, pack_sample, unpack_sample


def test_a_sample_that_fails_at_random_keeps_every_verdict_and_the_first_sizes():
    rng = np.random.default_rng(1)
    grades = np.where(rng.random(SIZE) < 0.5, RIGHT, ONE_ULP + rng.integers(0, 40, SIZE)).astype(np.uint8)
    grades[::97] = UNJUDGED
    again = unpack_sample(packed := pack_sample(grades))
    assert len(packed) < 7000
    assert (again[:2000] == grades[:2000]).all()
    assert ((again == grades) | ((again == UNSIZED) & (grades >= ONE_ULP))).all()
    assert not is_markedly_worse(grades, again).any()


@pytest.mark.parametrize("size", [10, 512, 20_000])
def test_a_corpus_never_takes_a_later_or_a_failing_entry_for_right(size):
    rng = np.random.default_rng(size)
    *hashes, later = rng.choice(1 << 32, size + 1, replace=False).tolist()
    grades = np.where(np.arange(size) % 60 == 0, ONE_ULP, RIGHT)
    packed = CorpusResults.of(dict(zip(hashes, grades.tolist(), strict=True))).packed()
    *again, of_later = CorpusResults.unpacked(packed).grades_of([*hashes, later])
    assert len(packed) < 5000
    assert of_later == UNJUDGED
    assert all(now in (then, UNJUDGED) for now, then in zip(again, grades, strict=True))
    assert np.mean(again == grades) >= (1 if size <= 512 else 0.8)
