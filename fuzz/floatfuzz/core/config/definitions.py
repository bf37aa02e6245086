"""A user's own formats and profiles."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import fields, replace
from functools import cached_property
from typing import Annotated, Any, Literal, Self, get_type_hints

from pydantic import BeforeValidator, ValidationError, create_model, field_validator, model_validator

from floatfuzz.core import storage
from floatfuzz.core.config.base import Strict
from floatfuzz.core.config.conventions import Convention
from floatfuzz.core.config.reductions import UnitDescription, build_unit
from floatoracle.accumulation import EXACT, UNITS, any_order, find_accumulation
from floatoracle.catalog import find_format, find_formats
from floatoracle.context import Context
from floatoracle.errors import OracleError, unknown_name
from floatoracle.formats import (
    FixedFormat,
    FloatFormat,
    Format,
    Overflow,
    context_format,
    ieee_format,
    numeric_format,
    precision_for_digits,
    unbounded_format,
)
from floatoracle.formats.base import NanCode
from floatoracle.formats.decimal_layout import Encoding
from floatoracle.formats.float_encoding import SpecialCases
from floatoracle.profiles import PROFILES, Profile


class FormatDescription(Strict):
    """A float by `exponent-bits`, fixed point by `bits`, a decimal by `decimal-digits`, or a float with no
    exponent limit by none of them.
    """

    exponent_bits: int | None = None
    fraction_bits: int | None = None
    precision: int | None = None
    digits: int | None = None
    bias: int | None = None
    infinity: bool | None = None
    nan: NanCode | None = None
    zero: bool | None = None
    subnormals: bool | None = None
    stored_leading_bit: bool | None = None
    may_saturate: bool | None = None
    signed: bool | None = None
    bits: int | None = None
    decimal_places: int | None = None
    overflow: Overflow | None = None
    special_cases: SpecialCases | None = None
    decimal_digits: int | None = None
    emax: int | None = None
    emin: int | None = None
    clamp: bool | None = None
    encoding: Encoding | None = None

    def build(self, name: str) -> Format:
        given = self.model_dump(exclude_none=True)
        if "decimal_digits" in given:
            return _decimal(name, given.pop("decimal_digits"), given)
        if "bits" in given:
            radix: Literal[2, 10] = 10 if "decimal_places" in given else 2
            places = given.pop("decimal_places" if radix == 10 else "fraction_bits", 0)
            others = _only(given, _fields_of(FixedFormat), "fixed point")
            return FixedFormat(name, radix=radix, places=places, **others)
        sizes = [key for key in ("precision", "fraction_bits", "digits") if key in given]
        if len(sizes) != 1:
            raise ValueError("a float needs exactly one of precision, fraction-bits and digits")
        size = given.pop(sizes[0])
        if sizes[0] == "digits":
            precision = precision_for_digits(size)
        else:
            precision = size + 1 if sizes[0] == "fraction_bits" else size
        if "exponent_bits" not in given:
            _only(given, (), "a float without exponent-bits")
            return unbounded_format(precision, name)
        usual = {"bias": ieee_format(given["exponent_bits"], 1, name).bias}
        usual |= {} if given.get("nan", "ieee") == "ieee" else {"infinity": False}
        others = _only(usual | given, _fields_of(FloatFormat), "a float")
        return FloatFormat(name, precision=precision, **others)


def _decimal(name: str, digits: int, given: dict[str, Any]) -> Format:
    if "decimal_places" in given:
        places = given.pop("decimal_places")
        _only(given, (), "a decimal with decimal-places")
        return numeric_format(digits, places, name)
    encoding = given.pop("encoding", "bid")
    if "emax" not in given:
        _only(given, (), "a decimal float without emax")
    limits = _only(given, ("emax", "emin", "clamp"), "a decimal float")
    return replace(context_format(digits, name=name, **limits), encoding=encoding)


def _fields_of(kind: type[FloatFormat | FixedFormat]) -> list[str]:
    return [field.name for field in fields(kind)]


def _only(given: dict[str, Any], allowed: Iterable[str], what: str) -> dict[str, Any]:
    for key in given.keys() - allowed:
        raise ValueError(f"{key.replace('_', '-')} does not apply to {what}")
    return given


def _whole_number(value: Any) -> Any:
    return int(value) if isinstance(value, str) and value.isdecimal() else value


_COUNTS = ("x87_precision", "hidden_bits")
_SETTINGS: dict[str, Any] = {
    name: (Annotated[kind | None, BeforeValidator(_whole_number)] if name in _COUNTS else kind | None, None)
    for name, kind in get_type_hints(Profile).items()
}
ProfileDescription: Any = create_model("ProfileDescription", __base__=Strict, base=(str, "ieee"), **_SETTINGS)


class Definitions(Strict):
    """A user's own formats, profiles, conventions and matrix units. A report carries them, for replay."""

    formats: dict[str, FormatDescription] = {}
    profiles: dict[str, ProfileDescription] = {}
    conventions: dict[str, Convention] = {}
    units: dict[str, UnitDescription] = {}

    @field_validator("formats")
    @classmethod
    def _formats_can_be_built(cls, formats: dict[str, FormatDescription]) -> dict[str, FormatDescription]:
        for name, description in formats.items():
            if not re.fullmatch(r"[A-Za-z][\w.-]*", name) or name.lower().startswith("any"):
                raise ValueError(
                    f"{name!r} cannot name a format: use letters, digits, _ . and -, not starting with 'any'"
                )
            try:
                description.build(name)
            except ValueError as error:
                raise ValueError(f"{name}: {str(error).removeprefix(f'format {name}: ')}") from None
            try:
                find_format(name)
            except OracleError:
                continue
            raise ValueError(f"{name} is a built-in format's name; choose another")
        return formats

    @field_validator("profiles")
    @classmethod
    def _profiles_have_bases(cls, profiles: dict[str, Any]) -> dict[str, Any]:
        known = list(PROFILES)
        for name, description in profiles.items():
            if name.lower() in known:
                raise ValueError(f"{name} is taken; choose another name")
            if description.base.lower() not in known:
                raise unknown_name(f"base for {name},", description.base, known)
            known.append(name.lower())
        return profiles

    @model_validator(mode="after")
    def _units_can_be_built(self) -> Self:
        for name, modes in self.units.items():
            try:
                build_unit(name, modes, self.custom_formats)
            except OracleError as error:
                raise ValueError(f"the unit {name}: {error}") from None
            if name.lower() in (EXACT.name, *UNITS) or self._is_format(name):
                raise ValueError(
                    f"the unit {name} has the name of a built-in unit or a format; choose another"
                )
        return self

    def _is_format(self, name: str) -> bool:
        try:
            return bool(self.format(name))
        except OracleError:
            return False

    def accumulating(self, context: Context, name: str | None) -> Context:
        """A sum's context with the accumulation of this name, or else any order in the result's format."""
        units = {
            key.lower(): build_unit(key, modes, self.custom_formats) for key, modes in self.units.items()
        }
        accumulation = find_accumulation(name, self.custom_formats, units) if name else any_order(context.to)
        if accumulation.modes:
            accumulation.adder_for(context.formats, context.to)  # says so if there is none
        return replace(context, accumulation=accumulation)

    @cached_property
    def custom_formats(self) -> dict[str, Format]:
        return {name.lower(): description.build(name) for name, description in self.formats.items()}

    def format(self, name: str) -> Format:
        return find_format(name, self.custom_formats)

    def operand_formats(self, name: str) -> tuple[Format, ...]:
        """One format for all operands, or as in `binary16+binary32` one for each."""
        return find_formats(name, self.custom_formats)

    def profile(self, name: str) -> Profile:
        own = {key.lower(): description for key, description in self.profiles.items()}
        if name.lower() in own:
            return self._built(own[name.lower()])
        if name.lower() not in PROFILES:
            raise unknown_name("profile", name, [*PROFILES, *own])
        return PROFILES[name.lower()]

    def declared_profile(self, settings: dict[str, Any]) -> Profile:
        """The profile that an adapter gives as a mapping."""
        try:
            return self._built(ProfileDescription.model_validate(settings))
        except ValidationError as error:
            problem = storage.first_problem(error, ProfileDescription)[1]
            raise OracleError(f"in its profile, {problem}") from None

    def _built(self, description: Any) -> Profile:
        settings = description.model_dump(exclude_none=True, exclude={"base"})
        return replace(self.profile(description.base), **settings)
