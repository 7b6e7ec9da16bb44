import pytest

from tests.core.biology.trials import TRIALS, coverage


@pytest.mark.slow
@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: trial.__name__)
def test_intervals_hold_the_truth_as_often_as_they_say(trial):
    found = coverage(trial, 1000)
    assert all(0.90 <= share <= 0.98 for share in found.values()), found
