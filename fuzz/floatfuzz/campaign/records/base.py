"""What all records share: how they become JSON, and how an operand is written."""

from __future__ import annotations

import json
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, PlainSerializer

_MOST_DECIMAL_BITS = 64  # a wider integer is written in hex, for Python refuses a very long one in decimal


class Record(BaseModel):
    """A stored record. It uses Python's `json`, which unlike pydantic's keeps infinities and surrogates."""

    def to_json(self) -> str:
        return json.dumps(self.model_dump(), separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> Self | None:
        """The record, or None if the text is damaged or of another version."""
        try:
            return cls.model_validate(json.loads(text))
        except ValueError:
            return None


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
