"""What the functions of `growthdash` return."""

import base64
import html
import textwrap
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from growthdash.commands._command import Findings
from growthdash.errors import InputError

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

_SHOWN_ROWS, _WIDEST_CELL = 12, 40
_SHOWN = {"index": False, "max_rows": _SHOWN_ROWS, "na_rep": "–", "float_format": "{:.4g}".format}


class Result:
    """The answer of one analysis. It shows itself as a sentence and a short table."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings

    @property
    def warnings(self) -> list[str]:
        """What to know before trusting the result, as sentences."""
        return list(self._findings.warnings)

    def table(self, name: str | None = None) -> "pd.DataFrame":
        """The main table, unrounded, or the one called `name`."""
        import pandas as pd

        return pd.DataFrame(_named(self._findings.tables, name, "table")).copy()

    def plot(self, name: str | None = None) -> "go.Figure":
        """The main figure as a Plotly figure, or the one called `name`."""
        import plotly.graph_objects as go

        return go.Figure(_with_arrays(_named(self._findings.figures, name, "plot")))

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`, as plain Python values."""
        return self._findings._json_object()

    def __repr__(self) -> str:
        sentence, *warnings = (textwrap.fill(text, 100) for text in self._sentences())
        table = self._short_table()
        shown = [table.to_string(**_SHOWN)] if len(table) else []
        return "\n\n".join([sentence, *shown, *warnings, textwrap.fill(self._more(), 100)])

    def _repr_html_(self) -> str:
        sentence, *warnings = map(html.escape, self._sentences())
        table = self._short_table()
        return "".join(
            [
                f"<p><b>{sentence}</b></p>",
                table.to_html(**_SHOWN) if len(table) else "",
                *(f"<p>{warning}</p>" for warning in warnings),
                f"<p><small>{html.escape(self._more())}</small></p>",
            ]
        )

    def _short_table(self) -> "pd.DataFrame":
        """The main table without its empty columns, or those of long explanations."""
        table = self.table().dropna(axis=1, how="all")
        widths = [table[name].astype(str).str.len().max() for name in table]
        return table.loc[:, [i == 0 or 0 < width <= _WIDEST_CELL for i, width in enumerate(widths)]]

    def _sentences(self) -> list[str]:
        return [self._findings.summary, *(f"Warning: {text}" for text in self.warnings)]

    def _more(self) -> str:
        tables, plots = (", ".join(own) for own in (self._findings.tables, self._findings.figures))
        return f"Tables: {tables}. Plots: {plots}."


def _named(makers: Mapping[str, Callable[[], Any]], name: str | None, kind: str) -> Any:
    if name is not None and name not in makers:
        raise InputError(
            f"There is no {kind} called “{name}”. This result has {', '.join(makers)}."
        )
    return makers[name or next(iter(makers))]()


def _with_arrays(part: Any) -> Any:
    """A figure whose packed numbers are arrays again, so that a user can work with them."""
    if isinstance(part, list):
        return [_with_arrays(entry) for entry in part]
    if not isinstance(part, dict):
        return part
    if "bdata" not in part:
        return {key: _with_arrays(entry) for key, entry in part.items()}
    array = np.frombuffer(base64.b64decode(part["bdata"]), f"<{part['dtype']}")
    shape = part.get("shape", "-1")
    return array.reshape([*map(int, shape.split(","))] if isinstance(shape, str) else shape)
