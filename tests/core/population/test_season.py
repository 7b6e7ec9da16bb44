import numpy as np
import pytest
from scipy.integrate import solve_ivp

from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics
from growthdash.analyses.population.summary import describe_dynamics
from growthdash.core.population.cycles import attractor
from growthdash.core.population.model import Model
from growthdash.core.population.season import Season
from growthdash.core.population.simulation import equilibrium_state, simulate
from growthdash.errors import InputError


def season(amplitude, period=365):
    return Season(season_amplitude=amplitude, season_period=period)


def test_without_an_amplitude_the_period_changes_nothing():
    plain, idle = simulate(Model(), days=500), simulate(Model(), days=500, season=season(0, 40))
    assert np.array_equal(plain.resource, idle.resource)
    assert attractor(plain) == attractor(idle)


def test_the_resource_alone_follows_its_equation_to_second_order():
    model = Model(phi=0.5)
    errors = []
    for step in (0.5, 0.25):
        start = equilibrium_state(model, perturbation=1.0, step=step)
        run = simulate(model, days=200, step=step, start=start, season=season(0.8, 30))
        exact = solve_ivp(
            lambda t, R: model.nu * (model.K * (1 + 0.8 * np.sin(2 * np.pi * t / 30)) - R),
            (0, 200),
            [start.resource],
            t_eval=run.time,
            rtol=1e-10,
            atol=1e-12,
        )
        errors.append(np.abs(run.resource - exact.y[0]).max())
    assert errors[0] < 5e-4
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.05)


def test_snapshots_keep_the_phase_of_the_seasons():
    run = simulate(Model(phi=0.5), days=3000, season=season(0.5), snapshots=5)
    for state in run.snapshots:
        assert state.resource == pytest.approx(np.interp(state.time, run.time, run.resource), 1e-4)
    assert run.snapshots[-1].time - run.snapshots[0].time == pytest.approx(365 * 4 / 5, abs=1)


@pytest.mark.parametrize(
    ("model", "seasons", "count", "period", "words"),
    [
        (Model(phi=0.5), season(0.5), 1, 365, "every seasonal period, 365 days"),
        (Model(), season(0.3, 27), 2, 54, "every 2 seasonal periods, 54 days"),
        (Model(), season(0.001), None, 53.6, "a cycle of its own"),
        (Model(), season(0.1), None, 53.6, "does not repeat itself"),
        (Model(phi=0.5), season(1e-7), None, None, "less than 0.01%"),
    ],
)
def test_the_period_is_that_of_the_seasons_only_if_the_run_repeats_with_them(
    model, seasons, count, period, words
):
    result = dynamics(DynamicsRequest(model=model, season=seasons))
    assert result.attractor.seasons_per_cycle == count
    assert result.attractor.period == pytest.approx(period, abs=0.1)
    sentence = describe_dynamics(result)
    assert words in sentence
    assert "stable" not in sentence.split("Without seasons")[0]


def test_seasons_can_save_a_population_that_mean_food_cannot_sustain():
    result = dynamics(DynamicsRequest(model=Model(K=0.095), season=season(0.5, 100)))
    assert not result.equilibrium.persists
    assert not result.attractor.extinct
    assert result.ending.adults.max() > 1e-4
    assert describe_dynamics(result).endswith("100 days. Without seasons: extinct.")


def test_seasons_can_kill_a_population_that_is_stable_without_them():
    result = dynamics(DynamicsRequest(model=Model(phi=0.5, K=0.04), season=season(0.9)))
    assert result.equilibrium.persists and result.attractor.extinct
    assert result.attractor.period is None
    assert "dies out" in describe_dynamics(result)


def test_a_slow_decline_is_not_taken_for_a_seasonal_cycle():
    result = dynamics(DynamicsRequest(model=Model(phi=0.5, K=0.0363), season=season(0.02)))
    assert not result.attractor.settled
    assert "keeps shrinking" in describe_dynamics(result)


def test_fewer_than_four_seasons_give_no_period(command):
    result = command("simulate", "--phi", 0.5, "--season-amplitude", 0.5, "--days", 1000)
    assert (result["period"], result["settled"], result["seasons_per_cycle"]) == (None, False, None)


def test_the_command_line_carries_the_seasons(command):
    request = DynamicsRequest(model=Model(phi=0.5), season=season(0.4, 100))
    result = command(*request.command().split()[1:])
    assert (result["period"], result["seasons_per_cycle"]) == (100, 1)
    assert "amplitude is 0" in command("simulate", "--season-period", 50)["warnings"][0]


def test_K_cannot_reach_zero():
    with pytest.raises(InputError, match="season_amplitude"):
        season(1.0)
