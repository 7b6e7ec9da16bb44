"""What a command has to say, as text or as JSON."""

import json
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Report:
    """A readable `text`, the same result as `values` for `--json`, and any warnings."""

    text: str
    values: dict[str, Any]
    warnings: Sequence[str] = ()

    def print(self, *, as_json: bool) -> None:
        """Write the result to standard output and the warnings to standard error."""
        for warning in self.warnings:
            print(f"warning: {warning}", file=sys.stderr)
        print(json.dumps(self._json_object(), indent=2) if as_json else self.text, flush=True)

    def _json_object(self) -> dict[str, Any]:
        return _strict(self.values | {"warnings": list(self.warnings)})


def _strict(value: Any) -> Any:
    """Plain Python values, with null for the NaN and infinity that JSON lacks."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str):
        return str(value)  # not one of our enums
    if isinstance(value, dict):
        return {str(key): _strict(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
