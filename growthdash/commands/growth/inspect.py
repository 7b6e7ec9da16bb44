"""`growthdash inspect`: how a file is read."""

import numpy as np

from growthdash.analyses.dataset import Dataset, load_records, load_table
from growthdash.analyses.growth._age_units import age_label
from growthdash.analyses.growth._sampling import length_bias, points
from growthdash.commands._command import Command, Findings
from growthdash.commands._warnings import dataset_warnings
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.tables._description import counted, unit_sign
from growthdash.tables._tags import Tags
from growthdash.tables._units import YEARS
from growthdash.tables.fish import Fish


def _run(dataset: Dataset) -> Findings:
    """Show how a table is read: its columns, its usable fish and the rows left out.

    Nothing is fitted. In the unit of the lengths, and as they are recorded,

        mean length = Σ count · length / Σ count.

    Every analysis of lengths at age reads a table in this way.

    >>> gd.inspect("simulated_sample").to_dict()["fish"]
    300
    """
    table, fish = load_table(dataset), load_records(dataset)
    ranges = {"age": fish.age, "length": fish.length, "year": fish.year}
    if isinstance(fish, Tags):
        liberty = fish.age / YEARS[fish.age_unit]
        ranges = {"release_length": fish.released, "length": fish.length, "liberty": liberty}
    spans = {role: (v.min(), v.max()) for role, v in ranges.items() if v is not None}
    numbers = fish.count if fish.fish_in_means is None else np.asarray(fish.weight)
    mean_length = float(np.average(fish.recorded_length, weights=numbers))
    unit = unit_sign(fish.unit) if fish.unit else "(unit not stated)"
    usable = f"{fish.total:,.10g} usable fish" if fish.rows == "fish" else counted(fish)

    lines = [f"{dataset.name}: {usable}", f"Read as {fish.description}", "", "Columns"]
    for role, header in fish.columns.items():
        span = " ({:g} to {:g})".format(*spans[role]) if role in spans else ""
        lines.append(f"  {role:<7} {header}{span}")
    others = {"id": fish.id_column, "haul": fish.haul_column, "date": fish.date_column}
    lines += [f"  {role:<7} {header}" for role, header in others.items() if header]
    if fish.groups:
        lines.append(f"  {'groups':<7} {', '.join(fish.groups)}")
    lines += ["", f"Mean recorded length: {mean_length:.2f} {unit}"]
    if len(table.sheets) > 1:
        lines.append(f"Read “{table.sheet}” of: {', '.join(table.sheets)}")
    lines += [*fish.notes, "", f"Rows left out: {sum(fish.left_out.values()):,}"]
    lines += [f"  {rows:>9,}  {reason}" for reason, rows in fish.left_out.items()]
    values = {
        "fish": _whole(fish.animals),
        "lengths": _whole(fish.total),
        "description": fish.description,
        "rows": fish.rows,
        **{f"{role}_column": header for role, header in others.items()},
        "columns": fish.columns,
        "left_out": fish.left_out,
        "groups": list(fish.groups),
        "ranges": spans,
        "unit": fish.unit,
        "age_unit": fish.age_unit,
        "mean_recorded_length": mean_length,
        "sheet": table.sheet,
        "sheets": table.sheets,
        "header_row": table.header_row,
        "encoding": table.encoding,
        "notes": fish.notes,
    }
    bias = length_bias(table, fish)
    return Findings(
        "\n".join(lines),
        values,
        [*dataset_warnings(fish), *([bias.text] if bias else [])],
        summary=f"{lines[0]}.",
        tables={
            "columns": lambda: {"Role": [*fish.columns], "Column": [*fish.columns.values()]},
            "fish": lambda: (
                {k: v for k, v in ranges.items() if v is not None} | {"count": fish.count}
            ),
            "left out": lambda: {"Reason": [*fish.left_out], "Rows": [*fish.left_out.values()]},
        },
        figures={"length at age": lambda: _figure(fish)},
    )


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number


def _figure(fish: Fish) -> theme.Figure:
    shown = points(fish)
    dots = marks.dots(shown, shown.length, "Fish", theme.BLUE)
    unit = unit_sign(fish.unit or "unit of the file")
    across = "Time at liberty (years)" if isinstance(fish, Tags) else age_label(fish.age_unit)
    return theme.figure([dots], across, f"Length ({unit})")


_COMMAND = Command(Dataset(), _run)
