"""A command: a request made from flags or keywords, and what is found for it."""

import dataclasses
import functools
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, Generic, TypeVar

from growthdash.analyses._request import FILE, Query, Request, options, texts
from growthdash.analyses._source import Source
from growthdash.commands.report import Report
from growthdash.core._options import Option, Switch
from growthdash.runtime import kernels

_R = TypeVar("_R", bound=Request)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Findings(Report):
    """A report with what a notebook shows. Tables and figures are made only when asked for.

    A table is anything that `pandas.DataFrame` takes. The first table is a short one, and the
    first figure the main one.
    """

    summary: str
    tables: Mapping[str, Callable[[], Any]]
    figures: Mapping[str, Callable[[], dict[str, Any]]]


def quantities(*rows: tuple[str, Any, str]) -> Callable[[], Any]:
    """The table for rows of a quantity, its value and its unit."""
    return lambda: [dict(zip(("Quantity", "Value", "Unit"), row, strict=True)) for row in rows]


@dataclasses.dataclass(frozen=True)
class Command(Generic[_R]):
    """`run` takes the request, and as keywords those `extras` that are given.

    Its docstring is that of the command's function in Python. `opening` holds the defaults.
    `extras` are options that choose what is printed or written. A `preset` is an option whose
    value is a request to start from in place of `opening`. `check` sees which keys were given,
    and returns warnings or raises `InputError`. Unless `needs_file` is off, a request with a
    file must be given one.
    """

    opening: _R
    run: Callable[..., Findings]
    extras: Sequence[Option] = ()
    preset: Option | None = None
    check: Callable[[_R, Collection[str]], list[str]] = lambda _request, _given: []
    needs_file: bool = True

    @functools.cached_property
    def options(self) -> dict[str, Option]:
        """Every option, by key."""
        first = {self.preset.key: self.preset} if self.preset else {}
        return first | dict(options(self.opening)) | first | {e.key: e for e in self.extras}

    def describe(self, key: str) -> str:
        """What an option means, what it may be and what it is if left out."""
        option = self.options[key]
        default = texts(self.opening).get(key, [])
        shown = any(default) and key != FILE and not isinstance(option, Switch)
        facts = [option.allowed, f"default {default[0]}" * shown if default else ""]
        facts.append("may be given several times" * option.repeatable)
        listed = "; ".join(filter(None, facts))
        head = option.label + (f" ({listed})" if listed else "")
        return f"{head[0].upper()}{head[1:]}. {option.meaning}".strip()

    def request(self, query: Query) -> _R:
        """The request for the texts that a user at this computer gave."""
        query = dict(query)
        for key, option in self.options.items():
            if isinstance(option, Source) and key in query:
                query[key] = [option.located(query[key][-1])]
        opening = self.opening
        if self.preset and self.preset.key in query:
            opening = self.preset.parse(query.pop(self.preset.key))
        return opening.updated(query, paths=True)

    def findings(self, query: Query) -> Findings:
        """Run the command."""
        request = self.request(query)
        cautions = self.check(request, query.keys())
        extras = {e.key: e.parse(query[e.key]) for e in self.extras if e.key in query}
        found = kernels.mending(lambda: self.run(request, **extras))
        return dataclasses.replace(found, warnings=[*cautions, *found.warnings])
