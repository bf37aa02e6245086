"""How long a large corpus takes to load and replay, and what the plugin adds to an unrelated pytest run.

    python benchmarks/corpus.py [--entries 100000] [--repeats 3]

It exits with 1 if the corpus takes 10 s, ten times the entries take over twelve times as long, or the
plugins that installing floatfuzz brings add 50 ms.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from common import cost_of

from floatfuzz.core.config import Definitions
from floatfuzz.workflows.corpus.entries import CorpusKey, Entry
from floatfuzz.workflows.corpus.folder import editing
from floatoracle.catalog import find_format
from floatoracle.operations import find_operation

TOPICS = [(op, name) for op in ("add", "mul", "div", "fma") for name in ("binary32", "binary64")]


def fill(folder, count):
    rng = random.Random(count)
    with editing(folder, Definitions()) as corpus:
        for op, name in TOPICS:
            corpus_key = CorpusKey.named(find_operation(op), [find_format(name)], None)
            for index in range(count // len(TOPICS)):
                operands = tuple(
                    rng.getrandbits(corpus_key.formats[0].bits) for _ in corpus_key.operation.operands
                )
                corpus.put(corpus_key, operands, Entry(f"case {index} of a benchmark", "random bits"))


def timed(command, folder, python=sys.executable):
    """The seconds, and the largest resident size of any process, in MB."""
    cost = cost_of(command, folder, python)
    if cost.status:
        raise SystemExit(f"{' '.join(command)} failed")
    return cost.seconds, cost.peak_mb


def replay_seconds(folder, count, repeats):
    subprocess.run(
        [sys.executable, __file__, "--fill", folder / str(count), "--entries", str(count)], check=True
    )
    turns = [timed(["floatfuzz", "replay", str(count), "--target", "native"], folder) for _ in range(repeats)]
    seconds = statistics.median(seconds for seconds, _ in turns)
    print(f"{count:,} entries: {seconds:.1f} s, {max(size for _, size in turns):,.0f} MB", flush=True)
    return seconds


def plugin_seconds(folder):
    """Two fresh environments, so that all that floatfuzz brings with it counts."""
    (folder / "test_other.py").write_text("def test_it():\n    assert 1 + 1 == 2\n")
    pythons = [folder / name / "bin/python" for name in ("without", "with")]
    for python, packages in zip(pythons, (["pytest"], ["pytest", Path(__file__).parents[1]]), strict=True):
        venv.create(python.parents[1])
        subprocess.run(
            [sys.executable, "-m", "pip", "--python", python, "install", "-qq", *packages], check=True
        )
    turns = [[timed(["pytest", "test_other.py"], folder, python)[0] for python in pythons] for _ in range(21)]
    bare, added = (statistics.median(each) for each in zip(*((a, b - a) for a, b in turns), strict=True))
    print(f"An unrelated pytest run: {1000 * bare:.0f} ms, and {1000 * added:.0f} ms more with floatfuzz.")
    return added


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--entries", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--fill", type=Path, help="only write a corpus of that many entries here")
    arguments = parser.parse_args()
    if arguments.fill:
        return fill(arguments.fill, arguments.entries)
    with tempfile.TemporaryDirectory() as name:
        replay_seconds(folder := Path(name), len(TOPICS), 1)  # compiles
        small = replay_seconds(folder, arguments.entries, arguments.repeats)
        large = replay_seconds(folder, 10 * arguments.entries, 1)
        print(f"Ten times the entries take {large / small:.1f} times as long.")
        return plugin_seconds(folder) >= 0.05 or small >= 10 or large > 12 * small


if __name__ == "__main__":
    sys.exit(main())
