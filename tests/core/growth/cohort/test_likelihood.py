import numpy as np
import pytest

from growthdash.core.growth.cohort.cells import tabulate
from growthdash.core.growth.cohort.design import lay_out
from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.start import first_guess
from tests.core.growth.cohort.surveys import plain_terms, select, survey


@pytest.fixture(scope="module")
def case():
    """Weights, two age groups and a missing year, away from the optimum; some cohorts shrink."""
    random = np.random.default_rng(1)
    rows = survey(1, fish=6)
    rows = select(rows, (rows["year"] != 2003) & (random.random(rows["age"].size) < 0.7))
    weight = random.lognormal(size=rows["age"].size)
    rows["weight"] = weight / weight.mean()
    cells = tabulate(**rows)
    design = lay_out(cells, np.broadcast_to(cells.ages > 3, cells.fish.shape) * 1, 2, yearly=True)
    parameters = first_guess(design)
    parameters[1:] *= random.uniform(0.6, 1.2, parameters.size - 1)
    return design, parameters, rows


def differences(function, parameters):
    """Central differences by the logarithm of each parameter, along the last axis."""
    steps = np.diag(parameters * 1e-6)
    return np.array([function(parameters + h) - function(parameters - h) for h in steps]).T / 2e-6


@pytest.mark.parametrize("corner", [None, 1e-7])
def test_value_gradient_and_score_covariance_match_the_fish_by_fish_likelihood(case, corner):
    design, parameters, rows = case

    def terms(at):
        return rows["weight"] * plain_terms(design, at, rows, no_shrink=corner is not None)

    point, scores = Likelihood(design, parameters, corner), differences(terms, parameters)
    assert point.value == pytest.approx(terms(parameters).sum(), rel=1e-12)
    np.testing.assert_allclose(point.gradient * parameters, scores.sum(axis=0), 1e-6, 1e-6)
    scaled = point.score_covariance * np.outer(parameters, parameters)
    np.testing.assert_allclose(scaled, scores.T @ scores, 1e-6, 1e-5)


def test_the_case_reaches_the_no_shrink_rule(case):
    design, parameters, _ = case
    held, free = (Likelihood(design, parameters, corner) for corner in (1e-7, None))
    assert (held.mean - free.mean).max() > 5


@pytest.mark.parametrize("corner", [None, 5.0])
def test_hessian_is_the_derivative_of_the_gradient(case, corner):
    design, parameters, _ = case
    expected = differences(
        lambda at: Likelihood(design, at, corner).gradient * parameters, parameters
    )
    hessian = Likelihood(design, parameters, corner).hessian * np.outer(parameters, parameters)
    np.testing.assert_allclose(hessian, expected, 1e-6, 1e-5)
