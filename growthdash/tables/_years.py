"""The year of each row, from a year or a date."""

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._report import Report
from growthdash.tables._vocabulary import is_date
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table


def read_years(
    table: Table, header: str | None, choices: Choices, report: Report
) -> np.ndarray | None:
    """Read the column, and leave out the rows without a year. None if there are no years."""
    if header is None:
        if choices.years is not None:
            raise InputError("Years cannot be selected, because there is no year column.")
        return None
    year = table.convert(header, _values.year).astype(float)
    if is_date(header):
        year[year < 1600] = np.nan  # A day and a month, such as 12.06.
    elif (year > 1600).any():
        year[year == 999] = np.nan
    if np.isnan(year).all() and choices.year_column is None and choices.years is None:
        report.warnings.append(
            f"No year can be read from “{header}”, so it is not used. Write dates as 2019-06-12."
        )
        return None
    report.leave_out(table.convert(header, _values.is_missing), "no year", warn=True)
    report.leave_out(np.isnan(year), "year is not a year or a date", warn=True)
    if any(map(_values.has_short_year, table.distinct(header)[0])):
        report.warnings.append(
            f"Dates in “{header}” have two-digit years. The last part is taken as the year, "
            "from 1950 to 2049."
        )
    elif limit := next((at for at in (50, 1000) if (year < at).any() and (year >= at).any()), 0):
        report.warnings.append(
            f"“{header}” has years below {limit} among later ones. They are used as they are: "
            "write years with four digits."
        )
    return year
