"""The OpenAPI document, laid out for its page. FastAPI's own page loads its scripts from another site."""

from typing import Any, NamedTuple

Json = dict[str, Any]
_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤"}


class Piece(NamedTuple):
    """A part of a type's name. A model's name becomes a link."""

    text: str
    is_model: bool = False


class Entry(NamedTuple):
    """A parameter, a response or a model's field."""

    name: str
    type: list[Piece]
    description: str


class Endpoint(NamedTuple):
    """One method of one path."""

    method: str
    path: str
    description: str
    needs_token: bool
    takes: list[Entry]
    gives: list[Entry]


class Reference(NamedTuple):
    """All that the page shows."""

    info: Json
    endpoints: list[Endpoint]
    models: dict[str, list[Entry]]


def reference(document: Json) -> Reference:
    endpoints = [
        _endpoint(method.upper(), path, operation)
        for path, operations in document["paths"].items()
        for method, operation in operations.items()
    ]
    models = {
        name: [_entry(field, part, part) for field, part in schema.get("properties", {}).items()]
        for name, schema in document["components"]["schemas"].items()
    }
    return Reference(document["info"], endpoints, models)


def _endpoint(method: str, path: str, operation: Json) -> Endpoint:
    takes = [_entry(given["name"], given["schema"], given) for given in operation.get("parameters", ())]
    if body := operation.get("requestBody"):
        takes.append(_message("body", body))
    gives = [_message(status, response) for status, response in sorted(operation["responses"].items())]
    return Endpoint(method, path, operation.get("description", ""), "security" in operation, takes, gives)


def _message(name: str, message: Json) -> Entry:
    media, content = next(iter(message.get("content", {"": {}}).items()))
    return _entry(name, content["schema"] if media == "application/json" else {"type": media}, message)


def _entry(name: str, schema: Json, described: Json) -> Entry:
    return Entry(name, _type(schema), described.get("description", ""))


def _type(schema: Json) -> list[Piece]:
    if "$ref" in schema:
        return [Piece(schema["$ref"].rpartition("/")[2], True)]
    if "anyOf" in schema:
        return [piece for choice in schema["anyOf"] for piece in (Piece(" | "), *_type(choice))][1:]
    if "enum" in schema or "const" in schema:
        return [Piece(" | ".join(f'"{value}"' for value in schema.get("enum") or [schema["const"]]))]
    for key, opening, closing in (("items", "[", "]"), ("additionalProperties", "{name: ", "}")):
        if isinstance(schema.get(key), dict):
            return [Piece(opening), *_type(schema[key]), Piece(closing)]
    bounds = ", ".join(f"{sign} {schema[key]:g}" for key, sign in _BOUNDS.items() if key in schema)
    return [Piece(f"{schema.get('format') or schema.get('type', 'any')} {bounds}".strip())]
