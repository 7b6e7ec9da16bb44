"""The published stocks, and the file in which users keep their own."""

import dataclasses
import functools
import json
import tomllib

from growthdash.core.fishing.stock import Stock
from growthdash.errors import InputError
from growthdash.runtime import settings

_FORMAT, _VERSION = "growthdash-stock", 1
MAX_FILE_BYTES = 100_000


@functools.cache
def published_stocks() -> dict[str, Stock]:
    """Plaice, flounder, dab and sole (Croll 2022, Table 6.2)."""
    text = (settings.DATA / "fishing_stocks.toml").read_text(encoding="utf-8")
    return {name: Stock(**values) for name, values in tomllib.loads(text).items()}


def differences(stock: Stock, base: str) -> dict[str, float]:
    """The values that set `stock` apart from the published stock `base`."""
    published = vars(published_stocks()[base])
    return {key: value for key, value in vars(stock).items() if value != published[key]}


def write_stock(name: str, stock: Stock) -> str:
    """The text of a stock file."""
    content = {"format": _FORMAT, "version": _VERSION, "name": name, "parameters": vars(stock)}
    return json.dumps(content, indent=2) + "\n"


def read_stock(raw: bytes) -> tuple[str, Stock]:
    """The name and stock in a file. A missing, unknown or repeated parameter is an error."""
    if len(raw) > MAX_FILE_BYTES:
        raise InputError("This file is too large to be a stock file.")
    try:
        content = json.loads(raw, object_pairs_hook=_without_repeats, parse_int=float)
    except (json.JSONDecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"This is not a stock file: it is not valid JSON ({error}).") from error
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise InputError(f'This is not a stock file: it lacks "format": "{_FORMAT}".')
    if content.get("version") != _VERSION:
        raise InputError(
            f"This growthdash reads stock files of version {_VERSION}, and this file is not one. "
            "If a newer growthdash saved it, update growthdash."
        )
    name, values = content.get("name"), content.get("parameters")
    if not isinstance(name, str) or not isinstance(values, dict):
        raise InputError('A stock file needs a "name" and a set of "parameters".')
    expected = {field.name for field in dataclasses.fields(Stock)}
    if unknown := values.keys() - expected:
        raise InputError(f"The stock file has unknown parameters: {', '.join(sorted(unknown))}.")
    if missing := expected - values.keys():
        raise InputError(f"The stock file lacks parameters: {', '.join(sorted(missing))}.")
    for key, value in values.items():
        if key != "larval_limit" and not isinstance(value, float):
            raise InputError(f"In the stock file, {key} must be a number, not {json.dumps(value)}.")
    return name, Stock(**values)


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    content: dict[str, object] = {}
    for key, value in pairs:
        if key in content:
            raise InputError(f"The stock file gives {key} twice.")
        content[key] = value
    return content
