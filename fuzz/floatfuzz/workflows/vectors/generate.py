"""`floatfuzz vectors` from end to end: which cases, how many, and where they go."""

import contextlib
import gzip
import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.generators.names import COMPILED, find_engines
from floatfuzz.workflows.vectors import testfloat
from floatfuzz.workflows.vectors.cases import answered, enumerated, sampled
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatfuzz.workflows.vectors.writers import choose_style, spelled
from floatoracle.errors import unknown_name

DEFAULT_CASES = 10_000
LEVEL_CASES = {1: 50_000, 2: 5_000_000}
DEFAULT_SEED = 1
# Bare operands must suit any function, so they come from the generators of several.
_FOR_FLOATS = {
    "1": (VectorSpec("sqrt"), VectorSpec("round-to-integral"), VectorSpec("convert", to="binary16")),
    "2": (VectorSpec("add"), VectorSpec("mul"), VectorSpec("div")),
    "3": (VectorSpec("fma"),),
}
_FOR_INTEGERS = (VectorSpec("convert", to="binary32"), VectorSpec("convert", to="binary64"))


def write_vectors(
    request: VectorSpec,
    words: Sequence[str],
    options: RunOptions,
    style: str | None,
    output: Path | None,
    definitions: Definitions,
) -> None:
    """Write the vectors. `words` is TestFloat's arguments; `options` gives budget, seed and engines."""
    typed = testfloat.read_words(words, ("level", "n", "seed", "prefix", "o"), ("forever",))
    request = request.over(typed.request).over(VectorSpec(profile="softfloat"))
    request.validate(definitions)
    requests = _for_bare_type(typed.rest, request) if typed.rest else [request]
    checks = [spec.check("vectors", definitions) for spec in requests]
    output = output or (Path(typed.options["o"]) if "o" in typed.options else None)
    output = None if output == Path("-") else output
    style, cases = choose_style(style, output, checks[0]), _cases(typed, options)
    if output and cases is None:
        raise UsageError("-forever never finishes a file; leave out --output and use a pipe")

    if options.exhaustive:
        batches = enumerated(checks[0])
    else:
        seed = next(
            given for given in (options.seed, typed.number("seed"), DEFAULT_SEED) if given is not None
        )
        batches = sampled(checks, seed, find_engines(options.engine, COMPILED), cases)
    answers = not typed.rest
    text = spelled(style, checks[0], answered(checks[0], batches) if answers else batches, answers)
    prefix = [os.fsencode(typed.options["prefix"]) + b"\n"] if "prefix" in typed.options else []
    send(chain(prefix, text), output)


def _for_bare_type(words: Sequence[str], request: VectorSpec) -> list[VectorSpec]:
    name, operands = words[0].lower(), " ".join(words[1:]) or "1"
    if request.op:
        raise UsageError(f"unexpected argument {words[0]!r}; to write to a file, give --output")
    if name not in testfloat.FLOATS + testfloat.INTEGERS:
        advice = "give one such as f32_add, or --op and --format"
        raise unknown_name("function", words[0], testfloat.FUNCTIONS, advice)
    choices = _FOR_FLOATS if name in testfloat.FLOATS else {"1": _FOR_INTEGERS}
    if operands not in choices:
        raise UsageError(f"{words[0]} comes with {' or '.join(choices)} operand(s) a line, not {operands!r}")
    return [replace(spec, format=name).over(request) for spec in choices[operands]]


def _cases(typed: testfloat.Words, options: RunOptions) -> int | None:
    """How many cases to write, or None for no end."""
    level, number = typed.number("level"), typed.number("n")
    if level is not None and level not in LEVEL_CASES:
        raise UsageError(f"-level is 1 or 2, not {level}")
    if number == 0:
        raise UsageError("-n must be at least 1")
    if options.exhaustive and (number or "forever" in typed.options):
        raise UsageError("--exhaustive goes with neither -n nor -forever")
    if options.cases or number or "forever" in typed.options:
        return options.cases or number
    return LEVEL_CASES[level or 1] if level or typed.request.op or typed.rest else DEFAULT_CASES


def send(chunks: Iterable[bytes | memoryview], output: Path | None) -> None:
    try:
        with contextlib.ExitStack() as stack:
            if output:
                storage.check_writable(output)
            stream = (stack.enter_context(storage.replacing(output)) if output else sys.stdout).buffer  # type: ignore[union-attr]
            if output and output.suffix.lower() == ".gz":
                stream = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
            for chunk in chunks:
                stream.write(chunk)
            stream.flush()
    except OSError as error:
        if not output:  # or Python would try to flush it again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # a reader that has had enough is no failure
            raise CannotTest(f"cannot write {output or 'standard output'}: {error.strerror}") from None
