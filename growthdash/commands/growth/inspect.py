"""`growthdash inspect`: how a file is read."""

import argparse

from growthdash.analyses.dataset import load, load_table
from growthdash.commands.dataset_options import add_dataset_options, dataset_from, dataset_warnings
from growthdash.commands.report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_dataset_options(parser)


def run(arguments: argparse.Namespace) -> Report:
    dataset = dataset_from(arguments)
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
    return Report("\n".join(lines), values, dataset_warnings(fish))
