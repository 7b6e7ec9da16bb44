"""Join the records of a DATRAS exchange file: hauls (HH), the catch at length (HL), aged fish."""

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables.table import Table

_HAUL_KEY = (
    *(("Year",), ("Quarter",), ("Country",), ("Ship", "Platform"), ("Gear",)),
    *(("StNo", "StationName"), ("HaulNo", "HaulNumber")),
)


def same_haul(table: Table, other: Table) -> tuple[np.ndarray, np.ndarray]:
    """For the rows of each table, a number that the rows of one haul share in both."""
    haul = np.zeros(len(table.cells) + len(other.cells), dtype=np.int64)
    for names in _HAUL_KEY:
        if (own := table.find(*names)) and (theirs := other.find(*names)):
            (texts, codes), (more, later) = table.distinct(own), other.distinct(theirs)
            label, labels = pd.factorize(np.array([*texts, *more], dtype=object))
            rows = np.r_[label[: len(texts)][codes], label[len(texts) :][later]]
            haul = pd.factorize(haul * len(labels) + rows)[0]
    return haul[: len(table.cells)], haul[len(table.cells) :]


def haul_values(table: Table, *names: str) -> np.ndarray | None:
    """For each row, the number in a column of its haul's HH record. None without that column."""
    hauls = table.other_records.get("HH")
    if hauls is None or (header := hauls.find(*names)) is None:
        return None
    return of_own_haul(table, hauls, hauls.convert(header, _values.number))


def of_own_haul(table: Table, hauls: Table, values: np.ndarray) -> np.ndarray:
    """`values`, one for each row of `hauls`, for each row of `table`; NaN if its haul is absent."""
    own, theirs = same_haul(table, hauls)
    by_haul = np.full(len(own) + len(theirs), np.nan)
    by_haul[theirs] = values
    return by_haul[own]
