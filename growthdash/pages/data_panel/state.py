"""What each thing a user does makes of the dataset. Data that fail never replace data that work."""

import contextlib
import math
from dataclasses import dataclass, field
from typing import Any

from growthdash.analyses import dataset as datasets
from growthdash.analyses.biology._request import EXAMPLE
from growthdash.analyses.biology._specimens import load_any
from growthdash.analyses.dataset import COLUMN_KEYS, QUERY_KEYS, Dataset
from growthdash.errors import InputError
from growthdash.pages.data_panel import _menus
from growthdash.pages.page import Query
from growthdash.runtime import uploads
from growthdash.tables._options import NO_COLUMN, condition_text, span_text
from growthdash.tables.choices import AmbiguityError, Question
from growthdash.tables.cpue import WEIGHTINGS
from growthdash.tables.fish import Fish

# Controls that are named after the URL key they set, and say how the draft is to be read.
READING_CONTROLS = _menus.KEYS
SPAN_CONTROLS = {"ages": ("age_from", "age_to"), "years": ("year_from", "year_to")}
SPAN_ENDS = (*SPAN_CONTROLS["ages"], *SPAN_CONTROLS["years"])
CONTROLS = (
    *("source", "filter_column", "filter_values", "weighting", "class_width"),
    *READING_CONTROLS,
    *SPAN_ENDS,
)


