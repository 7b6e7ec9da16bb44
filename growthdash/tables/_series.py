"""Of fish that have several rows, use one row each or the whole series with the right years."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables._evidence import rough_numbers
from growthdash.tables._repeats import Repeats, is_constant
from growthdash.tables._report import Report, name_rows
from growthdash.tables._vocabulary import rank
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table

_ONE = ("one-per-fish", "Use one row a fish")
_SERIES = ("series", "Use the whole series")
_SEPARATE = ("fish", "Each row is a different fish")
# Fewer repeated rows than this share are slips, and no layout.
_FEW = 0.2


@dataclass(frozen=True)
class Use:
    """The `columns` of age and length to read, and whether all of a fish's rows are used."""

    repeats: Repeats
    columns: dict[str, str]
    series: bool

    @property
    def unused(self) -> tuple[str, ...]:
        """The columns that the layout explains, and that are no rivals of those in use."""
        known = (*self.repeats.capture.values(), *self.repeats.series.values(), self.repeats.id)
        return tuple(header for header in known if header and header not in self.columns.values())


def choose_use(
    table: Table,
    repeats: Repeats | None,
    likeliest: dict[str, str],
    choices: Choices,
    report: Report,
) -> Use | None:
    """Follow the user's choice, or else the likeliest columns. None if each row is a fish."""
    if repeats is None or not (len(repeats.series) == 2 or "length" in repeats.capture):
        if choices.rows in ("one-per-fish", "series"):
            raise InputError(
                "No fish was found on several rows. Choose the column that identifies the fish."
            )
        return None
    capture, series = repeats.capture, repeats.series
    again = np.flatnonzero(pd.Series(repeats.fish).duplicated())
    if len(series) < 2 and len(again) < _FEW * len(repeats.fish) and choices.rows is None:
        report.ask(
            "rows",
            f"“{repeats.id}” and the length repeat those of an earlier fish in "
            f"{name_rows(report.row_numbers[again])}. Each row is counted as a fish.",
            (_ONE, _SEPARATE),
        )
        return None
    if repeats.id is None and not capture and choices.rows is None:
        report.ask(
            "rows",
            f"The ages start again {repeats.fish.max():,} times and the lengths rise in between, "
            "as back-calculated lengths do, but no column names the fish. Each row is counted as "
            "a fish. If a fish has several rows, the errors are too small.",
            (_SERIES, _ONE, _SEPARATE),
        )
        return None
    chosen = {
        role: likeliest[role] for role in ("age", "length") if getattr(choices, f"{role}_column")
    }
    if choices.rows:
        wanted = choices.rows == "series"
    else:
        leading = likeliest["age" if list(chosen) == ["age"] else "length"]
        as_likely = "length" in capture and rank(capture["length"], "length") == rank(
            leading, "length"
        )
        wanted = not is_constant(table, leading, repeats.fish) and bool(chosen or not as_likely)
    if (wanted and len(series) == 2) or "length" not in capture:
        columns = series | chosen
    else:
        columns = series | capture | chosen
    columns.setdefault("age", likeliest["age"])
    grows = not any(is_constant(table, header, repeats.fish) for header in columns.values())
    if choices.rows == "series" and not grows:
        raise InputError(
            f"“{columns['age']}” and “{columns['length']}” do not both change from row to row of a "
            "fish, so they are no series. Choose the columns with the length at each age."
        )
    return Use(repeats, columns, wanted and grows)


def keep_one_row(table: Table, use: Use, columns: dict[str, str], report: Report) -> None:
    """Leave out all but one row of each fish: the last of a series, or else the first."""
    fish = use.repeats.fish
    ages, lengths = (rough_numbers(table, columns[role]) for role in ("age", "length"))
    usable = report.kept & (ages >= 0) & (lengths > 0)
    # Two readings of one fish's age often agree, and its rings never do.
    rings = pd.DataFrame({"fish": fish, "age": ages})[usable].duplicated().mean() < 0.05
    last = ages * rings
    # A year beside each ring is that of capture only on the last.
    if not rings and "year" in columns and (ring := use.repeats.series.get("age")):
        last = rough_numbers(table, ring)
    order = np.lexsort((-last, ~usable, ~report.kept, fish))
    again = np.ones(len(fish), dtype=bool)
    again[order[np.r_[True, np.diff(fish[order]) > 0]]] = False
    report.leave_out(again, "another row of the same fish")


def tell_use(use: Use, fish: int, records: int, choices: Choices, report: Report) -> None:
    """Say which rows are used, and offer the other way."""
    age, length = use.columns["age"], use.columns["length"]
    series = use.repeats.series
    if use.series:
        kind = "back-calculated lengths" if use.repeats.capture else "lengths"
        text = (
            f"Each fish has several rows. The whole series is used: {records:,} {kind} of {fish:,} "
            f"fish, from “{age}” and “{length}”. The lengths of one fish are not independent."
        )
        options = [_SERIES, _ONE, _SEPARATE]
    else:
        which = "last row" if length in series.values() else "row"
        text = (
            f"Each fish has several rows. One {which} is used for each of the {fish:,} fish, with "
            f"“{age}” and “{length}”."
        ).replace("One last", "The last")
        if len(series) == 2 and length not in series.values():
            text += f" Its earlier lengths are in “{series['age']}” and “{series['length']}”."
        options = [_ONE, *[_SERIES] * (len(series) == 2), _SEPARATE]
    if choices.rows is None:
        report.ask("rows", text, options)
    else:
        report.notes.append(text)


def years_at_age(
    table: Table, use: Use, header: str, year: np.ndarray, choices: Choices, report: Report
) -> np.ndarray | None:
    """The year in which each length was reached; None if that takes an unconfirmed guess."""
    fish = use.repeats.fish
    if not is_constant(table, header, fish):
        return year
    ages = np.floor(rough_numbers(table, use.columns["age"]))
    measured = np.where(rough_numbers(table, use.columns["length"]) > 0, ages, np.nan)
    last = pd.Series(measured).groupby(fish).transform("max").to_numpy()
    source = "the last age of each fish"
    if whole := use.repeats.capture.get("age"):
        caught = np.floor(rough_numbers(table, whole))
        last, source = np.where(caught >= 0, caught, last), f"“{whole}”"
    elif choices.year_column is None and choices.years is None:
        report.ask(
            "year_column",
            f"“{header}” is the same in all of a fish's rows, and no column gives its age then, so "
            "no year is used. If it is the year in which the fish had its last age, the others "
            "can be counted back.",
            ((header, "Count the years back"), ("", "Use no year")),
        )
        return None
    report.notes.append(
        "Each length is dated to the year in which the fish had that age, counted back from "
        f"“{header}” and {source}."
    )
    return year - np.nan_to_num(last - ages)
