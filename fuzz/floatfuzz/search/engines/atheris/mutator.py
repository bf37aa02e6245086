"""Changing a case by its fields, or else by libFuzzer's own mutations."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from itertools import cycle
from random import Random

import atheris

from floatfuzz.core.check import Check
from floatfuzz.generators import ENGINES
from floatfuzz.generators.decimals.text import text_case_of
from floatfuzz.generators.float_fields import join, split
from floatfuzz.generators.format_layout import landmarks, shape_of
from floatfuzz.search.engines.atheris.inputs import Inputs
from floatoracle.formats import FloatFormat, Format
from floatoracle.operations import COUNT, COUNT_FORMAT, Operand

_LIBFUZZER_SHARE = 0.35
_FRESH_TEXT_SHARE = 0.25
_TEXT_TRIES = 8


Suggestions = deque[tuple[Operand, ...]]


def mutator_for(check: Check, suggestions: Suggestions, rng: Random) -> Callable[[bytes, int, int], bytes]:
    """libFuzzer's custom mutator for one check. Where the operands' formats differ, theirs take turns."""
    mutators = [
        (FloatMutator if isinstance(fmt, FloatFormat) else Mutator)(check, fmt, suggestions, rng)
        for fmt in dict.fromkeys(check.context.formats)
    ]
    turns = cycle(mutators)
    return lambda data, most, seed: next(turns)(data, most, seed)


class Mutator:
    """Changes those operands of a case that have one format."""

    def __init__(self, check: Check, fmt: Format, suggestions: Suggestions, rng: Random) -> None:
        self._check, self._inputs, self._specials = check, Inputs(check), fmt.special_values(check.context.to)
        self._indices = [
            index for index, own in enumerate(check.operand_formats) if own == fmt or not check.context.others
        ]
        self._suggestions, self._rng = suggestions, rng
        self._format, self._shape = fmt, shape_of(fmt)
        self._marks = [*landmarks(fmt), *landmarks(check.context.to)]

    def __call__(self, data: bytes, most: int, _seed: int) -> bytes:
        inputs = self._inputs
        if self._suggestions:
            return inputs.write(self._suggestions.popleft())[:most]
        operands = inputs.read(data)
        if inputs.is_text:
            return self._text(data if operands else b"", most)
        numbers = [int(bits) for bits in operands or ()]
        if self._rng.random() < _LIBFUZZER_SHARE:
            return inputs.write(inputs.read(atheris.Mutate(inputs.write(numbers), inputs.size)) or ())
        for _ in range(self._rng.choice([1, 1, 2, 3])):
            index = self._rng.choice(self._indices)
            numbers[index] = self._operand(numbers, index)
        return inputs.write(numbers)

    def _operand(self, numbers: list[int], index: int) -> int:
        rng, fmt, bits = self._rng, self._format, numbers[index]
        if self._check.operation.operands[index] is COUNT:
            span = self._shape.highest - self._shape.lowest + 2
            return COUNT_FORMAT.from_count(rng.choice([bits + rng.randint(-3, 3), rng.randint(-span, span)]))
        other = rng.choice(numbers) % (1 << fmt.bits)
        match style := rng.randrange(10):
            case 0:
                return rng.choice(self._specials)
            case 1:
                return rng.getrandbits(fmt.bits)
            case 2:
                return (rng.choice([bits, other]) + rng.randint(-2, 2)) % (1 << fmt.bits)
            case 3:
                return bits ^ fmt.sign_bit
        return self._within(bits, other, style < 7)

    def _within(self, bits: int, other: int, by_exponent: bool) -> int:
        """The pattern with a part of it changed."""
        return self._word(bits, self._format.bits)

    def _for_text(self, special: int) -> int:
        return self._word(special, self._format.bits)

    def _word(self, word: int, width: int) -> int:
        rng = self._rng
        low, high = sorted((rng.randint(0, width), rng.randint(0, width)))
        run, tail = (1 << high) - (1 << low), (1 << high) - 1
        tie = (word & ~tail) | ((tail + 1) >> 1)
        bit = 1 << low
        changes = [word | run, word & ~run, word ^ bit, word & ~tail, tie, tie | bit, word >> low]
        return rng.choice([*changes, word ^ rng.getrandbits(high), rng.getrandbits(width)]) % (1 << width)

    def _text(self, data: bytes, most: int) -> bytes:
        rng = self._rng
        for _ in range(_TEXT_TRIES):
            if not data or rng.random() < _FRESH_TEXT_SHARE:
                changed = self._fresh_text()
            elif rng.random() < _LIBFUZZER_SHARE:
                changed = atheris.Mutate(data, most)
            else:
                at, digit = rng.randint(0, len(data)), bytes([rng.choice(b"0000999955123467811ff8")])
                piece = rng.choice([b"", b".", b"-", digit, digit, digit * rng.randint(2, 40)])
                changed = data[:at] + piece + data[at + rng.choice([0, 1, 1, rng.randint(0, 20)]) :]
            if self._inputs.read(changed[:most]):
                return changed[:most]
        return data or (b"1" if self._check.operation.text_base == 10 else b"0x1")

    def _fresh_text(self) -> bytes:
        rng, fmt = self._rng, self._format
        bits = self._for_text(rng.choice(self._specials))
        engine = rng.choice(list(ENGINES))
        return self._inputs.write(text_case_of(self._check.operation, fmt, bits, engine, rng))


class FloatMutator(Mutator):
    """Changes a binary float's exponent and fraction apart."""

    _format: FloatFormat

    def _within(self, bits: int, other: int, by_exponent: bool) -> int:
        fmt, fields = self._format, split(self._format, bits)
        if by_exponent:
            return join(
                fmt, fields._replace(exponent=self._exponent(fields.exponent, split(fmt, other).exponent))
            )
        return join(fmt, fields._replace(fraction=self._word(fields.fraction, fmt.fraction_bits)))

    def _for_text(self, special: int) -> int:
        rng, fmt = self._rng, self._format
        if rng.random() >= 0.8:
            return special
        fraction = self._word(rng.getrandbits(fmt.fraction_bits), fmt.fraction_bits)
        exponent = min(max(self._exponent(0, 0), self._shape.lowest), self._shape.highest)
        return join(fmt, split(fmt, special)._replace(exponent=exponent, fraction=fraction))

    def _exponent(self, own: int, other: int) -> int:
        """An exponent near its own, an edge or another operand's, or that puts a product near an edge."""
        rng, mark = self._rng, self._rng.choice(self._marks)
        anywhere = rng.randint(self._shape.lowest, self._shape.highest)
        reach = rng.choice([1, self._format.precision + 3])
        centre = rng.choice([own, mark, other, mark - other, other - mark, anywhere])
        return centre + rng.randint(-reach, reach)
