import json

import pytest

from growthdash.analyses.evolution._everyday import destination
from growthdash.analyses.evolution.selection import SelectionRequest, resident, surroundings
from growthdash.core.evolution.costs import Cost
from growthdash.core.population.model import Model
from growthdash.figures.evolution import invasion, landscape
from growthdash.pages.evolution import state


@pytest.mark.parametrize("name", state.PANELS)
def test_the_opening_resident_reaches_the_valley_in_every_panel(name):
    panel = state.PANELS[name]
    result = resident(panel)
    assert result.path.settled and result.path.phi[-1] < 1
    assert result.ends_on_manifold == ("no cost" in name)
    assert state.panel_name(panel.with_resident(0.1, 0.9)) == name


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [0.0, 0.9])
@pytest.mark.parametrize(
    "values",
    [{"kappa": 0.1}, {"K": 0.03269}, {"phi": 0, "zeta": 0}, {"kappa": 0.99, "a_max": 150, "K": 5}],
)
def test_figures_survive_the_ends_of_the_sliders(values, size):
    request = SelectionRequest(model=Model(**values), cost=Cost(size=size, kind="maintenance"))
    land, here, model = surroundings(request), resident(request), request.model
    trails = [landscape.Trail(phi=model.phi, zeta=model.zeta, path=here.path)]
    for figure in (
        landscape.contour_figure(land, model, trails),
        landscape.surface_figure(land, model, trails),
        invasion.mutants_figure(here),
        invasion.invasibility_figure(here),
    ):
        assert figure["data"] or figure["layout"]["annotations"]
        json.dumps(figure, allow_nan=False)


@pytest.mark.parametrize("text", ["0.5", "0.5,2", "a,b", "nan,0", "0.1,0.2,0.3"])
def test_a_bad_kept_path_is_refused_and_the_others_stay(text):
    kept, (problem,) = state.kept_from_query({"kept": [text, "0.25,1"]})
    assert kept == [[0.25, 1.0]]
    assert problem.endswith(f"not {text}.")


def test_an_address_cannot_ask_for_any_number_of_paths():
    kept, (problem,) = state.kept_from_query({"kept": ["0.5,0.5"] * 500})
    assert len(kept) == state.MOST_KEPT
    assert "500 paths" in problem


@pytest.mark.parametrize(
    ("start", "cost", "words"),
    [
        ((0.9, 0.6), Cost(), "0.55, one of many equally good"),
        (
            (0.55, 0.55),
            Cost(size=0.4),
            "falls from 0.55 to about 0: growth ends up ignoring the food",
        ),
        ((0.5, 0.3), Cost(size=0.4, trend="falling"), "0.64: growth ends up partly"),
        ((1, 0.1), Cost(), "stays near 1: growth follows the food entirely, and evolution stalls"),
        ((0.1, 0.1), Cost(), "die out"),
    ],
)
def test_the_headline_says_where_plasticity_goes(start, cost, words):
    assert words in destination(resident(SelectionRequest(cost=cost).with_resident(*start)))
