"""The everyday headlines say what the runs show, and the figures show what they say."""

import base64
import dataclasses

import numpy as np
import pytest

from growthdash.analyses.population._everyday import as_food_rises, fate
from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics
from growthdash.analyses.population.hopf import spectrum
from growthdash.core.population.model import Model
from growthdash.core.population.season import Season
from growthdash.figures.population.dynamics import phase_plane, time_series


def run(*, fixed=False, **values):
    return dynamics(DynamicsRequest(model=Model(**values), fixed_fecundity=fixed))


def numbers(packed):
    return np.frombuffer(base64.b64decode(packed["bdata"]), "<f4")


@pytest.mark.parametrize(
    ("values", "ending"),
    [
        ({"phi": 1}, "every 54 days, because young animals wait for food to mature."),
        ({"phi": 0}, "every 23 days, because adults lay few eggs when food is short."),
        ({"phi": 0.5}, "settle at steady numbers."),
        ({"phi": 0.5, "kappa": 0.9}, "too little food for them to replace themselves."),
        ({"phi": 0, "zeta": 0.1}, "however much food there is, they leave too few young."),
        ({"phi": 1, "fixed": True}, "every 57 days."),
    ],
)
def test_the_headline_names_the_outcome(values, ending):
    assert fate(run(**values)).endswith(ending)


@pytest.mark.parametrize("phi", [0, 0.15, 0.8, 1])
def test_cycles_outlast_fixed_egg_laying_only_if_maturation_is_named_as_their_cause(phi):
    cause = fate(run(phi=phi, zeta=1, K=2)).split(", because ")[1]
    assert ("mature" in cause) == bool(run(phi=phi, zeta=1, K=2, fixed=True).attractor.period)


def test_no_cause_is_named_that_the_length_of_the_cycle_contradicts():
    result = run(phi=0)
    other = dataclasses.replace(result.equilibrium, limited_by="growth")
    assert "because" not in fate(dataclasses.replace(result, equilibrium=other))


def test_a_seasonal_rhythm_is_not_put_down_to_the_animals():
    season = Season(season_amplitude=0.5, season_period=100)
    text = fate(dynamics(DynamicsRequest(model=Model(phi=0.5), season=season)))
    assert text.startswith("With seasons") and text.endswith("repeats every 100 days.")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"phi": 0}, "above 0.063, and cycles start at 0.11"),
        ({"phi": 1}, "above 0.1, and cycles start just above that"),
        ({"phi": 0.5}, "above 0.036, and numbers can be steady at any K"),
        ({"phi": 0, "zeta": 0.1}, "No food supply"),
    ],
)
def test_the_range_of_food_supplies_is_rounded(values, words):
    assert words in as_food_rises(spectrum(Model(**values)))


def test_the_clock_starts_at_zero_for_a_run_and_a_pinned_one():
    result = run(phi=1)
    figure = time_series(result.ending, result.equilibrium, run(phi=0).ending)
    assert {numbers(trace["x"])[0] for trace in figure["data"] if "yaxis" in trace} == {0}
    assert "end of the run" in figure["layout"]["xaxis"]["title"]["text"]


def test_the_phase_planes_arrows_point_forward_in_time():
    result, angle = run(phi=1), np.linspace(0, 20, 1000)
    circle = {"resource": 2 + np.cos(angle), "juveniles": 2 + np.sin(angle), "adults": 0 * angle}
    figure = phase_plane(dataclasses.replace(result.ending, **circle), result.equilibrium)
    (arrows,) = (trace for trace in figure["data"] if trace["name"] == "Direction of time")
    tails, heads = (numbers(arrows["x"]) + 1j * numbers(arrows["y"]) - 2 - 2j).reshape(-1, 2).T
    assert len(heads) > 5 and (np.angle(heads / tails) > 0).all()
    assert arrows["marker"]["size"][0] == 0 < arrows["marker"]["size"][1]
