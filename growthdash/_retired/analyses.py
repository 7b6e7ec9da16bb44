"""Released names of the analyses."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from growthdash.analyses import _source
from growthdash.analyses._request import Texts, options, with_values
from growthdash.analyses.evolution.run import EvolutionRequest
from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.analyses.fishing import yields
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.core._options import Choice, Number, Switch
from growthdash.core.parameters import Parameter, declared
from growthdash.tables import _options


def parameters(owner: Any, *, without: Any = None) -> dict[str, Parameter]:
    """The declarations of a request's numbers."""
    return {
        key: option.parameter
        for key, option in options(owner).items()
        if isinstance(option, Number) and not (without and key in options(without))
    }


class Datasets:
    NO_COLUMN = _options.NO_COLUMN
    condition_text, parse_condition = _options.condition_text, _options.parse_condition
    span_text, parse_header = _options.span_text, _options.parse_header
    file_argument = _source.file_argument


class Growth:
    SWITCHES = tuple(k for k, each in options(GrowthRequest).items() if isinstance(each, Switch))

    @staticmethod
    def parse_option(key: str, text: str) -> Any:
        option = options(GrowthRequest).get(key)
        return text if option is None or isinstance(option, Choice) else option.read(text)


class Evolution:
    PARAMETERS = parameters(EvolutionRequest, without=SelectionRequest)

    @staticmethod
    def to_request(
        start: SelectionRequest, numbers: Mapping[str, float], *, check_pruning: bool
    ) -> EvolutionRequest:
        own = {key: numbers[key] for key in Evolution.PARAMETERS}
        return with_values(EvolutionRequest(start=start, check_pruning=check_pruning), own)


class Fishing:
    @staticmethod
    def scenario(request: yields.FishingRequest) -> yields.Fishing:
        published = yields.fishing(yields.FishingRequest.from_query({"stock": [request.base]}))
        return dataclasses.replace(
            yields.fishing(request),
            reference_yield=published.reference_yield,
            reference_name="reference",
        )


class Traits:
    @staticmethod
    def numbers_in(query: Texts, model: Any) -> dict[str, Any]:
        def number(text: str) -> float | str:
            try:
                return float(text)
            except ValueError:
                return text

        return {key: number(query[key][-1]) for key in declared(model) if query.get(key)}

    @staticmethod
    def check_choice(key: str, value: str, options: Mapping[str, Any]) -> None:
        Choice(label=key, choices=options).check(key, value)


class Allocation:
    PARAMETERS = parameters(AllocationRequest)
