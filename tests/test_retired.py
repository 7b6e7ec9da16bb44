"""Released names that growthdash no longer uses itself still do what they did."""

import argparse
import importlib

import pytest
from growthdash.analyses.dynamics import DynamicsRequest
from growthdash.analyses.selection import SelectionRequest
from growthdash.analyses.traits import request as traits_request
from growthdash.pages.bifurcation import state as bifurcation
from growthdash.pages.dynamics import state as dynamics

from growthdash.analyses import dataset, evolution_run
from growthdash.analyses.growth import request as growth_request
from growthdash.commands import cost_options, dataset_options, parameter_options, season_options
from growthdash.core.evolution.costs import Cost
from growthdash.core.population.model import Model
from growthdash.core.population.season import Season
from growthdash.errors import InputError
from growthdash.pages import controls, seasons
from growthdash.pages.evolution import simulation_state
from growthdash.pages.evolution import state as evolution
from growthdash.pages.fishing import state as fishing
from growthdash.pages.growth import state as growth
from growthdash.pages.life_history.ecogenetic import state as ecogenetic


def parsed(add, words, **options):
    parser = argparse.ArgumentParser()
    add(parser, **options)
    return parser.parse_args(words.split())


def defaults(parameters):
    return {key: each.default for key, each in parameters.items()}


@pytest.mark.parametrize(
    ("verb", "words", "key", "value"),
    [
        ("inspect", "simulated_sample --where Sex=F --where Sex=M", "fish", 300),
        ("fit", "simulated_sample --model gompertz", "model", "gompertz"),
        ("equilibrium", "--K 0.01", "persists", False),
        ("harvest", "--stock sole --effort 0", "yield", 0),
    ],
)
def test_a_commands_module_adds_its_arguments_and_runs(verb, words, key, value):
    module = importlib.import_module(f"growthdash.commands.{verb}")
    assert module.run(parsed(module.add_arguments, words)).values[key] == value


def test_the_options_of_commands():
    arguments = parsed(cost_options.add_selection_options, "--phi 0.3 --cost-trend falling")
    assert (arguments.phi, arguments.zeta, arguments.cost_trend) == (0.3, 1.0, "falling")
    expected = SelectionRequest(model=Model(phi=0.3), cost=Cost(trend="falling"))
    assert cost_options.selection_request(arguments) == expected
    assert "The cost is 0" in cost_options.cost_warnings(arguments)[0]
    arguments = parsed(season_options.add_season_options, "--season-period 100")
    assert Season(**parameter_options.parameter_values(arguments, Season)).season_period == 100
    words = "simulated_sample --ages 2-5 --group-column none"
    arguments = parsed(dataset_options.add_dataset_options, words, weights=False)
    choices = dataset_options.dataset_from(arguments).choices
    assert (choices.ages, choices.group_columns, arguments.cpue) == ((2, 5), (), None)


def test_the_readers_of_text():
    assert dataset.parse_condition(dataset.condition_text("Sex", "F")) == ("Sex", "F")
    assert (dataset.span_text(1, float("inf")), dataset.parse_header("none")) == ("1-", "")
    assert growth_request.parse_option("age_breaks", "4, 7") == (4, 7)
    assert traits_request.numbers_in({"phi": ["0.2"], "K": ["x"]}, Model) == {"phi": 0.2, "K": "x"}
    with pytest.raises(InputError, match="must be a or b, not c"):
        traits_request.check_choice("kind", "c", {"a": 1, "b": 2})
    assert controls.choices_from_query({"view": ["a", "b"]}, {"view": ["b"]}) == ({"view": "b"}, [])


def test_the_state_of_the_population_pages():
    numbers, chosen, problems = dynamics.from_query({"phi": ["0.2"], "K": ["9"], "opening": ["1"]})
    assert (numbers["K"], chosen["opening"], len(problems)) == (Model().K, "1", 1)
    request = dynamics.to_request(numbers, fixed_fecundity=True)
    assert request == DynamicsRequest(model=Model(phi=0.2), fixed_fecundity=True)
    assert dynamics.to_query(request) == {"phi": "0.2", "fixed_fecundity": "1"}
    assert seasons.to_season(numbers) == Season()
    menus = {f"bifurcation-{key}": next(iter(own)) for key, own in bifurcation.OPTIONS.items()}
    held = defaults(bifurcation.PARAMETERS) | menus | {"zeta": 0.1, "bifurcation-scale": "linear"}
    assert bifurcation.to_query(held) == {"zeta": "0.1", "scale": "linear"}
    assert bifurcation.to_model(held) == bifurcation.to_map(held).model == Model(zeta=0.1)
    assert bifurcation.to_map(held).y.linear and bifurcation.to_sweep(held).count == 200


def test_the_state_of_the_evolution_page():
    menus = {f"evolution-{key}": next(iter(own)) for key, own in evolution.OPTIONS.items()}
    held = defaults(evolution.PARAMETERS) | menus | {"cost": 0.4, "evolution-kept": [[0.5, 0.25]]}
    assert evolution.to_query(held) == {"cost": "0.4", "kept": ["0.5,0.25"]}
    start = evolution.to_request(held)
    assert (start.model.phi, start.cost.size) == (0.55, 0.4)
    query = {"days": ["900"], "check_pruning": ["1"]}
    numbers, checked, problems = simulation_state.settings_from_query(query)
    request = evolution_run.to_request(start, numbers, check_pruning=checked)
    assert (request.start, request.days, problems) == (start, 900, [])
    assert (
        simulation_state.from_controls(start, numbers | {"evolve-check_pruning": True}) == request
    )
    assert simulation_state.settings_to_query(request) == {"days": "900", "check_pruning": "1"}


def test_the_state_of_the_other_pages():
    request = fishing.to_request(defaults(fishing.PARAMETERS), base="plaice", larval_limit=True)
    stated = {"stock": "plaice", "phi": "0.5", "effort": "0.5"}
    assert fishing.to_query(request) == stated | {"larval_limit": "1"}
    query = {"no_shrink": ["1"], "cohort": ["2005"]}
    held, problems = growth.control_values(query)
    assert (growth.to_query(held), growth.cohort_shown(query), problems) == (query, 2005, [])
    assert growth.control_inputs()["no_shrink"].component_id == growth.control_id("no_shrink")
    request = ecogenetic.to_request(defaults(ecogenetic.PARAMETERS) | {"mesh": 9})
    address = ecogenetic.to_query(request, {"view": "traits", "run": "full"})
    assert address == {"tab": "ecogenetic", "mesh": "9", "run": "full"}
