"""Leave the large arrays that a browser holds already out of its figures; see `assets/held.js`."""

import hashlib
from collections.abc import Collection
from typing import Any

from flask import has_request_context, request

_HEADER = "Growthdash-Held"
_SHORTEST_NAMED = 4000


def without_held(outputs: dict[str, Any]) -> dict[str, Any]:
    """Each large array gets a name, and loses its numbers if the request lists that name."""
    if not has_request_context() or _HEADER not in request.headers:
        return outputs
    held = request.headers[_HEADER].split(",")
    return {name: _output(shown, held) for name, shown in outputs.items()}


def _output(shown: Any, held: Collection[str]) -> Any:
    if not isinstance(shown, dict):
        return shown
    if "figure" in shown:
        return shown | {"figure": _output(shown["figure"], held)}
    if "layout" not in shown or "data" not in shown:
        return shown
    traces = [{key: _array(value, held) for key, value in each.items()} for each in shown["data"]]
    return shown | {"data": traces}


def _array(value: Any, held: Collection[str]) -> Any:
    if not isinstance(value, dict) or len(value.get("bdata", "")) < _SHORTEST_NAMED:
        return value
    name = hashlib.sha256(value["bdata"].encode()).hexdigest()[:16]
    return value | {"held": name} | ({"bdata": ""} if name in held else {})
