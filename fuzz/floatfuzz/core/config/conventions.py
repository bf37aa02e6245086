"""Naming conventions: what a symbol's name says about a library's function."""

from __future__ import annotations

import re
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from floatfuzz.core.config.base import Strict, listed
from floatfuzz.core.config.bounds import Bound, read_bound, read_ranges

PLACEHOLDER = re.compile(r"\{([\w-]*)\}")
Words = Annotated[list[str], BeforeValidator(listed)]


class Facts(Strict):
    """What a name, or a part of one, says about a function."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    op: Words | None = None
    format: str | None = None
    to: str | None = None
    rounding: str | None = None  # the only one that it has
    max_ulps: Annotated[Bound, BeforeValidator(read_bound)] | None = None
    domain: str | dict[str, str] | None = None  # or one for each format
    accumulate: str | None = None
    exclude: Words | None = None
    profile: str | None = None
    promise: str | None = None
    flags: bool | None = None  # false where they are not to be judged
    fenv: bool | None = None  # false where it need not follow the processor's mode or raise its flags
    signature: str | None = None
    # The parts of a signature, for a convention that spans operations and formats.
    type: str | None = None
    result_type: str | None = None
    extra_parameters: str | None = None
    rounding_variable: str | None = None
    flags_variable: str | None = None
    lanes: Annotated[int, Field(ge=1, le=64)] | None = None
    vector_bits: int | None = None  # the most that a register holds
    operands: int | None = None
    needs: Words | None = None

    @model_validator(mode="after")
    def _domain_can_be_read(self) -> Self:
        for ranges in self.domain.values() if isinstance(self.domain, dict) else filter(None, [self.domain]):
            read_ranges(ranges)
        return self

    def stated(self) -> dict[str, Any]:
        """The facts that have a value, by the names of their fields."""
        return {name: value for name in Facts.model_fields if (value := getattr(self, name)) is not None}


class NamePattern(Facts):
    """A name with placeholders, such as `my_{op}_{format}`, and what holds for every name that fits it."""

    name: str

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str) else data


class Convention(Facts):
    """The names of one library or standard. Its own facts hold for all of them."""

    base: str | None = None  # a convention whose facts and parts it starts from
    library: str | None = None  # a pattern for the library's file name, if it is for no other
    unless_exports: Words = []  # variables that mark a library in which the names mean something else
    names: Annotated[list[NamePattern], BeforeValidator(listed), Field(min_length=1)]
    # For each placeholder, the spellings that can stand there, and what each says.
    parts: dict[str, dict[str, Facts]] = {}

    @model_validator(mode="before")
    @classmethod
    def _with_long_parts(cls, data: Any) -> Any:
        """Under `format`, `f: binary32` is short for `f: {format: binary32}`."""
        if not isinstance(data, dict) or not isinstance(data.get("parts"), dict):
            return data

        def long(placeholder: str, table: Any) -> Any:
            if isinstance(table, list):  # spellings that mean themselves, or say nothing
                is_fact = str(placeholder).replace("-", "_") in Facts.model_fields
                table = {str(word): word if is_fact else {} for word in table}
            if not isinstance(table, dict):
                return table
            return {
                str(word): facts if isinstance(facts, dict | Facts) else {placeholder: facts}
                for word, facts in table.items()
            }

        return data | {"parts": {name: long(name, table) for name, table in data["parts"].items()}}
