"""What each function of a library is said to be, by its name or by the options."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from floatfuzz.core.target import Declaration
from floatfuzz.targets.asm_loop import VECTOR_FEATURES, missing_features, vector_widths
from floatfuzz.targets.clib import decimal_mode
from floatfuzz.targets.clib.signatures import Parameter, Signature
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.formulas import Formula
from floatoracle.operations import OPERATIONS, Operation
from floatoracle.rounding import Rounding


class FunctionClaim(NamedTuple):
    """One operation of one symbol, and all that is needed to call it."""

    symbol: str
    declaration: Declaration
    format: Format
    to: Format
    signatures: tuple[Signature, ...]  # of several, a trial chooses one
    sets_mode: bool = False  # the rounding is set in the processor
    sets_decimal_mode: bool = False  # or in the library's mode for decimal floats
    rounding_variable: Parameter | None = None
    sets_variable: bool = False  # the rounding is set in that variable, which otherwise says nearest-even
    flags_variable: Parameter | None = None
    needs: tuple[str, ...] = ()  # features of the processor, as LLVM names them
    promise: str | None = None
    convention: str = ""  # by which its name is known
    prefix: str = ""  # that its symbol has
    others: tuple[Format, ...] = ()  # as in a `Context`
    lengths: tuple[int, ...] = ()  # of its vectors, if the run pins them

    @property
    def operation(self) -> Operation:
        row = OPERATIONS[self.declaration.op]
        if random_bits := Rounding(self.declaration.roundings[0]).random_bits:  # all its roundings agree
            return row.with_random_bits(random_bits)
        return row.for_context(self.context()) if row.converts else row

    def context(self, rounding: str = "nearest-even") -> Context:
        return Context(self.format, self.to, Rounding(rounding), others=self.others)

    def decimal_mode_codes(self, rounding: str) -> dict[str, int]:
        """What to give each setter of the decimal mode before a call, if the library has it."""
        mode = rounding if self.sets_decimal_mode else "nearest-even"
        return {setter: roundings.index(mode) for setter, roundings in decimal_mode.SETTERS.items()}

    def lacking(self) -> list[str]:
        """The features that the function needs and this processor does not have."""
        bits = self.signatures[0].vector_bits
        return missing_features(self.needs) or (
            [VECTOR_FEATURES[bits]] if bits > max(vector_widths()) else []
        )


class Library(NamedTuple):
    """The functions of a library that are to be tested, and the symbols that are not."""

    name: str  # a function's target is this, a colon, its symbol and the suffix
    suffix: str  # for the second library of a name
    functions: tuple[FunctionClaim, ...]
    recognised: int = 0  # how many symbols can be tested, of which the options may select fewer
    left: tuple[tuple[str, str], ...] = ()  # each symbol, and why
    notes: tuple[str, ...] = ()
    formulas: tuple[Formula, ...] = ()  # the users' functions, which the library's process then knows by name

    def target_name(self, function: FunctionClaim) -> str:
        return f"{self.name}:{function.symbol}{self.suffix}"

    def plain_name(self, function: FunctionClaim) -> str:
        """A function's symbol without the prefix, by which it is known in another library."""
        return function.symbol.replace(function.prefix, "", 1)

    def with_signatures(self, chosen: Sequence[str | None]) -> Library:
        """The library with only the signature of each function that its trial chose."""
        functions = [
            claim._replace(signatures=tuple(one for one in claim.signatures if str(one) == text)[:1])
            for claim, text in zip(self.functions, chosen, strict=True)
        ]
        return self._replace(functions=tuple(functions))
