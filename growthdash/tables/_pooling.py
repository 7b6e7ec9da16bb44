"""The groups among a table's fish, and those that should not be pooled unknowingly."""

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables._candidates import unexplained
from growthdash.tables._report import Report, name_some
from growthdash.tables._species_column import unlike_groups
from growthdash.tables._vocabulary import key_columns, names_species
from growthdash.tables.choices import Choices, Selection
from growthdash.tables.columns import group_columns, strata
from growthdash.tables.species import species_name
from growthdash.tables.table import Table

_LONGEST_LABEL = 60


def warn_of_length_types(table: Table, position: np.ndarray, report: Report) -> None:
    if header := table.find("length type", "LenMeasType", "measurement type"):
        texts, codes = table.distinct(header)
        present = {texts[code].upper() for code in np.unique(codes[position])}
        kinds = sorted(text for text in present if not _values.is_missing(text))
        if len(kinds) > 1:
            report.warnings.append(
                f"Lengths measured in different ways are pooled ({name_some(kinds)}). "
                f"Select by “{header}” unless that is what you want."
            )


def _label(header: str, text: str) -> str:
    if _values.is_missing(text):
        return "unknown"
    return species_name(text) if names_species(header) else text


def pooled_selections(
    table: Table,
    columns: dict[str, str],
    position: np.ndarray,
    age: np.ndarray,
    length: np.ndarray,
    report: Report,
) -> tuple[Selection, ...]:
    """Warn of pooled species, surveys, quarters and areas, and of groups that grow unalike."""
    selections, known = [], strata(table)
    if "species" not in known:
        taken = {*columns.values(), *key_columns(table.headers)}
        free = unexplained(table, [h for h in table.headers[:60] if h not in taken])
        if header := unlike_groups(table, free, position, age, length):
            known["group"] = header
    for kind, header in known.items():
        texts, codes = table.distinct(header)
        present = {texts[code] for code in np.flatnonzero(np.bincount(codes[position]))}
        options = tuple((v, _label(header, v)) for v in table.values(header) if v in present)
        if len({label.casefold() for _, label in options}) > 1:
            selections.append(Selection(header, kind, options))
            plural = kind if kind == "species" else f"{kind}s"
            plural += " of very different length at age" * (kind == "group")
            report.warnings.append(
                f"{len(options)} {plural} are pooled ({name_some((o[1] for o in options), 4)}). "
                f"Select by “{header}” unless that is what you want."
            )
    return tuple(selections)


def group_labels(
    table: Table, position: np.ndarray, columns: dict[str, str], choices: Choices
) -> dict[str, np.ndarray]:
    names = choices.group_columns
    groups = {}
    for header in map(table.header, group_columns(table, columns) if names is None else names):
        texts, codes = table.distinct(header)
        used, present = pd.factorize(codes[position])
        # "F" and "f" are one group, as they are to a filter.
        spelling: dict[str, str] = {}
        labels = [_label(header, texts[code])[:_LONGEST_LABEL] for code in present]
        labels = [spelling.setdefault(label.casefold(), label) for label in labels]
        if names is not None or len(spelling) > 1:
            groups[header] = np.array(labels, dtype=str).take(used)
    return groups
