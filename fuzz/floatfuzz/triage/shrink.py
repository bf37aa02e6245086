"""Simpler cases to try in place of a failing one. `judging.simplicity` says what simpler means."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from floatfuzz.core.check import Check
from floatoracle.codec import from_code, from_count, is_canonical, to_code, to_count
from floatoracle.errors import OracleError
from floatoracle.formats import FixedFormat, FloatFormat, Format
from floatoracle.literals import read_literal
from floatoracle.operations import COUNT, COUNT_FORMAT, TEXT, Operand

_MOST_SINGLE_BITS = 64  # tried one at a time in each round
_MOST_PIECES = 24  # into which a text is cut, for each length of piece


def neighbours(check: Check, operands: Sequence[Operand]) -> list[tuple[Operand, ...]]:
    """Cases a step away: most are simpler, and the caller keeps only those."""
    fmt, cases = check.context.format, list[tuple[Operand, ...]]()
    for place, (slot, operand) in enumerate(zip(check.operation.operands, operands, strict=True)):
        if slot is TEXT:
            others: Iterator[Operand] = _texts(
                str(operand), 16 if check.operation.name == "parse-hex" else 10
            )
        else:
            others = _counts(check, int(operand)) if slot is COUNT else _numbers(fmt, int(operand))
        cases += [(*operands[:place], other, *operands[place + 1 :]) for other in others]
    if not check.operation.is_text and check.operation.operands[-1] is not COUNT:
        cases += _together(fmt, [int(operand) for operand in operands])
    return list(dict.fromkeys(cases))


def _with_fewer_ones(bits: int, width: int) -> Iterator[int]:
    ones = [place for place in range(width) if bits >> place & 1]
    for place in ones[:: len(ones) // _MOST_SINGLE_BITS + 1]:
        below = (2 << place) - 1
        yield from (bits ^ 1 << place, bits & ~below, bits & ~((1 << width) - 1 ^ below >> 1))
        yield bits & ~below | 1 << place  # one sticky bit for all that follows
        yield (
            bits & ~((1 << width) - 1) | (bits & (1 << width) - 1) + (1 << place) & (1 << width) - 1
        )  # a run carries


def _numbers(fmt: Format, bits: int) -> Iterator[int]:
    if isinstance(fmt, FixedFormat):
        count = to_count(fmt, bits)
        smaller = [*_with_fewer_ones(abs(count), fmt.bits), *(abs(count) >> shift for shift in (1, 2, 8))]
        yield from (
            from_count(fmt, -each if count < 0 else each) for each in (*smaller, abs(count) % fmt.scale)
        )
        yield from_count(fmt, abs(count))
        return
    yield from _with_fewer_ones(bits, fmt.fraction_bits)
    yield bits & ~fmt.sign_bit
    yield from (
        moved for step in _steps(_exponent(fmt, bits)) if (moved := _scaled(fmt, bits, -step)) is not None
    )


def _exponent(fmt: FloatFormat, bits: int) -> int:
    return (to_code(fmt, bits) >> fmt.fraction_bits) - fmt.bias


def _steps(distance: int) -> list[int]:
    """All the way, half of it, a quarter, ... and a step or two, each also with its parity changed."""
    sizes = {abs(distance) >> shift for shift in range(abs(distance).bit_length())} | {min(abs(distance), 2)}
    return [
        each if distance > 0 else -each for size in sorted(sizes) for each in (size, size - 1) if each > 0
    ]


def _scaled(fmt: FloatFormat, bits: int, binades: int) -> int | None:
    code = to_code(fmt, bits) + (binades << fmt.fraction_bits)
    fits = fmt.min_normal_code <= code <= fmt.max_code and is_canonical(fmt, bits)
    return from_code(fmt, bool(bits & fmt.sign_bit), code) if fits else None


def _together(fmt: Format, operands: list[int]) -> Iterator[tuple[int, ...]]:
    """Changes that keep the operands' relation: several signs at once, or exponents in step or opposed."""
    if isinstance(fmt, FixedFormat):
        yield tuple(from_count(fmt, -to_count(fmt, bits)) for bits in operands)
        return
    for size in range(2, len(operands) + 1):
        for places in combinations(range(len(operands)), size):
            yield tuple(bits ^ fmt.sign_bit * (place in places) for place, bits in enumerate(operands))
    steps = {step for bits in operands for step in _steps(_exponent(fmt, bits))}
    for step, ways in product(sorted(steps), product((-1, 0, 1), repeat=len(operands))):
        if sum(map(abs, ways)) > 1:
            moved = [
                _scaled(fmt, bits, way * step) if way else bits
                for bits, way in zip(operands, ways, strict=True)
            ]
            if None not in moved:
                yield tuple(each for each in moved if each is not None)


def _counts(check: Check, bits: int) -> Iterator[int]:
    count = to_count(COUNT_FORMAT, bits)
    smaller = (count - step for step in _steps(count))
    yield from (
        from_count(COUNT_FORMAT, each) for each in smaller if each or check.operation.name != "print-digits"
    )


def _texts(text: str, base: int) -> Iterator[str]:
    """The plainest spellings of the same number, and the text with a piece of its digits cut out."""
    literal, prefix, marker = read_literal(text, base), "0x" * (base == 16), "p" if base == 16 else "e"
    sign, digits, step = "-" * literal.negative, literal.digits, 1 if base == 10 else 4
    candidates = [text.lower(), text.lstrip("+-")]
    for kept in _steps(len(digits)):
        for shorter in (digits[:kept], digits[: kept - 1] + "1", digits[: len(digits) - kept] + digits[-1:]):
            exponent = literal.exponent + step * (len(digits) - 1)
            point = f"{shorter[0]}.{shorter[1:]}".rstrip(".")
            candidates += [f"{sign}{prefix}{point}{marker}{exponent}".removesuffix(f"{marker}0")]
    body = re.split(marker, text, flags=re.IGNORECASE)[0]
    for length in _steps(len(body)):
        starts = range(0, len(body) - length + 1, max(len(body) // _MOST_PIECES, 1))
        candidates += [text[:start] + text[start + length :] for start in starts]
    for candidate in candidates:
        try:
            read_literal(candidate, base)
        except OracleError:
            continue
        if not digits or candidate.lstrip("+-").lower().startswith(prefix):
            yield candidate
