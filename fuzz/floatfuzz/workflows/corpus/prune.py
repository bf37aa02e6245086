"""Making a corpus small without making it weaker."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from floatfuzz.core.check import Check
from floatfuzz.judge.coverage import class_masks
from floatfuzz.workflows.corpus.entries import CorpusKey, Operands
from floatfuzz.workflows.corpus.file import CorpusFile
from floatfuzz.workflows.corpus.in_runs import columns_of


def redundant_entries(
    corpus_key: CorpusKey, corpus_files: Sequence[CorpusFile]
) -> Iterator[tuple[CorpusFile, Operands]]:
    """All entries but those that caught a bug, and the fewest others that reach the same result classes."""
    cases = sorted({operands for corpus_file in corpus_files for operands in corpus_file.entries})
    if not cases:
        return
    kept = {operands for file in corpus_files for operands, entry in file.entries.items() if entry.caught}
    check = Check("corpus", corpus_key.operation, corpus_key.context)
    masks = class_masks(check, columns_of(corpus_key, cases))
    # Bit 0 is a class that holds every case, so that a file is never left empty.
    classes = 1 + sum(mask.astype(np.int64) << bit for bit, mask in enumerate(masks.values(), 1))
    reached, first = 0, dict[int, Operands]()
    for operands, own in zip(cases, np.broadcast_to(classes, len(cases)).tolist(), strict=True):
        reached |= own if operands in kept else 0
        first.setdefault(own, operands)
    kept.update(least_cover(reached, first))
    for corpus_file in corpus_files:
        yield from ((corpus_file, operands) for operands in list(corpus_file.entries) if operands not in kept)


def least_cover(reached: int, choices: Mapping[int, Operands]) -> tuple[Operands, ...]:
    """The fewest choices that reach every class, by breadth-first search of a few thousand sets."""
    wanted, ways = reached, {reached: tuple[Operands, ...]()}
    for classes in choices:
        wanted |= classes
    while wanted not in ways:
        for have, way in list(ways.items()):
            for classes, operands in choices.items():
                ways.setdefault(have | classes, (*way, operands))
    return ways[wanted]
