"""Requests and results as JSON plus raw arrays. Unlike pickle, reading runs no foreign code."""

import dataclasses
import enum
import functools
import importlib
import json
import os
import zlib
from typing import Any

import numpy as np

_PLAIN = {float, int, str, bool, type(None)}


def encode(value: Any) -> bytes:
    """Serialise numbers, text, containers, arrays, and growthdash's dataclasses and enums."""
    body = bytearray()

    def describe(item: Any) -> Any:
        if type(item) in _PLAIN:
            return item
        kind = f"{type(item).__module__}:{type(item).__name__}"
        if isinstance(item, enum.Enum):
            return {"enum": [kind, item.value]}
        if isinstance(item, np.ndarray) and not item.dtype.hasobject:
            start = len(body)
            body.extend(item.tobytes())
            return {"array": [item.dtype.str, item.shape, start, len(body)]}
        if dataclasses.is_dataclass(item):
            fields = {name: describe(getattr(item, name)) for name in _field_names(item.__class__)}
            return {"dataclass": [kind, fields]}
        if isinstance(item, dict):
            return {"dict": [[describe(key), describe(entry)] for key, entry in item.items()]}
        if isinstance(item, tuple):
            return {"tuple": [describe(entry) for entry in item]}
        if isinstance(item, list):
            return [describe(entry) for entry in item]
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        return item.item() if isinstance(item, np.generic) else item

    payload = json.dumps(describe(value)).encode() + b"\n" + body
    return zlib.crc32(payload).to_bytes(4) + payload


def decode(blob: bytes) -> Any:
    """The inverse of `encode`. Raises `ValueError` on damaged bytes."""
    payload = blob[4:]
    if zlib.crc32(payload).to_bytes(4) != blob[:4]:
        raise ValueError("The stored result is damaged.")
    head, body = payload.split(b"\n", 1)

    def build(item: Any) -> Any:
        if type(item) in _PLAIN:
            return item
        match item:
            case {"array": [dtype, shape, start, stop]}:
                return np.frombuffer(bytearray(body[start:stop]), dtype).reshape(shape)
            case {"dataclass": [kind, fields]}:
                return _own_class(kind)(**{name: build(entry) for name, entry in fields.items()})
            case {"enum": [kind, value]}:
                return _own_class(kind)(value)
            case {"dict": pairs}:
                return {build(key): build(entry) for key, entry in pairs}
            case {"tuple": entries}:
                return tuple(build(entry) for entry in entries)
            case list():
                return [build(entry) for entry in item]
        return item

    return build(json.loads(head))


@functools.cache
def _field_names(kind: type) -> list[str]:
    return [field.name for field in dataclasses.fields(kind) if field.init]


def _own_class(kind: str) -> Any:
    module, name = kind.split(":")
    if module.startswith("growthdash."):
        found = getattr(importlib.import_module(module), name, None)
        if dataclasses.is_dataclass(found) or isinstance(found, enum.EnumType):
            return found
    raise ValueError(f"{kind} is not one of growthdash's result types.")
