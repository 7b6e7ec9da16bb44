"""The options for a seasonal K."""

import argparse

from growthdash.commands.parameter_options import add_parameter_options
from growthdash.core.population.season import NO_SEASON, Season


def add_season_options(parser: argparse.ArgumentParser) -> None:
    """Add `--season-amplitude` and `--season-period`."""
    formula = "K(t) = K (1 + amplitude sin(2 pi t / period))"
    add_parameter_options(parser.add_argument_group("seasons, an extension", formula), Season)


def season_warnings(season: Season) -> list[str]:
    """A warning if seasons have a period but no amplitude."""
    if season.forced or season == NO_SEASON:
        return []
    return ["The seasonal amplitude is 0, so the period changes nothing. Give --season-amplitude."]
