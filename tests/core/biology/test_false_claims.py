import pytest

from tests.core.biology.trials import NOTHING_THERE, coverage


@pytest.mark.slow
@pytest.mark.parametrize("trial", NOTHING_THERE, ids=lambda trial: trial.__name__)
def test_what_is_not_there_is_seldom_claimed(trial):
    found = coverage(trial, 500)
    assert all(share <= 0.08 for share in found.values()), found
