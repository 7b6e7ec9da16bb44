import dataclasses

import numpy as np
import pytest

from growthdash.analyses.evolution.selection_summary import describe_invasibility
from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import Selection
from growthdash.core.evolution.invasibility import pairwise_invasibility
from growthdash.core.evolution.landscape import landscape
from growthdash.core.population.model import Model
from tests.core.evolution import plain


def test_the_singular_point_lies_on_the_manifold():
    (point,) = pairwise_invasibility(Model(phi=0.5), Cost(), "zeta").singular_points
    assert (point.value, point.kind) == (pytest.approx(0.770299, abs=5e-7), "stable")


@pytest.mark.parametrize("cost", plain.COSTS)
@pytest.mark.parametrize("trait", ["phi", "zeta"])
def test_a_stable_point_invades_all_and_resists_all(cost, trait):
    model = Model(phi=0.4, zeta=0.8)
    plot = pairwise_invasibility(model, cost, trait)
    (point,) = plot.singular_points
    assert point.kind == "stable"

    def traits(value):
        moved = dataclasses.replace(model, **{trait: value})
        return moved.phi, moved.zeta

    for other in (point.value - 0.001, point.value + 0.001, 0.2, 0.95):
        assert plain.fitness(model, cost, traits(point.value), traits(other)) < 0
        assert plain.fitness(model, cost, traits(other), traits(point.value)) > 0
    assert plot.fitness[70, 95] == pytest.approx(
        plain.fitness(model, cost, traits(0.95), traits(0.7))
    )


def test_reversed_selection_turns_stable_points_and_isoclines_into_repelling_ones(monkeypatch):
    """No setting of the model is known to have a repelling point of its own."""
    model, cost = Model(phi=0.4, zeta=0.8), Cost(size=0.4)

    def found():
        lines = [line for line in landscape(model, cost).isoclines if line.trait == "phi"]
        return pairwise_invasibility(model, cost, "phi"), lines

    before, (stable,) = found()
    monkeypatch.setattr(Selection, "gradient", lambda at, trait: -getattr(at, f"gradient_{trait}"))
    after, (repelling,) = found()
    assert (stable.kind, repelling.kind) == ("stable", "repelling")
    assert np.array_equal(stable.zeta, repelling.zeta, equal_nan=True)
    (point,) = after.singular_points
    assert (point.value, point.kind) == (
        pytest.approx(before.singular_points[0].value),
        "repelling",
    )
    assert "is a repelling singular point" in describe_invasibility(after, model)


def test_traits_are_neutral_on_their_trivial_isoclines():
    trivial = plain.feeding_level(Model(kappa=0.9), Cost(), 1.0, 0.0)
    for model, trait in ((Model(phi=1.0), "zeta"), (Model(kappa=0.9, zeta=trivial), "phi")):
        plot = pairwise_invasibility(model, Cost(), trait)
        assert (plot.neutral, plot.singular_points) == (True, [])
        assert not plot.fitness.any()


def test_directional_selection_has_no_singular_point():
    plot = pairwise_invasibility(Model(zeta=0.2), Cost(), "phi")
    assert (plot.singular_points, plot.neutral, plot.rises) == ([], False, True)
    assert np.isnan(plot.fitness[:, 0]).all()
