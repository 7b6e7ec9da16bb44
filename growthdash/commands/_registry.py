"""Every analysis command. A line here makes it a command line and a function of `growthdash`."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from growthdash.commands._command import Command

# The module that has its `_COMMAND`, and what it is for.
COMMANDS = {
    "inspect": (
        "growth.inspect",
        "show how a file is read: its columns, usable fish and rows left out",
    ),
    "fit": ("growth.fit", "fit a growth curve or the cohort model to ages and lengths"),
    "biology": (
        "biology._biology",
        "maturity, weight, mortality, the age-length key and the agreement of age readers",
    ),
    "stocks": ("stocks.compare", "compare growth across species and areas"),
    "equilibrium": (
        "population.equilibrium",
        "the population model's equilibrium and its stability",
    ),
    "simulate": ("population.simulate", "simulate the population model and measure its cycles"),
    "hopf": ("population.hopf", "the values of K at which the population starts or stops cycling"),
    "regime-map": (
        "population._regime_map",
        "where in a plane of two parameters the population dies out, settles or cycles",
    ),
    "sweep": ("population._sweep", "simulate the population along one parameter, up and down"),
    "selection": (
        "evolution.selection",
        "the selection gradients on plasticity and on the set growth rate",
    ),
    "evolve": (
        "evolution.evolve",
        "simulate the evolution of plasticity in a population of genotypes",
    ),
    "harvest": ("fishing.harvest", "yield and reference points of a fished stock"),
    "project": ("catch_options._project", "catch options for a stock, from its assessment"),
    "traits": (
        "life_history.traits",
        "life-history traits from the growth trajectories of single fish",
    ),
    "ecogenetic": ("life_history.ecogenetic", "simulate fishing-induced evolution in plaice"),
    "allocation": (
        "life_history.allocation",
        "the allocation to reproduction that gives most offspring",
    ),
}


def load(verb: str) -> "Command":
    """Import one command, so that none waits for another's libraries."""
    return importlib.import_module(f"growthdash.commands.{COMMANDS[verb][0]}")._COMMAND
