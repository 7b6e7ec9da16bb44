import dataclasses

import numpy as np
import pytest

from growthdash.analyses.evolution import run as evolution_run
from growthdash.analyses.evolution.run import EvolutionRequest, evolution_leg, evolve, first_legs
from growthdash.analyses.evolution.run_summary import describe_evolution
from growthdash.analyses.evolution.selection import SelectionRequest, surroundings
from growthdash.cli import main
from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.simulation import Mutation
from growthdash.core.population.model import Model
from growthdash.core.population.season import Season
from growthdash.figures.evolution.run import evolution_figure, mean_path
from growthdash.runtime import codec

QUICK = ("--phi", 0.5, "--zeta", 0.3, "--mutation-step", 0.05, "--pruning", 6)
STALLED = ("--phi", 1, "--zeta", 0.1, "--pruning", 4, "--days", 2000)
REQUEST = EvolutionRequest(
    start=SelectionRequest(
        model=Model(phi=0.7, zeta=0.8, a_max=60.5),
        cost=Cost(size=0.2, trend="falling", kind="maintenance"),
    ),
    mutation=Mutation(mutation_probability=0.02, mutation_step=0.04),
    season=Season(season_amplitude=0.3, season_period=200),
    days=1000,
    pruning=5,
)


def test_the_command_line_reproduces_a_request(command):
    result = command(*REQUEST.command().split()[1:])
    assert result["course"]["phi"] == evolve(REQUEST).course.phi.tolist()
    assert (result["outcome"], result["converged"]) == ("too_short", False)
    assert result["phi"] < 0.69


def test_a_job_of_stored_legs_gives_the_same_run_wherever_they_end(monkeypatch):
    whole = evolve(REQUEST)
    monkeypatch.setattr(evolution_run, "_LEG_CENSUSES", 3)
    (task,), legs = first_legs(REQUEST), []
    while task:
        assert not legs or evolution_run.assemble(REQUEST, legs).verdict is None
        leg, task = codec.decode(codec.encode(evolution_leg(task)))
        legs.append(leg)
    pieced = evolution_run.assemble(REQUEST, legs)
    assert len(legs) > 5 and pieced.progress == 1
    assert np.array_equal(pieced.course.zeta, whole.course.zeta)
    assert [frame.time for frame in pieced.frames] == [frame.time for frame in whole.frames]
    assert pieced.frames[-1].shares @ pieced.frames[-1].phi == pytest.approx(
        whole.course.phi[-1], abs=1e-4
    )


def test_a_converged_run_passes_the_pruning_check(command):
    result = command("evolve", *QUICK, "--cost", 0.4, "--days", 20000, "--check-pruning")
    assert result["converged"] and not result["warnings"]
    assert result["phi"] < 0.05
    assert 0 < result["pruning_check"]["end_gap"] < 1e-3


@pytest.mark.slow
def test_a_stall_at_full_plasticity_is_not_convergence_and_its_advice_ends_it(command):
    start = ("evolve", "--phi", 0.8, "--zeta", 0.1, "--kappa", 0.3)
    stalled = command(*start, "--days", 12000)
    assert (stalled["outcome"], stalled["converged"]) == ("stalled", False)
    assert stalled["phi"] > 0.99 and max(abs(stalled["phi_rate"]), stalled["zeta_rate"]) < 1e-6
    assert stalled["invader"]["phi"] < 0.9 and "--pruning" in stalled["warnings"][0]
    freed = command(*start, "--pruning", 12)
    assert freed["converged"] and freed["invader"] is None and freed["phi"] < 0.6


@pytest.mark.slow
@pytest.mark.parametrize(("kappa", "zeta"), [(0.73, 0.02), (0.8, 0.6)])
def test_a_stall_is_found_where_full_plasticity_is_nearly_best(command, kappa, zeta):
    result = command("evolve", "--phi", 1, "--zeta", zeta, "--kappa", kappa, "--days", 14000)
    assert result["outcome"] == "stalled" and result["invader"]["phi"] < 0.95


@pytest.mark.slow
def test_full_plasticity_is_convergence_where_it_is_best(command):
    cost = ("--cost", 0.4, "--cost-trend", "falling")
    result = command("evolve", *QUICK, "--kappa", 0.76, *cost, "--days", 40000)
    assert result["converged"] and result["phi"] > 0.95


@pytest.mark.slow
def test_the_verdict_looks_back_over_earlier_legs(monkeypatch):
    start = SelectionRequest(model=Model(phi=1, zeta=0.1))
    request = EvolutionRequest(start=start, pruning=4, days=8000)
    whole = evolve(request).verdict
    monkeypatch.setattr(evolution_run, "_LEG_CENSUSES", 7)
    (task,) = first_legs(request)
    while task:
        leg, task = codec.decode(codec.encode(evolution_leg(task)))
    assert whole.invader and leg.verdict == whole


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((*QUICK, "--cost", 0.4, "--days", 6000), "every 1,000 days ϕ falls by"),
        ((*QUICK, "--cost", 0.4, "--days", 6000), "raise --days to 30000"),
        ((*QUICK, "--mutation-probability", 0), "stays at mean ϕ = 0.500, ζ = 0.300"),
        (("--phi", 0.1, "--zeta", 0.1, "--check-pruning"), "dies out before mutation begins"),
        (STALLED, "The resource fluctuates"),
        (STALLED, "this may be a stall"),
        ((*STALLED, "--days", 8000), "raise the pruning depth to 8"),
    ],
)
def test_the_verdict_is_put_in_words(options, words, capsys):
    assert main(["evolve", *map(str, options)]) == 0
    assert words in capsys.readouterr().out


def test_a_resident_that_is_not_viable_has_no_traits(command):
    result = command("evolve", "--phi", 0.1, "--zeta", 0.1)
    assert (result["outcome"], result["phi"], result["days"]) == ("not_viable", None, 0)


def test_more_mutants_than_offspring_are_refused(capsys):
    assert main(["evolve", "--mutation-probability", "0.3"]) == 2
    assert "mutation_probability" in capsys.readouterr().err


def test_a_population_that_dies_on_the_way_keeps_its_path(monkeypatch):
    monkeypatch.setattr(evolution_run, "_LEG_CENSUSES", 5)
    first, task = evolution_leg(first_legs(REQUEST)[0])
    famished = dataclasses.replace(task.population, resource=1e-4)
    last, following = evolution_leg(dataclasses.replace(task, population=famished))
    result = evolution_run.assemble(REQUEST, [first, last])
    assert following is None and "dies out within" in describe_evolution(result)
    assert mean_path(result.course)["phi"] == pytest.approx(first.course.phi, abs=1e-6)
    figure = evolution_figure(result, surroundings(REQUEST.start), playable=True)
    assert len(figure["frames"]) == len(first.frames)
