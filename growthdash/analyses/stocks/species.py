"""The species of Croll (2022, Table 3.1): their names and length-weight constants."""

import functools
import tomllib
from typing import Any

from growthdash.core.stocks.biomass import LengthWeight
from growthdash.runtime import settings
from growthdash.tables.cpue import stratum_label


def species_key(name: str) -> str:
    """The same text for a species' code, scientific name and common name."""
    label = stratum_label(name)
    keys = (key for key, entry in _published().items() if entry["name"].casefold() == label)
    return next(keys, label)


def short_name(name: str) -> str:
    """The common name of a species in the table; any other as it is."""
    return _published().get(species_key(name), {}).get("name", name)


def published_constants() -> dict[str, LengthWeight]:
    """Table 3.1, by common name."""
    entries = _published().values()
    return {entry["name"]: LengthWeight(a=entry["a"], b=entry["b"]) for entry in entries}


@functools.cache
def _published() -> dict[str, dict[str, Any]]:
    text = (settings.DATA / "length_weight.toml").read_text(encoding="utf-8")
    return {name.casefold(): entry for name, entry in tomllib.loads(text).items()}
