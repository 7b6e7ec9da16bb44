"""Released names of the pages."""

import dataclasses
from collections.abc import Collection, Mapping
from typing import Any

from dash import Input

from growthdash._retired.analyses import Evolution as EvolutionRun
from growthdash._retired.analyses import parameters
from growthdash.analyses._request import Query, accepted, changes, values, with_values
from growthdash.analyses.evolution.run import EvolutionRequest
from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest
from growthdash.analyses.life_history.traits.request import MAINTENANCE
from growthdash.analyses.population.dynamics import DynamicsRequest
from growthdash.analyses.population.regime_map import MapRequest
from growthdash.analyses.population.sweep import SweepRequest
from growthdash.core._options import Choice, Number, Option
from growthdash.core.parameters import Parameter, declared
from growthdash.core.population.model import Model
from growthdash.core.population.season import Season
from growthdash.errors import InputError
from growthdash.pages._form import Controls, Form
from growthdash.pages.evolution import _view as evolution
from growthdash.pages.fishing import _view as fishing
from growthdash.pages.growth import _view as growth
from growthdash.pages.life_history.ecogenetic import _view as ecogenetic
from growthdash.pages.life_history.traits import _view as traits
from growthdash.pages.population.bifurcation import _view as bifurcation
from growthdash.pages.population.dynamics import _view as dynamics
from growthdash.pages.stocks import _view as stocks

_SWITCH = ("0", "1")


def _single(query: Query) -> dict[str, str]:
    return {key: texts[-1] for key, texts in query.items()}


def _menus(form: Form, *keys: str) -> dict[str, dict[str, str]]:
    return {key: dict(form.labels(key)) for key in keys}


def _sliders(form: Form) -> dict[str, Parameter]:
    """The declarations, with the page's own defaults."""
    held = form.values(form.opening)
    return {key: dataclasses.replace(p, default=held[key]) for key, p in form.sliders.items()}


def _each(own: list[tuple[Option, Any]], query: Query) -> tuple[dict[str, Any], list[str]]:
    found, problems = {}, []
    for option, default in own:
        try:
            found[option.key] = option.parse(query[option.key]) if option.key in query else default
        except InputError as error:
            found[option.key] = default
            problems.append(f"In the address, {error} Using {option.write(default)} instead.")
    return found, problems


class Queries:
    @staticmethod
    def values_from_query(
        parameters: Mapping[str, Parameter], query: Query
    ) -> tuple[dict[str, float], list[str]]:
        return _each([(Number.of(p, key=key), p.default) for key, p in parameters.items()], query)

    @staticmethod
    def choices_from_query(
        options: Mapping[str, Collection[str]], query: Query
    ) -> tuple[dict[str, str], list[str]]:
        own = [Choice(key=k, label=k, choices=dict.fromkeys(v, "")) for k, v in options.items()]
        return _each([(each, next(iter(each.choices))) for each in own], query)


class Seasons:
    @staticmethod
    def to_season(values: Mapping[str, Any]) -> Season:
        return Season(**{key: values[key] for key in declared(Season)})


class Dynamics:
    PARAMETERS = _sliders(dynamics.FORM)
    CHOICES = _menus(dynamics.FORM, "view") | {"fixed_fecundity": _SWITCH, "opening": _SWITCH}

    @staticmethod
    def to_request(values: Controls, *, fixed_fecundity: bool) -> DynamicsRequest:
        return with_values(DynamicsRequest(), values | {"fixed_fecundity": fixed_fecundity})

    @staticmethod
    def from_query(query: Query) -> tuple[dict[str, float], dict[str, str], list[str]]:
        numbers, problems = Queries.values_from_query(Dynamics.PARAMETERS, query)
        chosen, refused = Queries.choices_from_query(Dynamics.CHOICES, query)
        return numbers, chosen, problems + refused

    @staticmethod
    def to_query(request: DynamicsRequest) -> dict[str, str]:
        return _single(request.to_query())


