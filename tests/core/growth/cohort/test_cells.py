import numpy as np
import pytest

from growthdash.core.growth.cohort.cells import tabulate
from growthdash.errors import InputError

ROWS = {
    "age": np.array([1, 1, 2, 2]),
    "length": np.array([100, 110, 150, 155]),
    "year": np.array([2000, 2000, 2002, 2002]),
}


def test_fractional_counts_are_frequencies_on_a_grid_that_keeps_empty_years():
    cells = tabulate(**ROWS, count=np.array([1.5, 0.5, 1, 0]))
    assert cells.years.tolist() == [2000, 2001, 2002]
    assert cells.fish.tolist() == [[2, 0], [0, 0], [0, 1]]
    assert (cells.mean[0, 0], cells.variance[0, 0]) == (102.5, 18.75)
    assert cells.class_width == 10
    assert not cells.weighted


def test_sampling_weights_are_scaled_to_the_number_of_fish():
    cells = tabulate(**ROWS, weight=np.array([3e6, 1e6, 2e6, 2e6]))
    assert cells.weighted
    assert cells.weight.sum() == pytest.approx(4)
    assert cells.mean[0, 0] == 102.5
    assert cells.effective_fish[0, 0] == pytest.approx(16 / 10)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"age": [1, 1.5, 2, 2]}, "whole ages, not 1.5"),
        ({"age": [30, 365, 730, 1095]}, "age column is in years"),
        ({"age": [2, 2, 2, 2]}, "two ages"),
        ({"year": [2000] * 4}, "two years"),
        ({"year": [2000, 2000, 2001, 20010814]}, "from 2000 to 20010814"),
        ({"length": [100, -9, 150, 155]}, "length.*-9"),
        ({"length": [100, np.nan, 150, 155]}, "length.*nan"),
        ({"length": [100] * 4}, "no growth"),
        ({"count": [0] * 4}, "no fish"),
        ({"weight": [1, 1, np.inf, 1]}, "sampling weight"),
        ({"weight": [1, 1]}, "4 lengths but 2"),
        ({"class_width": 0}, "length class"),
    ],
)
def test_unusable_input_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        tabulate(**ROWS | change)
