"""`growthdash ecogenetic`: fishing-induced evolution in North Sea plaice."""

import functools
from typing import Any

from growthdash.analyses.life_history.ecogenetic import summary
from growthdash.analyses.life_history.ecogenetic.observations import compare, known_mean
from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest, stacked, study
from growthdash.commands._command import Command, Findings
from growthdash.core._options import Choice
from growthdash.core.life_history.ecogenetic.simulation import Run
from growthdash.figures.life_history.ecogenetic import series_figure

_DRAWN = ("u", "c", "a", "age_at_maturation", "length_at_maturation", "biomass", "yield")


def _run(request: EcogeneticRequest) -> Findings:
    """Simulate how fishing since 1900 changes the inherited traits of North Sea plaice.

    Each fish grows in weight w (g, per year) as

        dw/dt = a w^(3/4) − b w − c w,

    where the investment c starts when it matures. It inherits a, c and its readiness to mature.
    Every replicate is run with and without evolution. Source: the supplement of Mollet et al.
    (2016); some equations that it leaves out are assumed.

    >>> run = gd.ecogenetic(replicates=1, scale=0.05, years=120)
    >>> len(run.to_dict()["with_evolution"]["replicates"])
    1
    """
    model, result = request.model, study(request)
    values: dict[str, Any] = {
        "years": result.years,
        "with_evolution": _outcome(result.evolving),
        "without_evolution": _outcome(result.fixed),
        "observations": [
            vars(column) | {"misfit": column.misfit} for column in compare(model, result.evolving)
        ],
    }
    misfits = "\n".join("{:<38}ages {:<7}{}".format(*row) for row in summary.misfit_rows(result))
    sentence = f"{summary._in_everyday_words(result)} {summary.describe(result)}"
    parts = [
        sentence,
        f"{summary._MISFIT}\n{misfits}",
        summary._describe_crowding(result),
        summary.ASSUMPTIONS,
    ]

    def means(kind: str) -> dict[str, Any]:
        return {"year": result.years} | values[kind]["mean"]

    return Findings(
        "\n\n".join(filter(None, parts)),
        values,
        summary.warnings(result),
        summary=sentence,
        tables={
            "misfit": lambda: [
                dict(zip(("Observed", "Ages", "Error"), row, strict=True))
                for row in summary.misfit_rows(result)
            ],
            "with evolution": lambda: means("with_evolution"),
            "without evolution": lambda: means("without_evolution"),
        },
        figures={name: functools.partial(series_figure, result, name) for name in _DRAWN},
    )


def _outcome(runs: list[Run]) -> dict[str, object]:
    return {
        "mean": {name: known_mean(stacked(runs, name)) for name in runs[0].series},
        "replicates": [run.series | {"extinct_in": run.extinct_in} for run in runs],
    }


class _Preset(Choice):
    def read(self, text: str) -> EcogeneticRequest:
        return EcogeneticRequest(model=PRESETS[super().read(text)].model)


_COMMAND = Command(
    EcogeneticRequest(),
    _run,
    preset=_Preset(
        key="preset",
        label="Preset",
        meaning="It sets the model's parameters; the defaults shown are those of calibrated.",
        choices={name: preset.label for name, preset in PRESETS.items()},
    ),
)
