"""Find lengths that are ten times off the rest, and gross outliers."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pandas as pd

from growthdash.tables._report import Report, name_rows, name_some

# Distances are in decades (log10) from the typical length at that age.
_TENFOLD = 0.7  # five times
_HUNDREDFOLD = 1.5
_GROSS = 0.3  # twice
_MOST_AGE_CLASSES = 60

Grouping = tuple[str, list[str], np.ndarray]  # header, labels, each record's label


def screen_lengths(
    length: np.ndarray,
    age: np.ndarray,
    species: np.ndarray,
    rows: np.ndarray,
    groupings: Iterable[Grouping],
    tenfold: str | None,
    report: Report,
) -> np.ndarray:
    """Report suspect lengths, and return the factor that the user's choice gives each record."""
    distance, spread = _distances(np.log10(length), _age_classes(age), species)
    decades = np.where(np.abs(distance) > _TENFOLD, np.sign(distance), 0)
    decades[np.abs(distance) > _HUNDREDFOLD] = 0
    factor = np.ones(len(length))
    if decades.any():
        place = _locate(decades, distance, groupings)
        directions = [word for sign, word in ((-1, "small"), (1, "large")) if sign in decades]
        finding = f"ten times too {' or too '.join(directions)} for their age"
        finding += f"{place}: {name_rows(rows[decades != 0])}"
        if tenfold == "correct":
            factor = 10.0**-decades
            report.notes.append(f"Corrected lengths that looked {finding}.")
        elif tenfold == "keep":
            report.notes.append(f"Kept lengths that look {finding}.")
        else:
            report.ask(
                "tenfold",
                f"Some lengths look {finding}. Are mm and cm mixed? They are used as they are "
                "until you correct them.",
                (("correct", "Correct them by a factor of ten"), ("keep", "Keep them")),
            )
    gross = (decades == 0) & (np.abs(distance) > np.maximum(_GROSS, 5 * spread))
    if gross.any():
        report.warnings.append(
            "Possible outliers, over twice or under half the usual length at their age, are kept: "
            f"{name_rows(rows[gross])}."
        )
    return factor


def _age_classes(age: np.ndarray) -> np.ndarray:
    classes = np.floor(age)
    if classes.max() > _MOST_AGE_CLASSES:
        return np.floor(age * (_MOST_AGE_CLASSES / classes.max()))
    return classes


def _distances(
    size: np.ndarray, age: np.ndarray, species: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each log length less the typical one for its species and age, and the robust spread."""
    cell, cells = pd.factorize(species.astype(np.int64) * 64 + age.astype(np.int64), sort=True)
    # The lower median is a real length even when half of a cell is in another unit.
    typical = pd.Series(size).groupby(cell).quantile(0.5, interpolation="lower").to_numpy().copy()
    distance = size - typical[cell]
    spread = 1.48 * pd.Series(np.abs(distance)).groupby(cell).median().to_numpy()
    mixed = np.bincount(cell, np.abs(distance) > _TENFOLD) > 0
    fish = np.bincount(cell)
    for members in np.split(np.arange(len(cells)), np.flatnonzero(np.diff(cells // 64)) + 1):
        before = typical[members]
        after = _aligned(before, cells[members] % 64, mixed[members])
        # The unit of most fish is the reference, whichever age the alignment started from.
        shifts = np.round(after - before).astype(int)
        usual = np.bincount(shifts - shifts.min(), fish[members]).argmax() + shifts.min()
        typical[members] = after - usual
    return size - typical[cell], spread[cell]


def _aligned(typical: np.ndarray, age: np.ndarray, mixed: np.ndarray) -> np.ndarray:
    """Undo tenfold jumps between ages, which arise where most of an age is in the wrong unit."""
    typical = typical.copy()
    shift = 0
    for old, young in pairwise(range(len(typical) - 1, -1, -1)):
        growth = typical[old] - typical[young] - shift
        # The young can really grow fivefold in a year; nothing shrinks threefold.
        can_leap = age[old] > 2 * age[young] - 1 and not (mixed[young] and growth > 1)
        if growth < -0.5:
            shift -= 1
        elif growth > _TENFOLD and (shift < 0 or not can_leap):
            shift += 1
        typical[young] += shift
    return typical


def _locate(decades: np.ndarray, distance: np.ndarray, groupings: Iterable[Grouping]) -> str:
    """Name the groups that the suspect lengths fill, and add those groups' borderline lengths."""
    suspect = np.flatnonzero(decades)
    best: tuple[str, list[str], np.ndarray] | None = None
    for header, labels, codes in groupings:
        sizes = np.bincount(codes)
        filled = (np.bincount(codes[suspect], minlength=len(sizes)) > 0.8 * sizes) & (sizes >= 3)
        names = [labels[code] or "blank" for code in np.flatnonzero(filled)]
        explains = filled[codes[suspect]].mean() > 0.9
        if explains and (best is None or len(names) < len(best[1])):
            best = header, names, filled[codes]
    if best is None:
        return ""
    header, names, members = best
    direction = np.sign(decades[members].sum())
    decades[members & (distance * direction > _GROSS)] = direction
    return f", where {header} is {name_some(sorted(names))}"
