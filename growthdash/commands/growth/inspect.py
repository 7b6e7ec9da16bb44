"""`growthdash inspect`: how a file is read."""

from growthdash.analyses.dataset import Dataset, load, load_table
from growthdash.analyses.growth.scatter import scatter
from growthdash.commands._command import Command, Findings
from growthdash.commands._warnings import (
    dataset_warnings,
)
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.tables.fish import Fish


def _run(dataset: Dataset) -> Findings:
    """Show how a table is read: its columns, its usable fish and the rows left out.

    Nothing is fitted. In the unit of the lengths, and as they are recorded,

        mean length = Σ count · length / Σ count.

    Every analysis of lengths at age reads a table in this way.

    >>> gd.inspect("simulated_sample").to_dict()["fish"]
    300
    """
    table, fish = load_table(dataset), load(dataset)
    ranges = {"age": fish.age, "length": fish.length, "year": fish.year}
    spans = {role: (v.min(), v.max()) for role, v in ranges.items() if v is not None}
    mean_length = float(fish.recorded_length @ fish.count) / fish.total
    unit = fish.unit or "(unit not stated)"

    lines = [f"{dataset.name}: {fish.total:,.10g} usable fish", "", "Columns"]
    for role, header in fish.columns.items():
        span = " ({:g} to {:g})".format(*spans[role]) if role in spans else ""
        lines.append(f"  {role:<7} {header}{span}")
    if fish.groups:
        lines.append(f"  {'groups':<7} {', '.join(fish.groups)}")
    lines += ["", f"Mean recorded length: {mean_length:.2f} {unit}"]
    if len(table.sheets) > 1:
        lines.append(f"Read “{table.sheet}” of: {', '.join(table.sheets)}")
    lines += [*fish.notes, "", f"Rows left out: {sum(fish.left_out.values()):,}"]
    lines += [f"  {rows:>9,}  {reason}" for reason, rows in fish.left_out.items()]
    values = {
        "fish": int(fish.total) if fish.total.is_integer() else fish.total,
        "columns": fish.columns,
        "left_out": fish.left_out,
        "groups": list(fish.groups),
        "ranges": spans,
        "unit": fish.unit,
        "mean_recorded_length": mean_length,
        "sheet": table.sheet,
        "sheets": table.sheets,
        "notes": fish.notes,
    }
    return Findings(
        "\n".join(lines),
        values,
        dataset_warnings(fish),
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


def _figure(fish: Fish) -> theme.Figure:
    points = scatter(fish.age, fish.length, fish.count)
    dots = marks.dots(points, points.length, "Fish", theme.BLUE)
    return theme.figure([dots], marks.AGE, f"Length ({fish.unit or 'unit of the file'})")


_COMMAND = Command(Dataset(), _run)
