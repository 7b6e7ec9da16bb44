import pytest

from growthdash.core.biology._natural_mortality import natural_mortality


def test_the_four_estimators_give_the_values_computed_in_r():
    found = natural_mortality(30, 0.2, 70)
    expected = [0.217302, 0.313008, 0.18, 0.31]
    assert list(found.estimates.values()) == pytest.approx(expected, rel=1e-4)
    assert (found.low, found.high) == pytest.approx((0.18, 0.313008), rel=1e-4)
