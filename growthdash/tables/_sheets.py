"""Choose among the tables of a workbook or an R file."""

from collections.abc import Callable, Collection
from dataclasses import replace

from growthdash.errors import InputError
from growthdash.tables._layout import NoTableError
from growthdash.tables._report import name_some
from growthdash.tables._vocabulary import names_age_and_length
from growthdash.tables.table import Table


def choose_sheet(
    sheets: tuple[str, ...],
    read: Callable[[str], Table],
    name: str,
    *,
    sheet: str | None,
    progress: Callable[[float], None],
    noun: str = "sheet",
    hidden: Collection[str] = (),
) -> Table:
    """The one asked for, or else the longest with ages and lengths. A hidden one comes last."""
    if sheet is not None and sheet not in sheets:
        raise InputError(f"There is no {noun} “{sheet}”. The {noun}s are: {name_some(sheets, 30)}.")
    tables, refusal = {}, InputError(f"“{name}” is empty.")
    wanted = sheets if sheet is None else (sheet,)
    for place, title in enumerate(wanted):
        progress(place / len(wanted))
        try:
            tables[title] = read(title)
        except NoTableError as error:
            refusal = error
    if not tables:
        raise refusal

    with_fish = [title for title in tables if names_age_and_length(tables[title].headers)]
    best = max(
        with_fish or tables, key=lambda title: (title not in hidden, len(tables[title].cells))
    )
    table = replace(tables[best], sheet=best, sheets=sheets)
    warnings = []
    if best in hidden and sheet is None:
        warnings.append(f"The data were found in sheet “{best}”, which is hidden in the workbook.")
    if others := [f"“{t}”" + " (hidden)" * (t in hidden) for t in with_fish if t != best]:
        warnings.append(
            f"Only {noun} “{best}” was read. Ages and lengths are also in {name_some(others)}."
        )
    if warnings or len(wanted) == 1:
        return replace(table, warnings=(*warnings, *table.warnings))
    return replace(table, notes=(f"The data were found in {noun} “{best}”.", *table.notes))
