import numpy as np
import pytest

from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.course import Course, Outcome, route_gap, verdict
from growthdash.core.evolution.simulation import Mutation, Scenario
from growthdash.core.population.model import Model
from growthdash.core.population.season import NO_SEASON, Season

TIME = np.arange(0, 8001, 50.0)
LEAST_RESOURCE = 0.03268996


def course(**series):
    values = dict.fromkeys(Course.__dataclass_fields__, 0.5) | {"time": TIME} | series
    return Course(**{key: value + 0 * values["time"] for key, value in values.items()})


def judge(record, *, probability=0.01, season=NO_SEASON, resource=LEAST_RESOURCE):
    mutation = Mutation(mutation_probability=probability)
    case = Scenario(model=Model(), cost=Cost(), mutation=mutation, season=season, threshold=0)
    return verdict(record, np.full(8000, resource), case)


def test_a_steady_drift_is_measured():
    result = judge(course(phi=0.5 - 3e-6 * TIME))
    assert result.outcome is Outcome.EVOLVING
    assert (result.phi_rate, result.zeta_rate) == pytest.approx((-3e-6, 0), abs=1e-12)


def test_seasons_and_cycles_are_not_change():
    wave = np.sin(2 * np.pi * TIME / 730) + 0.3 * np.sin(2 * np.pi * TIME / 53.6)
    record = course(phi=0.5 + 0.002 * wave, resource=0.1 + 0.01 * wave, animals=1 + 0.5 * wave)
    seasons = Season(season_amplitude=0.5, season_period=730)
    assert judge(record, season=seasons).outcome is Outcome.CONVERGED


@pytest.mark.parametrize(
    ("series", "outcome"),
    [
        ({"zeta": 0.5 + 0.1 * np.exp(-TIME / 800)}, Outcome.CONVERGED),
        ({"phi": 0.5 + 5e-11 * TIME**2}, Outcome.EVOLVING),
        ({"resource": 0.1 - 1e-6 * TIME}, Outcome.EVOLVING),
        ({"animals": np.exp(-TIME / 2000)}, Outcome.DWINDLING),
        ({"animals": 1.0 * (TIME < 8000)}, Outcome.EXTINCT),
        ({"time": TIME[:100]}, Outcome.TOO_SHORT),
        ({"time": TIME[:1], "animals": 0.0}, Outcome.NOT_VIABLE),
    ],
)
def test_outcomes(series, outcome):
    assert judge(course(**series)).outcome is outcome


def test_a_still_population_that_leaves_food_for_a_mutant_has_stalled():
    stalled, converged = judge(course(), resource=0.04), judge(course())
    assert stalled.outcome is Outcome.STALLED and stalled.invader.growth_rate > 0
    assert (converged.outcome, converged.invader) == (Outcome.CONVERGED, None)


def test_rare_mutation_is_slow_but_not_converged():
    assert judge(course(phi=0.5 + 1e-8 * TIME), probability=1e-5).outcome is Outcome.EVOLVING


def test_routes_are_compared_whatever_their_pace():
    slow, quick = course(phi=TIME / 16000), course(phi=TIME / 8000, zeta=0.503)
    assert route_gap(slow, quick) == route_gap(quick, slow) == pytest.approx(0.003)
