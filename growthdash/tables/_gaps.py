"""Leave out the rows that a sheet hides or that have no usable number, and say why."""

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._report import Report, name_rows, name_some
from growthdash.tables.table import Table


def leave_out_unreadable(
    table: Table,
    header: str,
    values: np.ndarray,
    what: str,
    report: Report,
    *,
    needed: bool = False,
) -> None:
    """`values` are the column's numbers. An empty cell gets a warning if the value is `needed`."""
    texts, codes = table.distinct(header)
    report.leave_out(table.convert(header, _values.is_missing), f"no {what}", warn=needed)
    if _values.UNSAVED_FORMULA in texts:
        unsaved = (codes == texts.index(_values.UNSAVED_FORMULA)) & report.kept
        advice = "Open the file in a spreadsheet program, let it recalculate, and save it again."
        if unsaved.any() and np.isnan(values[report.kept]).all():
            raise InputError(f"The formulas in “{header}” have no saved values. {advice}")
        if unsaved.any():
            rows = name_rows(report.row_numbers[unsaved])
            report.warnings.append(
                f"Left out, as the formulas in “{header}” have no saved values: {rows}. {advice}"
            )
            report.leave_out(unsaved, f"{what} is a formula with no saved value")
    if errors := [code for code, text in enumerate(texts) if _values.is_cell_error(text)]:
        shown = name_some(texts[code] for code in errors)
        reason = f"{what} is an error cell ({shown})"
        report.leave_out(np.isin(codes, errors), reason, warn=True)
    report.leave_out(np.isnan(values), f"{what} is not a number", warn=True)
    report.leave_out(values < 0, f"negative {what}", warn=True)


def leave_out_hidden(table: Table, choice: str | None, report: Report) -> None:
    """Follow the `choice` to "keep" or "drop" the rows that a sheet hides, or ask for it."""
    if len(table.hidden_rows) and choice == "drop":
        report.leave_out(np.isin(report.row_numbers, table.hidden_rows), "hidden in the sheet")
    elif len(table.hidden_rows) and choice is None:
        report.ask(
            "hidden_rows",
            f"The sheet hides {name_rows(table.hidden_rows)}, by a filter or by hand, and shows "
            f"{len(table.cells) - len(table.hidden_rows):,}. The hidden rows are used too.",
            (("keep", "Use all rows"), ("drop", "Use only the rows shown")),
        )
