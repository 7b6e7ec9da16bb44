"""The fish of a file, with all that it says about each: body weight, maturity and readings."""

import contextlib
import dataclasses
from typing import Any

import numpy as np

from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.dataset import Dataset, load, load_partial, load_table
from growthdash.errors import InputError
from growthdash.tables._age_readings import read_ages, reading_columns
from growthdash.tables._body_weight import (
    are_totals,
    body_weight_column,
    likely_unit,
    read_body_weights,
)
from growthdash.tables._maturity_stages import Stages, maturity_column, read_maturity
from growthdash.tables._partial_fish import measured_fish, rows_without_age
from growthdash.tables._raising import RAISE_TO_SAMPLE, can_raise
from growthdash.tables.choices import MILLIMETRES, AmbiguityError
from growthdash.tables.fish import Fish, _records_at
from growthdash.tables.table import Table


@dataclasses.dataclass(frozen=True, kw_only=True)
class Specimens:
    """Several views of the fish. One is None if the file lacks what it takes.

    `fish` are as the file gives them, and `measured` are all that have a length. `aged` have an
    age, and sampling weights if they were picked by length and can be raised. `caught` are the
    same, raised wherever that is possible; in a group, `all_caught` are those of every group.
    `body_weight`, `mature` and `readings` have a value for each row of `table`, and `columns` has
    their headers. `problems` says, by role, why a column could not be read.
    """

    table: Table
    fish: Fish
    measured: Fish | None
    aged: Fish | None
    caught: Fish | None
    all_caught: Fish | None
    columns: dict[str, str]
    problems: dict[str, str]
    body_weight: np.ndarray | None = None
    weight_unit: str | None = None
    weight_notes: tuple[str, ...] = ()
    mature: np.ndarray | None = None
    stages: Stages | None = None
    readings: np.ndarray | None = None

    def places(self, fish: Fish) -> np.ndarray:
        """Where in the table each record is."""
        return self.table.cells.index.get_indexer(fish.row)

    def group(self, name: str) -> "Specimens":
        """The fish with this label in the one column of groups."""
        views: dict[str, Any] = {
            view: _records_at(fish, _has_label(fish, name))
            for view in ("fish", "measured", "aged", "caught")
            if (fish := getattr(self, view))
        }
        return dataclasses.replace(self, **views)


def load_any(dataset: Dataset) -> Fish:
    """As `load`, but the file may lack ages or lengths, and unaged fish count as used."""
    fish = _load(dataset)[1]
    lacking = rows_without_age(fish, dataset.choices)
    if not lacking:
        return fish
    rows = {why: own for why, own in fish.left_out_row_numbers.items() if why not in lacking}
    note = (
        f"Another {sum(map(len, lacking.values())):,} rows have a length but no exact age. They "
        "count wherever a length is enough."
    )
    return dataclasses.replace(
        fish,
        left_out={why: len(own) for why, own in rows.items()},
        left_out_row_numbers=rows,
        notes=(*fish.notes, note),
    )


def load_specimens(request: BiologyRequest) -> Specimens:
    """Read every column that the request names, or that its header gives away."""
    dataset, table = request.dataset, load_table(request.dataset)
    if request.compare:
        choices = dataclasses.replace(
            dataset.choices, group_columns=(table.header(request.compare),)
        )
        dataset = dataclasses.replace(dataset, choices=choices)
    dataset, fish = _load(dataset)
    columns = further_columns(request, table, fish)
    has_lengths = "length" in fish.columns
    aged = caught = None if np.isnan(fish.age[0]) else fish
    if aged and has_lengths:
        caught = _raised(dataset, table, fish)
        aged = caught if fish.picked_by_length else fish
    found = Specimens(
        table=table,
        fish=fish,
        measured=measured_fish(table, dataset.choices, fish) if has_lengths else None,
        aged=aged,
        caught=caught,
        all_caught=caught,
        columns=columns,
        problems={},
    )
    mark = dataset.choices.decimal_mark
    if (header := columns.get("body_weight")) and found.measured:
        weight, unit = read_body_weights(table, header, mark)
        found = _with_weights(found, found.measured, weight, request.body_weight_unit or unit)
    if header := columns.get("maturity"):
        count = table.numbers(fish.columns["count"], mark) if "count" in fish.columns else None
        try:
            mature, stages = read_maturity(table, header, count, request.mature_stages)
            found = dataclasses.replace(found, mature=mature, stages=stages)
        except InputError as reason:
            if request.mature_stages or request.maturity_column:
                raise
            found.problems["maturity"] = str(reason)
    elif request.mature_stages:
        raise InputError(
            "Mature stages were given, but no column of maturity was found. Choose it."
        )
    if "first_reader" in columns:
        both = [read_ages(table, columns[f"{n}_reader"], mark) for n in ("first", "second")]
        found = dataclasses.replace(found, readings=np.array(both))
    return found


