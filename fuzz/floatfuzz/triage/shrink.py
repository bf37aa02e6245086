"""Simpler cases to try in place of a failing one. `ordering` says what simpler means."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, product

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.check import Check
from floatfuzz.triage.blocks.causes import BLOCK_FAMILIES
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.shrink_vectors import STEPS, Operands, Terms
from floatoracle.errors import OracleError
from floatoracle.flags import ALL_FLAGS, ANY_NAN
from floatoracle.formats import Format
from floatoracle.formats.base import shrinking_steps
from floatoracle.literals import read_literal
from floatoracle.operations import COUNT, COUNT_FORMAT, Operand
from floatoracle.values import FINITE

_MOST_PIECES = 24  # into which a text is cut, for each length of piece
_GROUP_ELEMENTS, _GROUP_CASES = 1 << 17, 256

# From a case to groups of cases. A later group is needed only if none of the earlier ones fails alike.
Step = Callable[[Operands], Iterator[list[Operands]]]


def steps_for(check: Check) -> list[Step]:
    """The ways to simplify a case of this check, the most telling first."""
    if has_vectors(check.operand_formats):
        return [partial(_in_groups, step, check) for step in STEPS]
    return [lambda operands: iter([neighbours(check, operands)])]


def fails_alike(key: BucketKey, other: BucketKey) -> bool:
    """Whether a case of the other bucket can be this one's example.

    More explanations may fit a block with fewer elements, which does not make it another failure.
    """
    is_within = key.family in BLOCK_FAMILIES and not key.flags & ~other.flags
    return key == (other._replace(flags=key.flags) if is_within else other)


def _in_groups(
    step: Callable[[Terms], Iterator[Operands]], check: Check, operands: Operands
) -> Iterator[list[Operands]]:
    terms = Terms(check, operands)
    cases, size = step(terms), min(_GROUP_ELEMENTS // terms.length, _GROUP_CASES)
    while group := list(islice(cases, size)):
        yield list(dict.fromkeys(group))


def neighbours(check: Check, operands: Sequence[Operand]) -> list[tuple[Operand, ...]]:
    """Cases a step away: most are simpler, and the caller keeps only those."""
    operation, cases = check.operation, list[tuple[Operand, ...]]()
    for index, (slot, fmt, operand) in enumerate(
        zip(operation.operands, check.operand_formats, operands, strict=True)
    ):
        if fmt is None:
            others: Iterator[Operand] = _texts(str(operand), operation.text_base)
        else:
            others = _counts(check, int(operand)) if slot is COUNT else fmt.simpler(int(operand))
        cases += [(*operands[:index], other, *operands[index + 1 :]) for other in others]
    formats = check.number_formats
    if not operation.is_text and len(formats) == len(operands) and len(set(formats)) == 1:
        cases += formats[0].simpler_together([int(operand) for operand in operands])
    elif check.context.others:
        cases += _scaled_together(formats, operands)
    return list(dict.fromkeys(cases))


def _scaled_together(formats: Sequence[Format], operands: Sequence[Operand]) -> Iterator[Operands]:
    """`simpler_together`, for different formats: signs and exponents change in step, or opposed."""
    values = [fmt.decode(int(bits)) for fmt, bits in zip(formats, operands, strict=False)]
    # A power of two would change the digits of a decimal.
    tops = [
        value.top for value in values if value.kind is FINITE and not any(fmt.is_decimal for fmt in formats)
    ]
    steps = sorted({step for top in tops for step in shrinking_steps(top)})
    for ways in product((-1, 0, 1), repeat=len(values)):
        if sum(map(abs, ways)) < 2:
            continue
        moves = list(zip(formats, values, ways, strict=True))
        changes = [[value.with_sign(value.negative != bool(way)) for _, value, way in moves]]
        changes += [
            [value._replace(exponent=value.exponent + way * step) for _, value, way in moves]
            for step in steps
        ]
        for changed in changes:
            with contextlib.suppress(OracleError):  # beyond even an unbounded format
                rounded = [fmt.nearest(value) for fmt, value in zip(formats, changed, strict=True)]
                if not any(status & (ALL_FLAGS | ANY_NAN) for _, status in rounded):
                    yield (*(bits for bits, _ in rounded), *operands[len(formats) :])


def _counts(check: Check, bits: int) -> Iterator[int]:
    count = COUNT_FORMAT.to_count(bits)
    smaller = (count - step for step in shrinking_steps(count))
    yield from (
        COUNT_FORMAT.from_count(value) for value in smaller if value or check.operation.counts != "digits"
    )


def _texts(text: str, base: int) -> Iterator[str]:
    """The plainest spellings of the same number, and the text with a piece of its digits cut out."""
    literal, prefix, marker = read_literal(text, base), "0x" * (base == 16), "p" if base == 16 else "e"
    sign, digits, step = "-" * literal.negative, literal.digits, 1 if base == 10 else 4
    candidates = [text.lower(), text.lstrip("+-")]
    for kept in shrinking_steps(len(digits)):
        for shorter in (digits[:kept], digits[: kept - 1] + "1", digits[: len(digits) - kept] + digits[-1:]):
            exponent = literal.exponent + step * (len(digits) - 1)
            point = f"{shorter[0]}.{shorter[1:]}".rstrip(".")
            candidates += [f"{sign}{prefix}{point}{marker}{exponent}".removesuffix(f"{marker}0")]
    body = re.split(marker, text, flags=re.IGNORECASE)[0]
    for length in shrinking_steps(len(body)):
        starts = range(0, len(body) - length + 1, max(len(body) // _MOST_PIECES, 1))
        candidates += [text[:start] + text[start + length :] for start in starts]
    for candidate in candidates:
        try:
            read_literal(candidate, base)
        except OracleError:
            continue
        if not digits or candidate.lstrip("+-").lower().startswith(prefix):
            yield candidate
