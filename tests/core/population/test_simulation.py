import dataclasses
import math

import numpy as np
import pytest
from scipy.signal import find_peaks

from benchmarks.plain_train import plain_resource
from growthdash.core.parameters import declared
from growthdash.core.population import rates, simulation
from growthdash.core.population.cycles import attractor
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model
from growthdash.core.population.run import State
from growthdash.core.population.simulation import equilibrium_state, simulate
from growthdash.core.population.stability import stability
from growthdash.errors import InputError

STABLE = Model(zeta=1, phi=0.5)
MATURATION_DRIVEN = Model(zeta=1, phi=1)
FECUNDITY_DRIVEN = Model(zeta=1, phi=0)


def extremes(end):
    return end.resource_min, end.resource_mean, end.resource_max


@pytest.mark.parametrize(
    ("model", "period", "resource"),
    [
        (MATURATION_DRIVEN, 53.63, (0.07106, 0.08673, 0.11006)),
        (Model(zeta=0.1, phi=0.7), 59.66, (0.10801, 0.14017, 0.19276)),
    ],
)
def test_maturation_driven_cycles_match_pspmanalysis(model, period, resource):
    end = attractor(simulate(model, days=5000))
    assert end.settled
    assert end.period == pytest.approx(period, rel=1e-3)
    assert extremes(end) == pytest.approx(resource, rel=3e-3)
    assert 1 < end.period / end.juvenile_delay < 2


def test_the_cycle_on_the_starvation_boundary_matches_pspmanalysis():
    end = attractor(simulate(FECUNDITY_DRIVEN, days=5000))
    assert end.settled
    assert len(end.peaks) == 1
    assert 22.5 <= end.period <= 22.6
    assert extremes(end) == pytest.approx((0.06, 0.06274, 0.0661), rel=3e-3)
    # Maturation is located on a chord of the growth curve, which is late by at most r_B h² / 8.
    assert end.juvenile_delay == pytest.approx(2.639304, abs=0.15 * 0.5**2 / 8)


@pytest.mark.parametrize("model", [STABLE, Model(kappa=0.9, zeta=0.1, phi=0.6)])
def test_a_disturbed_population_settles_on_a_stable_equilibrium(model):
    steady = equilibrium(model)
    run = simulate(model, days=2000, start=equilibrium_state(model, perturbation=0.1))
    end = attractor(run)
    assert (end.period, end.settled, end.extinct) == (None, True, False)
    assert extremes(end) == pytest.approx([steady.resource] * 3, rel=1e-4)
    assert end.juvenile_delay == pytest.approx(steady.age_at_maturity, rel=1e-3)
    for series in ("juveniles", "adults", "birth_rate"):
        assert getattr(run, series)[-1] == pytest.approx(getattr(steady, series), rel=2e-3)
    for series in ("growth_investment", "reproduction_investment"):
        assert getattr(run, series)[-1] == pytest.approx(getattr(steady, series), rel=1e-3)


def test_a_second_cycle_grows_out_of_the_equilibrium_without_plasticity():
    start = equilibrium_state(FECUNDITY_DRIVEN, perturbation=0.02)
    end = attractor(simulate(FECUNDITY_DRIVEN, days=3000, start=start))
    assert end.period == pytest.approx(stability(FECUNDITY_DRIVEN).period, rel=0.01)


@pytest.mark.parametrize(
    ("model", "perturbation", "days"),
    [(Model(phi=0.2, K=0.2), 0.01, 1000), (FECUNDITY_DRIVEN, 5e-4, 350)],
)
def test_a_small_disturbance_follows_the_leading_root(model, perturbation, days):
    growth, frequency = stability(model).leading_root
    start = equilibrium_state(model, perturbation=perturbation, step=0.1)
    run = simulate(model, days=days, step=0.1, start=start)
    # Differences remove the offset between the exact equilibrium and the simulated one.
    rise = run.resource[100:] - run.resource[:-100]
    tops = find_peaks(rise, height=0, distance=100)[0][-12:]
    assert np.diff(run.time[tops]).mean() == pytest.approx(2 * math.pi / frequency, rel=0.01)
    assert np.polyfit(run.time[tops], np.log(rise[tops]), 1)[0] == pytest.approx(growth, rel=0.05)


