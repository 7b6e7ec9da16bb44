"""Patterns which show that some ages are not what they seem. They are pointed out, not mended."""

import numpy as np
import pandas as pd

from growthdash.tables._report import Report

_MOST_RECORDS = 5000


def warn_of_age_patterns(
    age: np.ndarray, length: np.ndarray, count: np.ndarray, report: Report
) -> None:
    """Look at the ages together with their lengths."""
    step = len(age) // _MOST_RECORDS + 1
    age, length, count = age[::step], length[::step], count[::step]
    if len(age) < 20:
        return
    ages, place = np.unique(age, return_inverse=True)
    if _piles_up(ages, np.bincount(place, count), np.bincount(place)):
        report.warnings.append(
            f"The oldest age, {ages[-1]:g}, has far more fish than the ages before it. If it "
            "stands for that age and older, choose a range of ages without it."
        )
    if _zero_is_a_code(ages, place, length):
        report.warnings.append(
            "Fish of age 0 are much longer than those of the next ages. If 0 stands for “not "
            "aged”, choose a range of ages without it."
        )
    if _is_river_and_sea(age, length):
        report.warnings.append(
            "Length follows the figure after the point more than the one before it, as when an age "
            "of 1.2 means one winter in fresh water and two at sea. The ages are used as decimal "
            "numbers: if they are not, add a column with the total age."
        )


def _piles_up(ages: np.ndarray, fish: np.ndarray, records: np.ndarray) -> bool:
    if len(ages) < 5 or ages[-1] - ages[-2] != 1:
        return False
    before = fish[-4:-1].max()
    return bool(records[-1] >= 10 and fish[-1] > 2 * before + 2 * np.sqrt(before))


def _zero_is_a_code(ages: np.ndarray, place: np.ndarray, length: np.ndarray) -> bool:
    if len(ages) < 3 or ages[0] != 0:
        return False
    zero, following = length[place == 0], length[(place == 1) | (place == 2)]
    enough = min(len(zero), len(following)) >= 4
    return bool(enough and np.median(zero) > 1.3 * np.median(following))


def _is_river_and_sea(age: np.ndarray, length: np.ndarray) -> bool:
    river, sea = np.divmod(np.round(10 * age, 6), 10)
    if age.max() > 7 or sea.max() > 6 or np.any(sea % 1) or np.ptp(sea) < 2 or not np.ptp(river):
        return False
    if not np.ptp(length):
        return False
    with_river, with_sea = pd.DataFrame([length, river, sea]).T.corr("spearman").to_numpy()[0, 1:]
    return bool(with_sea > max(0.5, with_river + 0.2))
