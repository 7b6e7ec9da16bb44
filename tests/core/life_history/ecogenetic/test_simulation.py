import numpy as np
import pytest
from scipy.integrate import solve_ivp

from growthdash.core.life_history.ecogenetic.model import Model
from growthdash.core.life_history.ecogenetic.simulation import simulate

HEAVY = {"f_present": 1, "peak_year": 1900}


def _run(*, years=60, seed=1, evolving=True, scale=0.1, **values):
    return simulate(Model(**values), years=years, seed=seed, evolving=evolving, scale=scale)


def _expected_stock(intake, f_max):
    """The steady stock of identical fish per recruit, with no chance and no closed forms.

    Rows are ages from 1; columns are fish, their weight, their investment and the catch's weight.
    """
    a, c, u = Model().starting_traits
    scale = 0.11 * u / (2 * np.log(3))

    def length(weight):
        return (weight / 0.01) ** (1 / 3)

    def grow(weight, adult):
        gain = a * (intake if length(weight) <= 25 else 1)

        def budget(_, y):
            return [gain * y[0] ** 0.75 - (0.6 + c * adult) * y[0], c * adult * y[0]]

        return solve_ivp(budget, (0, 0.875 if adult else 1), [weight, 0], rtol=1e-7).y[:, -1]

    groups, rows = [(1.0, grow(0.0042, False)[0], False)], np.zeros((30, 4))
    for age, row in enumerate(rows, start=1):
        following = []
        for number, weight, was_adult in groups:
            row[:2] += number, number * weight
            ripe = was_adult or 1 / (1 + np.exp((u - 0.5 * age - length(weight)) / scale))
            for share, adult in ((ripe, True), (1 - ripe, False)):
                if number * share > 1e-7:
                    end, spawn = grow(weight, adult)
                    middle, size = (weight + end) / 2, (length(weight) + length(end)) / 2
                    fishing = f_max / (1 + np.exp(-0.594 * (size - 17.6)))
                    total = fishing + 1.25e-4 * np.exp(1.28 * a) * middle**-0.25
                    total += 0.009 * np.exp(9.4 * spawn / end)
                    alive = number * share * np.exp(-total)
                    row[2:] += alive * spawn, (number * share - alive) * fishing / total * middle
                    following.append((alive, end, adult))
        groups = following
    return rows


def test_a_stock_of_identical_fish_matches_a_plain_life_table():
    run = _run(years=40, scale=0.5, variation=0, f_historic=0.3, f_present=0.3, half_eggs=50)
    mean = {name: values[10:].mean() for name, values in run.series.items()}
    fish, weight, investment, catch = _expected_stock(mean["intake_share"], mean["f_max"]).T
    recruits = 8000 - 50e6 * 0.0042 / investment.sum()
    assert recruits < 7000
    assert mean["fish"] == pytest.approx(recruits * fish.sum(), rel=0.02)
    assert mean["biomass"] == pytest.approx(1e-6 * recruits * weight.sum(), rel=0.02)
    assert mean["yield"] == pytest.approx(1e-6 * recruits * catch.sum(), rel=0.02)
    assert run.by_age["weight"][10:].mean(axis=0) == pytest.approx((weight / fish)[:10], rel=0.01)
    nursery = 1e-6 * recruits * weight[weight / fish <= 0.01 * 25**3].sum()
    assert mean["intake_share"] == pytest.approx(
        1 / (1 + (Model().delta_1 * nursery) ** 0.5), rel=0.005
    )


@pytest.mark.parametrize("seed", range(5))
def test_heavy_fishing_makes_fish_mature_smaller_and_invest_more(seed):
    fished = _run(seed=seed, scale=0.3, **HEAVY).series
    off = _run(seed=seed, scale=0.3, evolving=False, **HEAVY).series
    unfished = _run(seed=seed, f_historic=0, f_present=0).series
    assert fished["u"][-1] < 0.8 * fished["u"][0]
    assert fished["c"][-1] > 1.05 * fished["c"][0]
    assert (
        fished["length_at_maturation"][-10:].mean() < 0.9 * off["length_at_maturation"][-10:].mean()
    )
    assert unfished["u"][-1] > 0.99 * unfished["u"][0]
    assert unfished["c"][-1] < 1.01 * unfished["c"][0]
    assert [off[trait][-1] for trait in "acu"] == pytest.approx(Model().starting_traits, rel=0.03)


def test_without_genetic_variation_the_traits_stay_put():
    series = _run(variation=0, **HEAVY).series
    for trait, start in zip("acu", Model().starting_traits, strict=True):
        assert series[trait] == pytest.approx(start, rel=1e-6)


def test_the_response_to_selection_goes_with_the_genetic_variance():
    """The breeder's equation: twice the CV gives four times the change, while that is small."""

    def change(cv_u):
        values = HEAVY | {"cv_a": 0, "cv_c": 0, "cv_u": cv_u, "heritability": 1}
        return _run(years=40, scale=1, **values).series["u"][-1] - Model().u_start

    assert change(0.04) / change(0.02) == pytest.approx(4, rel=0.2)


def test_the_same_seed_gives_the_same_run_and_another_does_not():
    first, again, other = (_run(years=20, seed=seed) for seed in (7, 7, 8))
    np.testing.assert_equal(vars(first), vars(again))
    assert first.series["u"][-1] != other.series["u"][-1]


def test_the_effort_is_adjusted_to_the_target_whatever_the_mesh():
    history = {"f_present": 0.4, "peak_year": 1910, "stop_year": 1930, "variation": 0}
    narrow, wide = (_run(years=35, scale=0.3, mesh=mesh, **history).series for mesh in (4, 11))
    for series in (narrow, wide):
        assert series["f_realised"][15:30].mean() == pytest.approx(0.4, rel=0.03)
        assert not series["yield"][30:].any()
    assert wide["f_max"][15:30].mean() > 1.5 * narrow["f_max"][15:30].mean()


def test_fishing_can_start_from_nothing():
    series = _run(years=20, f_historic=0, f_present=0.3, peak_year=1905).series
    assert series["yield"][0] == 0
    assert series["f_realised"][10:].mean() == pytest.approx(0.3, rel=0.05)


def test_after_fishing_stops_biomass_recovers_faster_than_maturation():
    series = _run(years=200).series
    assert series["biomass"][150] > series["biomass"][0] > series["biomass"][119]
    assert series["c"][-1] < series["c"][119]
    assert series["u"][-1] < (series["u"][0] + series["u"][119]) / 2


def test_the_scale_does_not_change_the_densities():
    small, large = (_run(years=15, scale=scale, half_eggs=50).series for scale in (0.2, 0.8))
    for name in ("fish", "biomass", "intake_share"):
        assert small[name].mean() == pytest.approx(large[name].mean(), rel=0.08)


def test_extinction_is_a_result():
    run = _run(f_present=2, peak_year=1900, mesh=2, half_eggs=50)
    assert 1900 < run.extinct_in < 1950
    assert run.series["biomass"][-1] == 0
    assert np.isnan(run.series["u"][-1])