class Bifurcation:
    PARAMETERS = _sliders(bifurcation.FORM)
    OPTIONS = _menus(bifurcation.FORM, "diagram", "x", "y", "along", "quantity", "scale")

    @staticmethod
    def option(controls: Controls, name: str) -> str:
        return controls[bifurcation.FORM.id(name)]

    @staticmethod
    def to_model(controls: Controls) -> Model:
        return bifurcation.FORM.read(controls).model

    @staticmethod
    def to_map(controls: Controls) -> MapRequest:
        return bifurcation.FORM.read(controls).map()

    @staticmethod
    def to_sweep(controls: Controls) -> SweepRequest:
        return bifurcation.FORM.read(controls).sweep()

    @staticmethod
    def to_query(controls: Controls) -> dict[str, str]:
        return _single(bifurcation.FORM.read(controls).to_query())


class Evolution:
    PARAMETERS = _sliders(evolution.FORM)
    OPTIONS = _menus(evolution.FORM, "cost_trend", "cost_kind", "view")

    @staticmethod
    def option(controls: Controls, name: str) -> Any:
        return controls[evolution.FORM.id(name)]

    @staticmethod
    def to_request(controls: Controls) -> SelectionRequest:
        return evolution.FORM.read(controls).request

    @staticmethod
    def to_query(controls: Controls) -> dict[str, str | list[str]]:
        query = evolution.FORM.read(controls).to_query()
        return {**_single(query), "kept": query.get("kept", [])}

    @staticmethod
    def kept_from_query(query: Query) -> tuple[list[list[float]], list[str]]:
        view, problems = evolution.FORM.open({"kept": query.get("kept", [])})
        return [list(start) for start in view.kept], problems


class Simulation:
    CHECK = "check_pruning"

    @staticmethod
    def settings_from_query(query: Query) -> tuple[dict[str, float], bool, list[str]]:
        settings, problems = evolution.SIMULATION.open(query)
        held = values(settings)
        return {key: held[key] for key in EvolutionRun.PARAMETERS}, held[Simulation.CHECK], problems

    @staticmethod
    def settings_to_query(request: EvolutionRequest) -> dict[str, str]:
        return _single(evolution.Simulation(run=request).to_query())

    @staticmethod
    def from_controls(start: SelectionRequest, controls: Controls) -> EvolutionRequest:
        return dataclasses.replace(evolution.SIMULATION.read(controls).run, start=start)


class Fishing:
    PARAMETERS = parameters(FishingRequest)
    SLIDERS = PARAMETERS | {
        "effort": dataclasses.replace(PARAMETERS["effort"], low=0.01, logarithmic=True)
    }
    PHI_RANGE = declared(fishing.View)

    @staticmethod
    def to_request(values: Controls, *, base: str, larval_limit: bool) -> FishingRequest:
        return with_values(FishingRequest(), values | {"stock": base, "larval_limit": larval_limit})

    @staticmethod
    def to_query(request: FishingRequest) -> dict[str, str]:
        return _single(changes(request, stated=request._stated()))


class Growth:
    KEYS = tuple(growth.FORM.keys)

    @staticmethod
    def control_id(key: str) -> str:
        return growth.FORM.id(key)

    @staticmethod
    def control_inputs() -> dict[str, Input]:
        return growth.FORM.inputs()

    @staticmethod
    def control_values(query: Query) -> tuple[Controls, list[str]]:
        view, problems = growth.FORM.open(query)
        return growth.FORM.values(view), problems

    @staticmethod
    def to_query(values: Mapping[str, Any]) -> Query:
        return growth.typed(dict(values))

    @staticmethod
    def cohort_shown(query: Query) -> int | None:
        return growth.View.from_query({"cohort": query.get("cohort", [])}).cohort


class Stocks:
    VIEWS = _menus(stocks.FORM, *stocks.FORM.keys)


class Ecogenetic:
    PARAMETERS = _sliders(ecogenetic.FORM)
    OPTIONS = {key: tuple(ecogenetic.FORM.labels(key)) for key in ("view", "run")}  # noqa: RUF012

    @staticmethod
    def to_request(values: Mapping[str, Any]) -> EcogeneticRequest:
        return with_values(EcogeneticRequest(), values)

    @staticmethod
    def to_query(request: EcogeneticRequest, chosen: Mapping[str, str]) -> dict[str, str]:
        view = accepted(ecogenetic.View(request=request), {k: [v] for k, v in chosen.items()})[0]
        return {"tab": ecogenetic.FORM.group} | _single(view.to_query())


class Traits:
    SLIDERS = {"maintenance": MAINTENANCE} | traits.FORM.sliders
    OPTIONS = (*traits.FORM.inputs(), "estimation")
    from_controls, to_values = traits.from_controls, traits.to_values
