"""What each thing a user does makes of the request. Data that fail never replace a result."""

import contextlib
import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from growthdash.analyses import dataset as datasets
from growthdash.analyses._request import options
from growthdash.analyses.dataset import QUERY_KEYS, Dataset
from growthdash.analyses.stocks.biomass import read_catch
from growthdash.analyses.stocks.parallel import ahead, read_catch_ahead
from growthdash.analyses.stocks.request import EXAMPLE, EXAMPLE_CPUE, PAIR_KEYS, StocksRequest
from growthdash.analyses.stocks.species import species_key
from growthdash.analyses.stocks.steps import prepare_worker
from growthdash.analyses.stocks.survey import pair_columns, read_survey
from growthdash.errors import InputError
from growthdash.pages.page import Query
from growthdash.runtime import uploads
from growthdash.runtime.jobs import shared_jobs
from growthdash.tables._options import NO_COLUMN, condition_text
from growthdash.tables.choices import AmbiguityError, Question

FILTERS = ("quarter", "species", "area")
COLUMNS = (*PAIR_KEYS, "year_column", "age_column", "length_column", "count_column")
_ANSWERS = ("rows", "age_unit", "estimated_ages", "missing_codes", "hidden_rows", "spread_kind")
READING = ("sheet", "header_row", "encoding", *COLUMNS, "unit", "tenfold", *_ANSWERS)
PRESETS = {
    "example": "Six simulated species in six areas",
    "north": "Simulated species, northern areas only",
    "thesis": "These files: all stocks in quarter 1",
}

_KEYS = {*QUERY_KEYS, *options(StocksRequest)}


@dataclass
class Settings:
    """`working` is the request whose result is shown, and `draft` the one that the controls show.

    They differ while a readable table cannot be analysed; `error` and `question` then say why.
    """

    working: Query = field(default_factory=dict)
    draft: Query = field(default_factory=dict)
    error: str | None = None
    question: Question | None = None

    def open(self, query: Query) -> None:
        """Use a URL's request, or else as much of it as can be read."""
        query = {key: values for key, values in query.items() if key in _KEYS}
        refusal = None
        for attempt in (query, *(query | {key: []} for key in query if key != "data"), {}):
            try:
                request = StocksRequest.from_query(attempt)
                _read_fish(request.sample.dataset)
                if request.cpue:
                    read_catch(request.cpue)
            except InputError as error:
                refusal = refusal or f"{error} That part of the address is ignored."
            else:
                self._attempt(attempt)
                break
        self.error = " ".join(filter(None, (refusal, self.error))) or None

    def edit(self, changed: set[str], values: Mapping[str, Any]) -> None:
        """Follow the `changed` controls; `values` has the value of every control."""
        errors = []
        # Two files can arrive in one call, and one that is refused must not take the other along.
        for part in [changed - {"cpue"}, {"cpue"}] if "cpue" in changed else [changed]:
            try:
                self._attempt(self._edited(part, values))
            except InputError as error:
                errors.append(str(error))
        self.error = " ".join(filter(None, (*errors, self.error))) or None

    def _edited(self, changed: set[str], values: Mapping[str, Any]) -> Query:
        request = StocksRequest.from_query(self.draft)
        query = self.draft | {"data": [request.sample.dataset.source]}
        query["cpue"] = [request.cpue] if request.cpue else []
        constants = {"length_weight": query.get("length_weight", [])}
        preset = values["preset"] if "preset" in changed else None
        if "delete" in changed:
            files = (
                each.get(key, []) for each in (query, self.working) for key in ("data", "cpue")
            )
            for source in filter(uploads.is_upload_id, itertools.chain(*files)):
                datasets.discard(source)
            self.working = self.draft = constants
            return constants
        if "back" in changed:
            return self.working
        if preset in ("example", "north"):
            return {"where": [f"Area=N{n}" for n in "123"]} if preset == "north" else {}
        if preset == "thesis":
            quarter = pair_columns(request.sample).get("quarter")
            query |= {key: [] for key in ("length_weight", "ages", "years", "plus_group")}
            query |= {"weighting": [], "class_width": []}
            return query | {"where": [condition_text(quarter, "1")] if quarter else []}

        if "cpue" in changed:
            query["cpue"] = [_checked(values["cpue"]["id"], read_catch)]
        if "data" in changed:
            source = _checked(values["data"]["id"], lambda s: _read_fish(Dataset(source=s)))
            own_cpue = [cpue for cpue in query["cpue"] if cpue != EXAMPLE_CPUE]
            return {"data": [source], "cpue": own_cpue} | constants
        if "sheet" in changed:
            kept = {key: query[key] for key in ("data", "cpue")}
            return kept | constants | {"sheet": _listed(values["sheet"])}
        if not changed.isdisjoint(("header_row", "encoding")):
            query |= {key: [] for key in (*COLUMNS, "where")}  # they went by the old headers
        if not changed.isdisjoint(FILTERS):
            # The quarter too, or it would follow wherever the new choice has most fish.
            for kind in (kind for kind in FILTERS if kind in changed | {"quarter"}):
                query["where"] = _where(query, kind, _listed(values[kind]))
        for key in changed.intersection(READING):
            if key in PAIR_KEYS:
                with contextlib.suppress(InputError):
                    query["where"] = _where(query, key.removesuffix("_column"), [])
            query[key] = _listed(values[key])
        if "weighting" in changed:
            query |= {"weighting": _listed(values["weighting"]), "class_width": []}
        if "answer" in changed and values["answer"]:
            key, _, answer = values["answer"].partition("=")
            query[key] = [answer or NO_COLUMN]
        if "set" in changed:
            query["length_weight"] = _with_constants(request, constants["length_weight"], values)
        if "reset" in changed:
            query["length_weight"] = []
        return query

    def _attempt(self, query: Query) -> None:
        """Use the request if it can be analysed. If only its table is readable, it is the draft."""
        self.error = self.question = None
        try:
            request = StocksRequest.from_query(query)
            datasets.load_table(request.sample.dataset)
            self.draft = request.to_query()
            self.question = next(iter(read_survey(request.sample).questions), None)
            self.working = self.draft
        except AmbiguityError as error:
            self.error, self.question = str(error), error.question
        except InputError as error:
            self.error = str(error)