@pytest.mark.parametrize("model", [STABLE, MATURATION_DRIVEN, FECUNDITY_DRIVEN])
def test_the_error_falls_with_the_square_of_the_step(model):
    def resource(step):
        return simulate(model, days=100, step=step).resource[:: round(1 / step)]

    exact = resource(1 / 64)
    steps = [1, 1 / 2, 1 / 4, 1 / 8]
    errors = [np.abs(resource(step) - exact).mean() for step in steps]
    order = np.polyfit(np.log(steps), np.log(errors), 1)[0]
    assert order == pytest.approx(2, abs=0.3)


def crowded(model, step):
    state = equilibrium_state(model, perturbation=0, step=step)
    return dataclasses.replace(state, densities=1.3 * state.densities)


@pytest.mark.parametrize(
    ("model", "starving"),
    [
        (Model(zeta=0.1, phi=0.7), rates.growth_investment),
        (Model(zeta=1, phi=0.2, r_B=0.04), lambda f, _, c: rates.reproduction_investment(f, c)),
        (Model(kappa=0.9, zeta=0.15, phi=0.5), rates.growth_investment),
    ],
)
def test_starvation_agrees_with_a_plain_train(model, starving):
    step, c = 1 / 32, model.constants()
    start = crowded(model, step)
    run = simulate(model, days=20, step=step, start=start)
    assert starving(rates.feeding_level(run.resource.min(), c), start.lengths[-1], c) < 0
    plain = plain_resource(model, crowded(model, 1 / 8), 20)
    assert run.resource[::32] == pytest.approx(plain[::8], rel=2e-3)


def test_severe_starvation_kills_the_longest_at_once():
    start = dataclasses.replace(equilibrium_state(STABLE), resource=0.02)
    limit = rates.starvation_length(
        rates.feeding_level(0.02, STABLE.constants()), STABLE.constants()
    )
    survivors = simulate(STABLE, days=0.5, start=start).final.densities[1:]
    assert np.array_equal(survivors == 0, start.lengths[:-1] >= limit)
    assert 0 < np.count_nonzero(survivors) < len(survivors)


def test_animals_of_one_length_on_the_starvation_boundary_hold_the_resource_there():
    model = Model(zeta=1, phi=0, r_B=0.3, a_max=150)
    run = simulate(model, days=2, start=crowded(model, 0.5))
    assert run.resource[1:] == pytest.approx(0.06, rel=1e-3)
    # What is left is the population whose grazing at f = 0.3 equals the resource's renewal.
    grazing = model.I_max * 0.3 * (run.final.densities * run.final.lengths**2).sum()
    assert grazing == pytest.approx(model.nu * (model.K - 0.06), rel=0.01)


@pytest.mark.parametrize("model", [MATURATION_DRIVEN, Model(zeta=0.1, phi=0.7)])
def test_maturation_driven_cycles_survive_a_fixed_fecundity(model):
    run = simulate(model, days=3000, fixed_fecundity=True)
    assert np.ptp(run.reproduction_investment) == 0
    end = attractor(run)
    assert end.settled
    assert 1 < end.period / len(end.peaks) / end.juvenile_delay < 2


def test_fecundity_driven_cycles_do_not_survive_a_fixed_fecundity():
    assert attractor(simulate(FECUNDITY_DRIVEN, days=2000, fixed_fecundity=True)).period is None


def test_a_population_without_an_equilibrium_dies_out():
    run = simulate(Model(kappa=0.9, zeta=1, phi=0.5), days=3000)
    end = attractor(run)
    assert (end.extinct, end.period, end.juvenile_delay) == (True, None, None)
    assert run.juveniles[-1] + run.adults[-1] < 1e-6 * (run.juveniles[0] + run.adults[0])
    assert end.resource_mean == pytest.approx(0.5)


def test_without_consumers_the_resource_follows_its_closed_form():
    run = simulate(STABLE, days=20, start=equilibrium_state(STABLE, perturbation=1))
    expected = STABLE.K + (run.resource[0] - STABLE.K) * np.exp(-STABLE.nu * run.time)
    assert run.resource == pytest.approx(expected, rel=1e-10)
    assert attractor(run).extinct


