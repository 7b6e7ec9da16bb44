"""`growthdash ecogenetic`: fishing-induced evolution in North Sea plaice."""

import argparse
import dataclasses

from growthdash.analyses.life_history.ecogenetic import summary
from growthdash.analyses.life_history.ecogenetic.observations import compare, known_mean
from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest, stacked, study
from growthdash.commands.parameter_options import add_parameter_options, parameter_values
from growthdash.commands.report import Report
from growthdash.core.life_history.ecogenetic.model import Model
from growthdash.core.life_history.ecogenetic.simulation import Run
from growthdash.core.parameters import declared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_parameter_options(parser, EcogeneticRequest)
    parser.add_argument(
        "--preset",
        choices=PRESETS,
        default="calibrated",
        help="sets every option from --f-historic on; the defaults shown are those of calibrated",
    )
    add_parameter_options(parser, Model)
    parser.set_defaults(**dict.fromkeys(declared(Model)))


def run(arguments: argparse.Namespace) -> Report:
    given = parameter_values(arguments, Model)
    changes = {key: value for key, value in given.items() if value is not None}
    model = dataclasses.replace(PRESETS[arguments.preset].model, **changes)
    result = study(EcogeneticRequest(model=model, **parameter_values(arguments, EcogeneticRequest)))
    values = {
        "years": result.years,
        "with_evolution": _outcome(result.evolving),
        "without_evolution": _outcome(result.fixed),
        "observations": [
            vars(column) | {"misfit": column.misfit} for column in compare(model, result.evolving)
        ],
    }
    misfits = "\n".join("{:<38}ages {:<7}{}".format(*row) for row in summary.misfit_rows(result))
    text = (
        f"{summary.describe(result)}\n\nMisfit to Table S3 (root mean square)\n{misfits}\n\n"
        f"{summary.ASSUMPTIONS}"
    )
    return Report(text, values, summary.warnings(result))


def _outcome(runs: list[Run]) -> dict[str, object]:
    return {
        "mean": {name: known_mean(stacked(runs, name)) for name in runs[0].series},
        "replicates": [run.series | {"extinct_in": run.extinct_in} for run in runs],
    }