def is_example(request: StocksRequest) -> bool:
    """The example is small enough to be analysed without a job."""
    return request.sample.dataset.source == EXAMPLE


def read_ahead(query: Query) -> None:
    """Read both files of an address side by side, while the browser builds the page."""
    try:
        request = StocksRequest.from_query(query)
    except InputError:
        return  # `Settings.open` tells of it

    def fish() -> None:
        _read_fish(request.sample.dataset)
        read_survey(request.sample)

    if not is_example(request):
        ahead(fish)
        read_catch_ahead(request)


def _read_fish(dataset: Dataset) -> None:
    """Read the table. The workers that will fit a user's file start meanwhile."""
    if dataset.source != EXAMPLE:
        datasets.source_name(dataset.source)  # raises if the upload is gone
        shared_jobs().warm(prepare_worker)
    datasets.load_table(dataset)


def _checked(source: str, read: Callable[[str], object]) -> str:
    """An upload that can be read. Any other is deleted."""
    Dataset.from_query({"data": [source]})  # refuses a path
    try:
        read(source)
    except InputError:
        datasets.discard(source)
        raise
    return source


def _listed(value: str | list[str] | None) -> list[str]:
    return value if isinstance(value, list) else [value] if value else []


def _where(query: Query, kind: str, chosen: list[str]) -> list[str]:
    """The filters, with those on one of `FILTERS` replaced."""
    sample = StocksRequest.from_query(query).sample
    table, header = datasets.load_table(sample.dataset), pair_columns(sample).get(kind)
    pairs = [pair for pair in sample.dataset.choices.where if table.find(pair[0]) != header]
    pairs += [(header, value) for value in chosen if header]
    return [condition_text(*pair) for pair in pairs]


def _with_constants(request: StocksRequest, texts: list[str], form: Mapping[str, Any]) -> list[str]:
    name = (form["name"] or "").strip()
    if not name or any(form[key] in ("", None) for key in "ab"):
        raise InputError("Length-weight constants need a species and numbers for both a and b.")
    others = [
        text
        for text, (other, _) in zip(texts, request.length_weight, strict=True)
        if species_key(other) != species_key(name)
    ]
    return [*others, f"{name}={form['a']},{form['b']}"]