@dataclass
class Panel:
    """`current` is the dataset in use, and always loads.

    `draft` differs from it while a readable table waits for its columns or for an answer; `error`
    and `question` then say why. `recent` has the last settings of each source used in this tab.

    Only Delete removes an upload that has been in use, since others may have its address. A file
    that is refused or given up before that has none and nobody could delete it, so it is not
    kept: `unused` is the one that has just been sent.

    A `partial` panel is that of the biology page, which also takes files without ages or lengths.
    """

    current: Dataset = field(default_factory=Dataset)
    draft: Dataset = field(default_factory=Dataset)
    recent: dict[str, Query] = field(default_factory=dict)
    filter_column: str | None = None
    error: str | None = None
    question: Question | None = None
    unused: str | None = None
    partial: bool = False

    def load(self, dataset: Dataset) -> Fish:
        """The fish as this panel's page reads them."""
        return load_any(dataset) if self.partial else datasets.load_records(dataset)

    @property
    def _example(self) -> Query:
        return {"data": [EXAMPLE if self.partial else Dataset().source]}

    def open(self, query: Query) -> None:
        """Use a URL's dataset, or else as much of it as works."""
        query = {key: values for key, values in query.items() if key in QUERY_KEYS}
        fewer = [query | {key: []} for key in query if key != "data"]
        without_cpue = query | {"cpue": [], "weighting": []}
        first_error, waiting = None, None
        for attempt in (
            query,
            *fewer,
            without_cpue,
            {"data": query.get("data", [])},
            self._example,
        ):
            if self._attempt(attempt):
                break
            first_error = first_error or self.error
            if self.question and not waiting:
                waiting = self.draft, self.error, self.question
        self.error, self.question = first_error, None
        if waiting and waiting[0].source != self.current.source:
            self.draft, self.error, self.question = waiting

    def edit(self, changed: set[str], values: dict[str, Any]) -> None:
        """Follow the `changed` controls; `values` has the value of every control."""
        if "source" in changed and values["source"]:
            self.open(self.recent.get(values["source"], {"data": [values["source"]]}))
            return
        if "filter_column" in changed:
            self.filter_column = values["filter_column"]
        selection: Query = {}
        for key, ends in SPAN_CONTROLS.items():
            if not changed.isdisjoint(ends):
                selection[key] = _span(*(values[end] for end in ends))
        if "filter_values" in changed and "filter_column" not in changed and self.filter_column:
            selection["where"] = self._where(self.filter_column, values["filter_values"] or [])
        if "weighting" in changed:
            chosen = _listed(values["weighting"])
            selection |= {"weighting": [] if chosen == [NO_COLUMN] else chosen, "class_width": []}
        elif "class_width" in changed:
            selection["class_width"] = _listed(str(values["class_width"] or ""))
        if selection:
            self._attempt(self.current.to_query() | selection)
        if reading := {key: _listed(values[key]) for key in changed if key in READING_CONTROLS}:
            self._read_as(reading)

    def act(self, action: dict[str, Any]) -> None:
        """Follow a button or a finished upload, as `assets/upload.js` reports it."""
        query, value = self.current.to_query(), action.get("value", "")
        match action["kind"]:
            case "failure":
                self._attempt(query)
                self.error = value
            case "data":
                self._attempt(query)  # a table that was waiting gives way
                self.unused = value
                self._attempt({"data": [value]}, as_draft=True)
            case "cpue":
                self._attempt(query | {"cpue": [value]} | self._weighting(by_cpue=True), ask=False)
                if self.current.cpue != value:
                    datasets.discard(value)
            case "remove-cpue":
                self._attempt(query | {"cpue": []} | self._weighting(by_cpue=False))
            case "answer":
                self._read_as({action["field"]: [value or NO_COLUMN]})
            case "filter":
                self._attempt(query | {"where": self._where(action["field"], _listed(value))})
            case "cancel":
                self._attempt(query)
            case "delete":
                deleted = self.current
                self.recent.pop(deleted.source, None)
                self.open(self.recent.get(self._example["data"][0], self._example))
                for source in {deleted.source, deleted.cpue} - {self.current.cpue}:
                    if source and uploads.is_upload_id(source):
                        datasets.discard(source)

    def _weighting(self, *, by_cpue: bool) -> Query:
        """The keys to clear when a CPUE file comes or goes."""
        suits = (self.current.weighting in WEIGHTINGS) == by_cpue
        return {} if suits else {"weighting": [], "class_width": []}

    def _read_as(self, reading: Query) -> None:
        query = self.draft.to_query()
        if not reading.keys().isdisjoint(("sheet", "encoding", "header_row")):
            query |= self._outdated(query, reading)
        if reading.get("rows") in (["fish"], ["means"]):
            query["id_column"] = []
        if reading.get("rows", ["means"]) != ["means"]:
            query["spread_column"] = []
        if "rows" not in reading and not reading.keys().isdisjoint(("id_column", "spread_column")):
            query["rows"] = []
        roles = [key for key in COLUMN_KEYS if key != "date_column"]  # a date also has the year
        taken = [reading[key] for key in roles if key in reading]
        for key in roles:
            if query.get(key) in taken and query[key] != [NO_COLUMN]:
                query[key] = []  # a column has one role
        if reading.get("year_column") == [NO_COLUMN]:
            query["years"] = []
        if reading.get("group_column") == []:
            reading["group_column"] = [NO_COLUMN]
        self._attempt(query | reading, as_draft=True)

    def _outdated(self, query: Query, reading: Query) -> Query:
        """The keys to clear when the same file is read as another table."""
        by_header = (*COLUMN_KEYS, "group_column", "where", "years", "rows")
        if "sheet" in reading:
            of_sheet = (key for key in READING_CONTROLS if key not in ("convert_to", "encoding"))
            return {key: [] for key in (*by_header, *of_sheet, "ages")}
        with contextlib.suppress(InputError):
            table = datasets.load_table(Dataset.from_query(query | reading))
            if table.cells.equals(datasets.load_table(self.draft).cells):
                return {}  # a guess was only confirmed
        return {key: [] for key in by_header}

    def _where(self, header: str, conditions: list[str]) -> list[str]:
        """The filters, with those on one column replaced by `conditions`."""
        table = datasets.load_table(self.current)
        others = (pair for pair in self.current.choices.where if table.find(pair[0]) != header)
        return [condition_text(*pair) for pair in others] + conditions

    def _attempt(self, query: Query, *, as_draft: bool = False, ask: bool = True) -> bool:
        """Use the query's dataset if it loads. If only its table does, it may become the draft."""
        self.error = self.question = None
        readable = None
        try:
            candidate = Dataset.from_query(query)
            datasets.load_table(candidate)
            readable = candidate
            self.load(candidate)
        except InputError as error:
            self.error = str(error)
            if readable and ask and isinstance(error, AmbiguityError):
                self.question = error.question
            if readable and (as_draft or self.question):
                self.draft = readable
            elif not as_draft:
                self.draft = self.current
        else:
            if candidate.source != self.current.source:
                self.filter_column = None
            self.current = self.draft = candidate
            self.recent[candidate.source] = candidate.to_query()
        if self.unused in self.recent:
            self.unused = None
        elif self.unused and self.unused != self.draft.source:
            datasets.discard(self.unused)
            self.unused = None
        return self.error is None

    def source_names(self) -> dict[str, str]:
        """The examples, the teacher's data sets, and this tab's uploads that still exist."""
        names = datasets.EXAMPLES | ({} if self.partial else datasets._RECAPTURE_EXAMPLES)
        names |= {file.id: file.name for file in uploads.offered()}
        for source in filter(uploads.is_upload_id, self.recent):
            with contextlib.suppress(InputError):
                names[source] = datasets.source_name(source)
        return names


def _listed(value: str | list[str] | None) -> list[str]:
    return value if isinstance(value, list) else [value] if value else []


def _span(low: float | str | None, high: float | str | None) -> list[str]:
    """An empty number box gives "" or None."""
    text = span_text(*(math.inf if end in ("", None) else float(end) for end in (low, high)))
    return [] if text == "-" else [text]