def test_a_run_continues_from_its_final_state():
    whole = simulate(MATURATION_DRIVEN, days=200)
    rest = simulate(MATURATION_DRIVEN, days=100, start=simulate(MATURATION_DRIVEN, days=100).final)
    assert rest.resource == pytest.approx(whole.resource[whole.time >= 100], rel=1e-4)


def test_a_run_that_stops_at_rest_is_the_run_that_goes_on(monkeypatch):
    legs = []
    go_on = simulation._continue
    monkeypatch.setattr(simulation, "_continue", lambda *given: legs.append(1) or go_on(*given))
    stopped = simulate(STABLE, days=5000)
    assert len(legs) < 8
    monkeypatch.setattr(simulation, "_AT_REST", -1.0)
    whole = simulate(STABLE, days=5000)
    for name in ("time", "resource", "juveniles", "adults", "birth_rate", "maturation_rate"):
        assert getattr(stopped, name) == pytest.approx(getattr(whole, name), rel=1e-9)
    assert stopped.final.time == whole.final.time
    assert stopped.final.densities == pytest.approx(whole.final.densities, rel=1e-9)


def test_a_start_from_another_step_and_lifespan_keeps_its_animals():
    start = equilibrium_state(STABLE, step=0.7)
    run = simulate(dataclasses.replace(STABLE, a_max=101), days=1, start=start)
    assert run.juveniles[0] + run.adults[0] == pytest.approx(start.densities.sum())


def test_snapshots_cover_the_last_cycle():
    run = simulate(MATURATION_DRIVEN, days=2000, snapshots=20)
    times = [state.time for state in run.snapshots]
    assert len(times) == 20
    assert times[-1] == run.time[-1]
    assert np.diff(times) == pytest.approx(attractor(run).period / 20, abs=0.5)
    for state in run.snapshots:
        k = np.searchsorted(run.time, state.time)
        assert state.resource == pytest.approx(run.resource[k], rel=1e-4)
        assert state.densities.sum() == pytest.approx(run.juveniles[k] + run.adults[k], rel=1e-3)


def random_models(names, count):
    """Every third value is at an end of its range, where trouble is most likely."""
    rng = np.random.default_rng(2022)
    for _ in range(count):
        values = {}
        for name in names:
            p = declared(Model)[name]
            ends = np.log([p.low, p.high]) if p.logarithmic else (p.low, p.high)
            inside = math.exp(rng.uniform(*ends)) if p.logarithmic else rng.uniform(*ends)
            values[name] = rng.choice([p.low, p.high, inside], p=[1 / 6, 1 / 6, 2 / 3])
        yield Model(**values)


@pytest.mark.slow
@pytest.mark.parametrize("names", [("phi", "zeta", "kappa", "K"), tuple(declared(Model))])
def test_every_model_in_range_stays_finite_and_positive(names):
    previous = None
    for k, model in enumerate(random_models(names, 300)):
        start = previous if k % 3 == 0 else None
        run = simulate(model, days=400, start=start, fixed_fecundity=k % 5 == 0, snapshots=2)
        previous, end = run.final, attractor(run)
        amounts = [run.juveniles, run.adults, run.birth_rate, run.maturation_rate, extremes(end)]
        amounts = np.concatenate([*amounts, run.final.densities])
        assert np.isfinite(amounts).all() and amounts.min() >= 0, model
        assert np.isfinite([run.growth_investment, run.reproduction_investment]).all(), model
        assert np.isfinite(run.age_at_maturity[run.maturation_rate > 0]).all(), model
        assert run.resource.min() > 0, model
        assert run.resource.max() <= max(model.K, run.resource[0]) * (1 + 1e-12), model
        assert np.diff(run.final.lengths).min() > -1e-9, model


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"days": 0}, "days"),
        ({"days": math.nan}, "days"),
        ({"days": 1e9}, "at most 1,000,000"),
        ({"days": 5000, "step": 0.001}, "at most 71 "),
        ({"days": 10, "step": 0}, "step"),
        ({"days": 10, "snapshots": -1}, "snapshots"),
        (
            {
                "days": 10,
                "start": State(
                    time=0, resource=1, ages=np.ones(1), lengths=np.ones(1), densities=-np.ones(1)
                ),
            },
            "starting state",
        ),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        simulate(STABLE, **options)
