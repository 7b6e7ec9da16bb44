"""Each command as a Python function, with its options as keywords."""

import difflib
import inspect
import tempfile
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

from growthdash._result import Result
from growthdash.analyses._request import FILE, Query, values
from growthdash.analyses._source import Source
from growthdash.commands import _registry
from growthdash.commands._command import Command
from growthdash.errors import InputError

_FRAME = "data frame.csv"
_RETURNS = """Returns
-------
A result that shows itself as a sentence and a short table. It has `table()`, `plot()`,
`to_dict()` and `warnings`. Input that cannot be used raises `InputError`.
"""


def function(verb: str) -> Callable[..., Result]:
    """The function for one command, with its signature and docstring."""
    command, name = _registry.load(verb), verb.replace("-", "_")
    signature = _signature(command)

    def call(*data: Any, **keywords: Any) -> Result:
        for key in keywords.keys() - command.options.keys():
            near = difflib.get_close_matches(key, command.options, 1)
            hint = f"Did you mean {near[0]}?" if near else f"help(growthdash.{name}) lists them."
            raise TypeError(f"{name}() has no option called {key}. {hint}")
        given = signature.bind(*data, **keywords).arguments
        with tempfile.TemporaryDirectory(prefix="growthdash-") as folder:
            return Result(command.findings(_query(command, given, Path(folder))))

    call.__name__ = call.__qualname__ = name
    call.__module__ = "growthdash"
    call.__doc__ = _docstring(command)
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


def _signature(command: Command) -> inspect.Signature:
    kind, defaults = inspect.Parameter, values(command.opening)
    parameters = [
        kind(key, kind.KEYWORD_ONLY, default=_shown_default(option, defaults.get(key)))
        for key, option in command.options.items()
        if key != FILE
    ]
    if FILE in command.options:
        default = kind.empty if command.needs_file else None
        parameters.insert(0, kind(FILE, kind.POSITIONAL_OR_KEYWORD, default=default))
    return inspect.Signature(parameters, return_annotation=Result)


def _shown_default(option: Any, value: Any) -> Any:
    """A default as it would be typed."""
    if isinstance(option, Source) or not any(option.texts(value)):
        return None
    plain = isinstance(value, float) or (isinstance(value, bool) and not hasattr(option, "choices"))
    return value if plain else option.texts(value)[0]


def _docstring(command: Command) -> str:
    account, _, example = inspect.cleandoc(command.run.__doc__ or "").partition("\n>>> ")
    lines = ["Parameters", "----------"]
    for key, option in command.options.items():
        frames = " It may also be a pandas DataFrame." * isinstance(option, Source)
        lines += [key, textwrap.indent(textwrap.fill(command.describe(key) + frames, 92), "    ")]
    examples = f"Examples\n--------\n>>> import growthdash as gd\n>>> {example}\n"
    return "\n".join([account, *lines, "", _RETURNS, examples])


def _query(command: Command, given: dict[str, Any], folder: Path) -> Query:
    query: Query = {}
    for key, value in given.items():
        option = command.options[key]
        if isinstance(option, Source) and hasattr(value, "columns"):
            path = folder / (_FRAME if key == FILE else f"{key} {_FRAME}")
            reading = _save_frame(value, path)
            query, value = (reading if key == FILE else {}) | query, path
        elif isinstance(option, Source) and (
            value is not None or (command.needs_file and key == FILE)
        ):
            option.check(key, value)
        if own := option.given(value):
            query[key] = own
    return query


def _save_frame(frame: Any, path: Path) -> Query:
    """Write a frame for the one reader of tables, and return what that need not guess."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Give a pandas DataFrame, not a {type(frame).__module__} one.")
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis([" ".join(map(str, each)).strip() for each in frame.columns], axis=1)
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(level=named) if named else frame
    frame.to_csv(path, index=False, encoding="utf-8")
    known = {"encoding": ["utf-8"]}
    # pandas calls a column "Unnamed" when it has taken a title for the header.
    if not any(str(name).startswith("Unnamed: ") for name in frame.columns[1:]):
        known["header_row"] = ["1"]
    # Numbers are written with a point. Only where none has decimals may text have commas.
    if (frame.select_dtypes("floating") % 1 > 0).any(axis=None):
        known["decimal_mark"] = ["."]
    return known
