"""The filter and smoother, against one dense Gaussian vector written out from the equations."""

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.stats import multivariate_normal

from growthdash.core.growth._smooth.likelihood import Likelihood, natural
from growthdash.core.growth._smooth.series import Driver, MeanSizes

YEARS, AGES, AHEAD = 9, 4, 2
POINT = np.array([-1.05, -3.9, 1.1, -3.5, -0.4, -3.9, -4.6, 0.4])


@pytest.fixture
def sizes():
    random = np.random.default_rng(3)
    mean = 400 - 250 * np.exp(-0.3 * np.arange(AGES)) + random.normal(0, 9, (YEARS, AGES))
    mean[random.random(mean.shape) < 0.2] = mean[4] = np.nan
    return MeanSizes(
        years=np.arange(2000, 2000 + YEARS),
        ages=np.arange(1, AGES + 1),
        mean=mean,
        variance=random.uniform(0, 40, mean.shape),
        shared=random.uniform(0, 2e-4, YEARS),
    )


def dense(sizes, driver):
    """The design and covariance of all states [year, age or asymptote], and of the data."""
    decay, sd, memory, start_sd, start_memory, cv, year_cv, power = natural(POINT[None])[0]
    scale, span = np.nanmean(sizes.mean), AGES + YEARS + AHEAD
    lags = np.abs(np.arange(span) - np.arange(span)[:, None])
    series = block_diag(
        (sd * scale) ** 2 * memory**lags, (start_sd * scale) ** 2 * start_memory**lags
    )
    paths = np.zeros((span, AGES + 1, 2 * span))
    paths[:, -1], paths[:, 0] = np.split(np.eye(2 * span), 2)
    for age in range(1, AGES):
        paths[1:, age] = decay * paths[:-1, age - 1] + (1 - decay) * paths[:-1, -1]
    paths = paths[AGES:].reshape(-1, 2 * span)
    means = block_diag(np.ones((span, 1)), np.ones((span, 1)))
    if driver:
        z = np.interp(2000 - AGES + np.arange(span), driver.years, driver.values)
        means = np.column_stack([means, np.append(z, np.zeros(span))])
    year, age = np.nonzero(sizes.sampled)
    typical = np.nanmean(sizes.mean, axis=0)[age]
    reach = scale * (typical / scale) ** power
    noise = np.diag(sizes.variance[year, age] + (cv * typical) ** 2)
    noise += (year == year[:, None]) * np.outer(reach, reach) * (sizes.shared[year] + year_cv**2)
    return paths @ means, paths @ series @ paths.T, year * (AGES + 1) + age, noise


@pytest.mark.parametrize(
    "driver",
    [None, Driver(years=np.array([1999, 2001, 2002, 2005, 2009]), values=np.r_[3.0, 1, 7, 4, 9])],
)
def test_filter_and_smoother_agree_with_the_dense_model(sizes, driver):
    design, covariance, seen, noise = dense(sizes, driver)
    data, total = sizes.mean[sizes.sampled], covariance[np.ix_(seen, seen)] + noise
    precision = np.linalg.inv(total)
    doubt = np.linalg.inv(design[seen].T @ precision @ design[seen])
    terms = doubt @ design[seen].T @ precision @ data
    gain = covariance[:, seen] @ precision
    left = design - gain @ design[seen]

    likelihood = Likelihood(sizes, driver, AHEAD)
    expected = -multivariate_normal(design[seen] @ terms, total).logpdf(data)
    assert likelihood.solve(POINT[None]).value[0] == pytest.approx(expected, abs=1e-7)
    weights = np.random.default_rng(0).normal(size=(2, YEARS + AHEAD))
    states = likelihood.states(POINT[None], weights)
    np.testing.assert_allclose(states.mean.ravel(), left @ terms + gain @ data, rtol=1e-8)
    variance = np.diag(covariance - gain @ covariance[seen])
    np.testing.assert_allclose(states.variance.ravel(), variance, rtol=1e-7)
    np.testing.assert_allclose(states.doubt.ravel(), np.diag(left @ doubt @ left.T), rtol=1e-6)
    sums = np.kron(weights, np.eye(AGES + 1)[-1])
    whole = covariance - gain @ covariance[seen] + left @ doubt @ left.T
    np.testing.assert_allclose(states.sums[0], sums @ states.mean.ravel())
    np.testing.assert_allclose(states.sums_variance[0], np.diag(sums @ whole @ sums.T), rtol=1e-6)
