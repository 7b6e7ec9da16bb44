import numpy as np
import pytest
from scipy import stats
from scipy.integrate import solve_ivp

from growthdash.core.life_history.traits._likelihood import log_likelihoods
from growthdash.core.life_history.traits._together import estimate_together
from growthdash.core.life_history.traits.fit import Flag, estimate
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.life_history.traits.simulation import draw_plaice, simulate
from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.errors import InputError


def plaice(count, noise, maintenance=None):
    random = np.random.RandomState(3)
    traits = draw_plaice(count, random, latest=8, maintenance=maintenance)
    grown = simulate(
        traits, 10, random, noise=noise, autocorrelation=0.5, fixed_maintenance=bool(maintenance)
    )
    return Trajectories.from_grid(np.arange(1, 11), grown.weights), grown.traits


def test_the_filter_gives_the_density_of_one_normal_vector():
    a, b, c, t_mat, birth, x = 5.0, 0.5, 0.3, 3.4, 0.2, 0.75
    cv, memory, error = 0.1, 0.6, 0.02
    ages, reduced = np.array([1, 2, 2.5, 4, 5, 6]), np.array([1.3, 2.4, 2.7, 3.9, 4.4, 4.6])

    def curve(changes):
        """v at each age, with a changed by its own amount in each interval."""

        def slope(age, v, change):
            return (1 - x) * (a + change - (b + c * (age > t_mat)) * v)

        sizes = [birth]
        for *span, change in zip(np.r_[0, ages[:-1]], ages, changes, strict=True):
            sizes.append(solve_ivp(slope, span, sizes[-1:], args=[change], rtol=1e-11).y[0, -1])
        return np.array(sizes[1:])

    mean = curve(np.zeros(6))
    effects = np.transpose([curve(unit) - mean for unit in np.eye(6)])
    spells = (cv * a) ** 2 * memory ** np.abs(ages[:, None] - ages)
    covariance = effects @ spells @ effects.T + np.diag((error * reduced) ** 2)
    point = np.array([[np.log((b + c) / a), np.log(b + c), b / (b + c), np.log(t_mat)]])
    bounds, noise = np.tile([0.0, 10.0], (4, 1)), np.array([cv, memory, error])
    (found,) = log_likelihoods(
        point, ages, reduced, np.array([0, 6]), birth, x, bounds, noise, np.empty(6)
    )
    expected = stats.multivariate_normal.logpdf(reduced, mean, covariance)
    assert found - 3 * np.log(2 * np.pi) == pytest.approx(expected, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("maintenance", [None, 0.47])
def test_together_the_fish_lose_the_false_mode_and_much_of_their_error(maintenance):
    fish, truth = plaice(400, 0.15, maintenance)
    single = estimate(fish, Settings().with_maintenance(0.47) if maintenance else Settings())
    together = estimate_together(fish, single)
    errors, single_errors = (each.traits / truth - 1 for each in (together, single))
    assert np.abs(np.median(errors, axis=0)).max() < 0.08
    assert np.abs(errors).mean() < 0.8 * np.abs(single_errors).mean()
    assert together.flagged(Flag.FALSE_MODE).mean() < 0.01
    if maintenance:
        assert together["b"] == pytest.approx(0.47)
    else:
        assert single.flagged(Flag.FALSE_MODE).mean() > 0.15


def test_exact_sizes_leave_nothing_to_draw_together():
    fish, truth = plaice(40, 0.0)
    together = estimate_together(fish, estimate(fish, Settings()))
    assert np.median(np.abs(together.traits / truth - 1)) < 0.01


def test_bounds_hold_and_short_fish_stay_unfitted():
    fish, _ = plaice(25, 0.15)
    fish = fish.keeping((fish.owners != 3) | (fish.ages < 3))
    together = estimate_together(fish, estimate(fish, Settings(t_mat_min=3, b_max=0.5)))
    assert np.flatnonzero(~together.fitted).tolist() == [3]
    assert together.flags[3] == Flag.TOO_FEW_OBSERVATIONS
    assert np.nanmin(together["t_mat"]) >= 3 and np.nanmax(together["b"]) <= 0.5


@pytest.mark.parametrize(
    ("count", "bounds", "cause"),
    [(19, {}, "20 fish or more"), (20, {"t_mat_min": 4, "t_mat_max": 4}, "differ in t_mat")],
)
def test_what_is_no_population_is_refused(count, bounds, cause):
    fish, _ = plaice(count, 0.1)
    with pytest.raises(InputError, match=cause):
        estimate_together(fish, estimate(fish, Settings(**bounds)))
