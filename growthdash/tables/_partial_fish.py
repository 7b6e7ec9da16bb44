"""Fish with only a length or only an age. That is enough for much, though not for growth."""

import re
from dataclasses import replace

import numpy as np

from growthdash.errors import InputError
from growthdash.tables._age_readings import reading_columns
from growthdash.tables._age_unit import stated_age_unit
from growthdash.tables._ages import Records, positive_numbers, read_records
from growthdash.tables._body_weight import body_weight_column
from growthdash.tables._candidates import Candidates, unexplained
from growthdash.tables._evidence import Evidence
from growthdash.tables._flags import leave_out_codes
from growthdash.tables._hauls import read_hauls
from growthdash.tables._lengths import UNIT_QUESTION, conversion, read_lengths, resolution
from growthdash.tables._maturity_stages import maturity_column
from growthdash.tables._other_kinds import tag_returns
from growthdash.tables._pooling import group_labels, pooled_selections
from growthdash.tables._report import Report, name_some
from growthdash.tables._roles import _question_count, _question_guess, likeliest_columns
from growthdash.tables._units import YEARS
from growthdash.tables._vocabulary import key_columns
from growthdash.tables._words import key
from growthdash.tables._years import read_years
from growthdash.tables.choices import AmbiguityError, Choices, Question
from growthdash.tables.columns import strata
from growthdash.tables.fish import Fish, _count_left_out, _filter, _new_report, _select_years
from growthdash.tables.table import Table

_CAUGHT = re.compile(
    r"(total)?(catch|catches|landings|caught|captures?|vangst|fang|fangst|abundance|cpue|ct)"
    r"(n|no|num|number|numbers|atage)?|(n|no|number|numbers)(caught|atage)|caa|canum"
)
_OLDEST_ANIMAL = 600  # years


def partial_fish(table: Table, choices: Choices) -> Fish | None:
    """The fish of a table that lacks either ages or lengths, which are then NaN.

    None if the table has both.
    """
    evidence = Evidence(table, strata(table).get("species"))
    columns, guesses = likeliest_columns(evidence, choices)
    for role in ("age", "length"):
        if role in columns and guesses.get(role) and not len(evidence.known(columns[role])):
            del columns[role]
    readers = None if choices.age_column == "" else reading_columns(table)
    is_key = bool(key_columns(table.headers)) and not readers
    if "length" in columns and ("age" in columns or is_key or readers):
        return None
    if tag_returns(table.headers):
        raise InputError(
            "These look like tag returns. They tell of growth only: fit them on the growth page, "
            "or with the command fit."
        )
    report = _new_report(table)
    if readers and not choices.age_column:
        columns["age"] = readers[0]
        guesses.pop("age", None)
    role = "length" if "length" in columns else "age"
    if role not in columns:
        role = "length" if body_weight_column(table) or maturity_column(table) else "age"
        text = (
            f"No column of ages or of lengths was found among: {name_some(table.headers, 30)}. "
            f"Choose the {role} column, or name it “{role}” in the file."
        )
        raise AmbiguityError(Question(f"{role}_column", text, tuple((h, h) for h in table.headers)))
    if role == "age" and "count" not in columns and choices.count_column is None and not readers:
        columns |= _numbers_caught(evidence, columns, report)
    elif "count" in guesses:
        _question_count(guesses["count"], False, report)
    if guesses.get(role, Candidates()).headers:
        _question_guess(role, guesses[role], report)
    fish = _read(table, choices, columns, report)
    if role == "age" and (usual := np.median(fish.age)) * YEARS[fish.age_unit] > _OLDEST_ANIMAL:
        text = (
            f"“{columns['age']}” holds numbers around {usual:,.0f}, which cannot be ages in "
            f"{fish.age_unit}. Choose the age column, or give the unit of age."
        )
        raise AmbiguityError(Question("age_column", text, tuple((h, h) for h in table.headers)))
    return fish


def measured_fish(table: Table, choices: Choices, aged: Fish) -> Fish:
    """The `aged` fish of a table, and with an age of NaN those that have only a length."""
    lacking = rows_without_age(aged, choices)
    if not lacking:
        return aged
    columns = {role: aged.columns[role] for role in aged.columns.keys() - {"age", "weight"}}
    choices = replace(choices, group_columns=choices.group_columns or tuple(aged.groups))
    report = _new_report(table)
    unused = [rows for why, rows in aged.left_out_row_numbers.items() if why not in lacking]
    report.leave_out(np.isin(report.row_numbers, np.concatenate([[], *unused])), "not used")
    everyone = _read(table, choices, columns, report, screened=True)
    # Lengths that were ten times off have been corrected among the aged fish.
    own = np.isin(everyone.row, aged.row)
    length, age = everyone.length.copy(), everyone.age.copy()
    length[own], age[own] = aged.length, aged.age
    return replace(everyone, length=length, age=age)