def further_columns(request: BiologyRequest, table: Table, fish: Fish) -> dict[str, str]:
    """The headers of the body weight, the maturity and two readings, where the file has them."""
    roles = ("body_weight", "maturity", "first_reader", "second_reader")
    chosen = {role: getattr(request, f"{role}_column") for role in roles}
    columns = {role: table.header(name) for role, name in chosen.items() if name}
    taken = [header for role, header in fish.columns.items() if role != "age"]
    if len({*columns.values(), *taken}) < len(columns) + len(taken):
        raise InputError("One column was chosen for two roles. Give each role its own column.")
    # The rows of a series or of means are not single fish.
    guessing = fish.rows not in ("series", "means")
    for role, find in (("body_weight", body_weight_column), ("maturity", maturity_column)):
        if guessing and chosen[role] is None:
            columns |= {role: h} if (h := find(table, [*taken, *columns.values()])) else {}
    first, second = (columns.pop(role, None) for role in roles[2:])
    if "" in (chosen["first_reader"], chosen["second_reader"]):
        return columns
    pair = (first, second) if first and second else None
    if pair is None and (first or second or (guessing and "age" in fish.columns)):
        pair = reading_columns(table, [*taken, *columns.values()], one=first or second)
        if pair and second:
            pair = pair[1], pair[0]
    if pair is None and (one := first or second) and fish.columns.get("age", one) != one:
        pair = (one, fish.columns["age"]) if first else (fish.columns["age"], one)
    if pair is None and (first or second):
        raise InputError(f"No second reading goes with “{first or second}”. Choose both columns.")
    return columns | dict(zip(roles[2:], pair or (), strict=False))


def _has_label(fish: Fish, name: str) -> np.ndarray:
    """The views spell "F" and "f" each as it first meets them."""
    (labels,) = fish.groups.values()
    return np.isin(labels, [own for own in np.unique(labels) if own.casefold() == name.casefold()])


def _with_weights(found: Specimens, fish: Fish, weight: np.ndarray, unit: str | None) -> Specimens:
    places, notes = found.places(fish), []
    if are_totals(fish.length, weight[places], fish.count):
        weight[places] /= fish.count
        notes.append(
            f"“{found.columns['body_weight']}” rises with the number of fish in a row, so it is "
            "taken as their total weight and divided by that number."
        )
    if unit is None and fish.unit:
        unit = likely_unit(fish.length * MILLIMETRES[fish.unit], weight[places])
        notes += [f"The weights have no stated unit. They suit {unit}, which is assumed."] * bool(
            unit
        )
    return dataclasses.replace(found, body_weight=weight, weight_unit=unit, weight_notes=(*notes,))


def _load(dataset: Dataset) -> tuple[Dataset, Fish]:
    """The fish and their dataset. Without another column of ages, the first reading is the age."""
    if partial := load_partial(dataset):
        return dataset, partial
    try:
        return dataset, load(dataset)
    except InputError as error:
        about_age = not isinstance(error, AmbiguityError) or error.question.field == "age_column"
        open_choice = about_age and dataset.choices.age_column is None
        if not (readers := open_choice and reading_columns(load_table(dataset))):
            raise
    choices = dataclasses.replace(dataset.choices, age_column=readers[0])
    fish = load(dataset := dataclasses.replace(dataset, choices=choices))
    text = f"Of the two readings, “{readers[0]}” is used as the age. You can choose the age column."
    return dataset, dataclasses.replace(fish, warnings=(*fish.warnings, text))


def _raised(dataset: Dataset, table: Table, fish: Fish) -> Fish:
    """The fish raised to all that were measured, or as they are if the file does not allow it."""
    if fish.weight is None and fish.rows not in ("series", "means") and can_raise(table, fish):
        with contextlib.suppress(InputError):
            return load(dataclasses.replace(dataset, weighting=RAISE_TO_SAMPLE))
    return fish
