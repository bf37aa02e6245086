"""Which function a set of vectors is for, and under which rules."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Literal

from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.core.errors import UsageError
from floatoracle.blocks import require_length
from floatoracle.catalog import BLOCK_FORMATS
from floatoracle.context import Context
from floatoracle.mixed import collapsed
from floatoracle.operations import OPERATIONS, check_formats, find_operation
from floatoracle.profiles import PROFILES, Profile, Tininess
from floatoracle.rounding import Rounding, find_rounding


@dataclass(frozen=True)
class VectorSpec:
    """What the command line, a file's name or a line of the file says. None is "not said"."""

    op: str | None = None
    format: str | None = None
    to: str | None = None
    rounding: str | None = None
    profile: str | None = None
    tininess: Tininess | None = None
    exact: bool | None = None  # rounding to an integer signals inexact
    x87_precision: Literal[24, 53, 64] | None = None
    check_nans: bool | None = None
    check_invalid_integers: bool | None = None
    accumulate: str | None = None
    lengths: tuple[int, ...] | None = None

    def over(self, other: VectorSpec) -> VectorSpec:
        """This spec, with the other's value for each field that it leaves unset."""
        said = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(other, **{name: value for name, value in said.items() if value is not None})

    def contradicts(self, other: VectorSpec, definitions: Definitions) -> bool:
        """Whether the two name different functions or roundings."""
        for name in ("op", "format", "to", "rounding"):
            if getattr(self, name) and getattr(other, name):
                mine, theirs = (spec._meaning(name, definitions) for spec in (self, other))
                if mine != theirs:
                    return True
        return False

    def validate(self, definitions: Definitions) -> None:
        """Raise for any name that is unknown."""
        self.contradicts(self, definitions)
        self._profile(definitions)
        has_block = any(name.strip().lower() in BLOCK_FORMATS for name in (self.format, self.to) if name)
        is_for_sums = self.accumulate or (self.lengths and not has_block)
        if self.op and not find_operation(self.op).reduces and is_for_sums:
            raise UsageError(f"--accumulate and --length are for sum, dot and dot-add, not for {self.op}")

    def check(self, target: str, definitions: Definitions) -> Check:
        if not self.op or not self.format:
            missing = "format" if self.op else "operation"
            raise UsageError(
                f"the {missing} is not named; give --op and --format, or a TestFloat function such as f32_add"
            )
        operation, formats = find_operation(self.op), definitions.operand_formats(self.format)
        if operation.converts and not self.to:
            raise UsageError("convert needs --to, the result's format")
        if operation.name == "round-to-integral" and self.exact:
            operation = OPERATIONS["round-to-integral-exact"]
        to = check_formats(operation, formats, definitions.format(self.to) if self.to else None)
        rounding = find_rounding(self.rounding or "nearest-even")
        rounding = rounding if operation.rounds else Rounding.NEAREST_EVEN
        context = Context.across(formats, to, rounding, self._profile(definitions))
        require_length(context, self.lengths or ())
        if operation.reduces:
            context = definitions.accumulating(context, self.accumulate)
            return Check(target, operation, context, flags=True, lengths=self.lengths or ())
        return Check(target, operation, context, flags=True)

    def _meaning(self, field: str, definitions: Definitions) -> object:
        name = getattr(self, field)
        if field == "op":
            return find_operation(name)
        if field == "format":
            return collapsed(definitions.operand_formats(name))
        return find_rounding(name) if field == "rounding" else definitions.format(name)

    def _profile(self, definitions: Definitions) -> Profile:
        profile, softfloat = definitions.profile(self.profile or "ieee"), PROFILES["softfloat"]
        if self.check_nans and profile.nan is None:
            profile = replace(profile, nan=softfloat.nan, default_nan_negative=softfloat.default_nan_negative)
        if self.check_invalid_integers and profile.invalid_integer is None:
            profile = replace(profile, invalid_integer=softfloat.invalid_integer)
        return replace(
            profile,
            tininess=self.tininess or profile.tininess,
            integer_inexact=profile.integer_inexact if self.exact is None else self.exact,
            x87_precision=self.x87_precision or profile.x87_precision,
        )