def rows_without_age(fish: Fish, choices: Choices) -> dict[str, np.ndarray]:
    """The rows left out, by reason, whose length is of use though their age is not known."""
    if fish.rows != "fish" or choices.ages or not {"age", "length"} <= fish.columns.keys():
        return {}
    unaged = np.zeros(0) if fish.unaged is None else fish.unaged.row
    return {
        reason: rows
        for reason, rows in fish.left_out_row_numbers.items()
        if reason == "plus group" or np.isin(rows, unaged).any()
    }


def _numbers_caught(evidence: Evidence, columns: dict[str, str], report: Report) -> dict[str, str]:
    """The column of a table of catch at age, by its header or as the only one that can be it."""
    table = evidence.table
    free = [h for h in table.headers if h not in columns.values() and len(evidence.known(h))]
    named = [header for header in free if _CAUGHT.fullmatch(key(header))]
    ages = evidence.known(columns["age"])
    once_each = len(np.unique(ages)) == len(ages)
    found = named or (unexplained(table, free) if once_each else [])
    if found and (len(found) > 1 or not named):
        options = (*((header, header) for header in found), ("", "Each row is one fish"))
        report.ask("count_column", f"“{found[0]}” is taken as the number of fish.", options)
    return {"count": found[0]} if found else {}


def _read(
    table: Table,
    choices: Choices,
    columns: dict[str, str],
    report: Report,
    *,
    screened: bool = False,
) -> Fish:
    """Read the ages or else the lengths. Rows that were `screened` are not checked for codes."""
    _filter(table, choices, report)
    year = read_years(table, columns.get("year"), choices, report)
    _select_years(year, columns, choices, report)
    weight = None
    if "weight" in columns:
        weight = positive_numbers(table, columns["weight"], "sampling weight", choices, report)
    ones = np.ones(len(report.kept))
    age_unit, unit, recorded, length = None, None, ones * np.nan, ones * np.nan
    if "age" in columns:
        age_unit, factor = stated_age_unit(table, columns["age"], choices.age_unit, report)
        records = read_records(table, columns, ones, factor, choices, report)
    else:
        if choices.ages:
            raise InputError("Ages cannot be selected, because there is no age column.")
        lengths = read_lengths(table, columns["length"], choices, report)
        if not screened:
            leave_out_codes(lengths.values, ones * np.nan, "length", choices, report)
        scale = conversion(lengths.unit, choices.convert_to, report)
        unit, recorded = choices.convert_to or lengths.unit, lengths.values * scale
        in_classes = lengths.widths is not None and choices.mid_class
        length = recorded + (np.asarray(lengths.widths) * scale / 2 if in_classes else 0)
        report.questions += [UNIT_QUESTION] * (unit is None)
        count = ones
        if "count" in columns:
            count = positive_numbers(table, columns["count"], "count", choices, report)
        kept = np.flatnonzero(report.kept)
        records = Records(kept, np.full(len(kept), np.nan), count[kept])
    position = records.position
    left_out = _count_left_out(table, position, report)
    alike = np.ones(len(position))
    selections = pooled_selections(table, columns, position, alike, alike, report)
    years = None if year is None else year[position].astype(np.int64)
    haul_column, haul = read_hauls(table, choices.haul_column, columns, position, years, report)
    return Fish(
        age=records.age,
        length=length[position],
        recorded_length=recorded[position],
        count=records.count,
        year=years,
        weight=None if weight is None else weight[position],
        row=report.row_numbers[position],
        groups=group_labels(table, position, columns, choices),
        columns=columns,
        unit=unit,
        class_width=resolution(recorded[position]) if "length" in columns else 0.0,
        left_out=left_out,
        left_out_row_numbers=report.left_out,
        warnings=(*table.warnings, *report.warnings),
        notes=(*table.notes, *report.notes),
        questions=(*table.questions, *report.questions),
        selections=selections,
        age_unit=age_unit or "years",
        haul=haul,
        haul_column=haul_column,
    )
