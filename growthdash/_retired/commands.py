"""Released names of the commands."""

import argparse
import dataclasses
from collections.abc import Collection
from typing import Any

from growthdash.analyses._request import Request, options, texts
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.commands import _flags, _registry, _warnings
from growthdash.commands._command import Command
from growthdash.commands.report import Report
from growthdash.core.parameters import declared, flag
from growthdash.core.population.season import Season


@dataclasses.dataclass
class Verb:
    """The two functions that every command's module had."""

    verb: str

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        _add_flags(parser, _registry.load(self.verb))

    def run(self, arguments: argparse.Namespace) -> Report:
        return _flags.report(arguments, _registry.load(self.verb))


inspect, fit, stocks, traits = map(Verb, ("inspect", "fit", "stocks", "traits"))
equilibrium, simulate, hopf, harvest = map(Verb, ("equilibrium", "simulate", "hopf", "harvest"))
selection, evolve = map(Verb, ("selection", "evolve"))
ecogenetic, allocation = map(Verb, ("ecogenetic", "allocation"))


def _add_flags(parser: argparse.ArgumentParser, command: Command, omit: Collection = ()) -> None:
    """Parsed arguments held a number or a word for each flag, not a list of all that were given."""
    shown = dataclasses.replace(command)
    vars(shown)["options"] = {key: each for key, each in command.options.items() if key not in omit}
    _flags.add_flags(parser, shown)
    for action in list(parser._actions):
        option = shown.options.get(action.dest)
        if option and not option.repeatable and isinstance(action, argparse._AppendAction):
            action.__class__ = argparse._StoreAction  # type: ignore[assignment]
            if hasattr(option, "parameter"):
                default = None if command.preset else texts(command.opening)[action.dest] or None
                action.type, action.default = float, default and float(default[0])


def _request(arguments: argparse.Namespace, opening: Request) -> Any:
    command = _reader(opening)
    return command.request(_flags.flag_query(arguments, command))


def _reader(opening: Request) -> Command:
    return dataclasses.replace(_registry.load("inspect"), opening=opening)


class Parameters:
    @staticmethod
    def add_parameter_options(parser: argparse._ActionsContainer, model: Any, *omit: str) -> None:
        for key, each in declared(model).items():
            if key not in omit:
                purpose = f"{each.name}: {each.span} (default {each.default:g})"
                parser.add_argument(
                    flag(key), type=float, default=each.default, metavar="X", help=purpose
                )

    @staticmethod
    def parameter_values(arguments: argparse.Namespace, model: Any) -> dict[str, Any]:
        return {key: getattr(arguments, key) for key in declared(model) if key in arguments}


class Seasons:
    season_warnings = _warnings.season_warnings

    @staticmethod
    def add_season_options(parser: argparse.ArgumentParser) -> None:
        Parameters.add_parameter_options(parser, Season)


class Costs:
    @staticmethod
    def add_selection_options(parser: argparse.ArgumentParser) -> None:
        selection.add_arguments(parser)

    @staticmethod
    def selection_request(arguments: argparse.Namespace) -> SelectionRequest:
        return _request(arguments, SelectionRequest())

    @staticmethod
    def cost_warnings(arguments: argparse.Namespace) -> list[str]:
        given = [key for key in options(SelectionRequest) if getattr(arguments, key, None)]
        return _warnings.idle_cost_warnings(arguments.cost, given)


class Datasets:
    dataset_warnings, with_answers = _warnings.dataset_warnings, _warnings.with_answers

    @staticmethod
    def add_dataset_options(parser: argparse.ArgumentParser, *, weights: bool = True) -> None:
        omitted = () if weights else ("cpue", "weighting")
        _add_flags(parser, _reader(Dataset()), omitted)
        parser.set_defaults(**dict.fromkeys(omitted))

    @staticmethod
    def dataset_from(arguments: argparse.Namespace) -> Dataset:
        return _request(arguments, Dataset())
