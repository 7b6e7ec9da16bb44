"""How often each headline claims what is not there, and each interval holds the truth."""

import numpy as np
import pytest

from tests.analyses.growth.nothing import CLAIMS, false_claims
from tests.core.growth.forms.simulated import MODELS, average_coverage, coverage

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("claim", CLAIMS)
def test_a_headline_rarely_claims_what_is_not_there(claim):
    # At a true rate of 5%, more than 3 in 15 happens five times in a thousand.
    assert false_claims(claim, 15) <= 3 / 15


@pytest.mark.parametrize("model", [*MODELS, "average"])
def test_intervals_hold_the_truth_95_times_in_100(model):
    """The benchmark has enough trials to judge each parameter; this judges them together."""
    if model == "average":
        shares = average_coverage(60, 200)
    else:
        shares = coverage(model, *((40, 60) if "and K" in model else (100, 200)))
    assert 0.90 <= np.mean(list(shares.values())) <= 0.98
