import numpy as np
import pytest

from growthdash.core.growth.cohort.cells import tabulate
from growthdash.core.stocks.trimming import thin_years, trim
from growthdash.errors import InputError


def records(fish):
    """One record for each filled cell of a table [year, age]."""
    fish = np.array(fish, dtype=float)
    year, age = np.nonzero(fish)
    return {"year": 2000 + year, "age": age, "count": fish[year, age]}


def test_early_years_and_then_outer_ages_go_until_they_average_one_fish():
    sample = records(
        [
            [0, 2, 2, 0, 0],  # four fish for five ages
            [1, 2, 2, 0, 0],
            [0, 1, 0, 0, 0],  # thin, but not early
            [1, 9, 0, 3, 2],
        ]
    )
    kept = trim(**sample)
    assert set(sample["year"][kept]) == {2001, 2002, 2003}
    # Three years are left. Age 2 has only two fish in them, but lies between ages that stay.
    assert set(sample["age"][kept]) == {1, 2, 3}


@pytest.mark.parametrize(
    ("fish", "reason"),
    [
        ([[1, 0, 1], [0, 1, 0]], r"No year has as many fish as there are ages \(3\)"),
        ([[1, 1], [0, 0], [1, 0]], r"No age has as many fish as there are years \(3\)"),
        ([[2, 0, 2], [0, 0, 0], [1, 0, 1]], "9 years × ages outnumber its 6 fish"),
    ],
)
def test_too_few_fish_are_refused_with_the_rule_that_they_break(fish, reason):
    with pytest.raises(InputError, match=reason):
        trim(**records(fish))


def test_two_fish_per_age_mask_the_growth_into_and_out_of_that_year():
    sample = records([[3, 2], [9, 9], [3, 1], [9, 9], [9, 9]])
    cells = tabulate(length=10.0 + sample["age"], **sample)
    assert thin_years(cells).tolist() == [False, True, True, False]
