"""What all records share: how they become JSON, and how an operand is written."""

import json
from collections.abc import Callable, Mapping
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, PlainSerializer, model_validator

Key = TypeVar("Key")
Value = TypeVar("Value")
_MOST_DECIMAL_BITS = 64  # a wider integer is written in hex, for Python refuses a very long one in decimal


class Record(BaseModel):
    """A stored record. It uses Python's `json`, which unlike pydantic's keeps infinities and surrogates."""

    stores: ClassVar[Callable[..., Any]]  # makes the stored object from the record's fields

    @classmethod
    def fields_of(cls, original: Any) -> dict[str, Any]:
        return {name: getattr(original, name) for name in cls.model_fields if hasattr(original, name)}

    @model_validator(mode="before")
    @classmethod
    def _from_object(cls, given: Any) -> Any:
        return given if isinstance(given, dict | cls) else cls.fields_of(given)

    @classmethod
    def of(cls, original: Any, **more: Any) -> Self:
        return cls(**cls.fields_of(original), **more)

    def restored(self) -> Any:
        return type(self).stores(**{name: restored(part) for name, part in self})

    def to_json(self) -> str:
        return json.dumps(self.model_dump(), separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> Self | None:
        """The record, or None if the text is damaged or of another version."""
        try:
            return cls.model_validate(json.loads(text))
        except (ValueError, AttributeError):  # the latter where a part is not a mapping
            return None


class _Items(list[Any]):
    """The items of a mapping."""


def restored(part: Any) -> Any:
    """A field of a record, with each record in it replaced by the object that it stores."""
    if isinstance(part, Record):
        return part.restored()
    if isinstance(part, _Items):
        return dict(map(restored, part))
    return type(part)(map(restored, part)) if isinstance(part, list | tuple) else part


def _items(given: Any) -> Any:
    return list(given.items()) if isinstance(given, Mapping) else given


def _write_operand(operand: int | str) -> Any:
    if isinstance(operand, int) and operand.bit_length() > _MOST_DECIMAL_BITS:
        return {"hex": hex(operand)}
    return operand


def _read_operand(stored: Any) -> Any:
    if isinstance(stored, dict):
        return int(stored.get("hex", ""), 16)
    return stored


# A text, or an integer of any width.
StoredOperand = Annotated[int | str, BeforeValidator(_read_operand), PlainSerializer(_write_operand)]
StoredOperands = tuple[StoredOperand, ...]
# A mapping whose keys are not texts, as a list of pairs.
Pairs = Annotated[list[tuple[Key, Value]], BeforeValidator(_items), AfterValidator(_Items)]
Names = Annotated[frozenset[str], PlainSerializer(sorted)]
