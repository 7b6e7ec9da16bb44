"""`growthdash project`: catch options for an assessed stock, or for a file of aged fish."""

from collections.abc import Collection
from typing import Any

from growthdash.analyses.catch_options import _table, _words
from growthdash.analyses.catch_options._outlook import CatchOptions, catch_options
from growthdash.analyses.catch_options._request import KINDS, CatchRequest
from growthdash.commands._command import Command, Findings
from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.figures.catch_options import _curves, _years


def _run(request: CatchRequest) -> Findings:
    """Project a stock under a way of fishing it, beside status quo and the usual other options.

    It projects an assessment, and does not make one. With Z = F + M at each age, numbers N and
    catches C follow

        N[a+1, t+1] = N[a, t] exp(−Z),    C = N (1 − exp(−Z)) F / Z.

    Weights and rates are the means of the last three years. With growth="density" the weights
    follow the stock's biomass, as far as they have done so in the past. Results are in tonnes, and
    are medians over the simulated futures. Source: Baranov (1918) for the catch, and the cohort
    model of Croll (2022), chapter 2, for growth.

    >>> found = gd.project("simulated_assessment", effort_change=-25, fbar_ages="2-6").to_dict()
    >>> round(found["f_status_quo"], 2), round(found["years"]["2025"]["f"], 2)
    (0.4, 0.3)
    """
    result = catch_options(request)
    known, rows, main = result.known, _table.option_rows(result), result.comparison()

    values = {
        "name": result.name,
        "units": known.units,
        "fbar_ages": known.stock.f_ages,
        "f_status_quo": known.stock.f_status_quo,
        "f_max": result.f_max(),
        "limit": result.setting.limit,
        "density": vars(known.crowding) if known.crowding else None,
        "history": _table.history_values(result),
        "years": _table.yearly_values(result, main.chosen),
        "status_quo": _table.yearly_values(result, main.status_quo),
        "options": [_table.option_values(result, row) for row in rows],
        "long_term": {growth: _long_term(result, growth) for growth in result.growths},
        "sources": [dict(zip(known.sources[0], row, strict=True)) for row in known.sources[1:]],
        "notes": known.notes,
    }
    summary = f"{result.name}: {_words.headline(result)}"
    shown = _table.options_table(result, rows)
    # A terminal has no room for headings as long as the page's.
    narrow = shown.set_axis(["Option", *(f"[{n}]" for n in range(1, shown.shape[1]))], axis=1)
    text = [
        f"{summary}\n{_words.details(result)}",
        narrow.to_string(index=False),
        "\n".join(f"[{n}] {heading}" for n, heading in enumerate(shown.columns) if n),
        _table.caption(result),
        _words.crowding_words(result),
        _words.long_term_words(result),
        _table.reference_points(result).to_string(index=False),
        "\n".join(
            ": ".join([what, ", ".join(filter(None, own))]) for what, *own in known.sources[1:]
        ),
        "\n".join([*known.notes, _words.disclaimer(result.known)]),
    ]
    return Findings(
        "\n\n".join(text),
        values,
        _words.cautions(result),
        summary=f"{summary} {_words.disclaimer(result.known)}",
        tables=_table.tables(result),
        figures={
            "outlook": lambda: _years.outlook_figure(result, ("ssb", "landings")),
            "discards": lambda: _years.outlook_figure(result, ("discards", "mean_weight")),
            "history": lambda: _years.history_figure(result),
            "risk": lambda: _curves.risk_figure(result, rows),
            "crowding": lambda: _years.crowding_figure(result),
            "long term": lambda: _curves.long_term_figure(result),
            "recruitment": lambda: _curves.recruitment_figure(result),
        },
    )


def _long_term(result: CatchOptions, growth: str) -> dict[str, Any]:
    own = result.long_term(growth)
    return {
        "f_msy": own.f_msy,
        "msy": own.msy,
        "f_95_percent_msy": own.good_range,
        "f_5_percent_risk": own.f_safe,
        "f_max": result.f_max(growth),
        "curve": {"f": own.f, "landings": own.landings[1], "ssb": own.ssb[1], "risk": own.risk},
    }


def _check(request: CatchRequest, given: Collection[str]) -> list[str]:
    if extra := [flag(key) for key in request.unused if key in given]:
        taken = " and ".join(map(flag, KINDS[request.kind][1]))
        raise InputError(f"Give one option at a time: {extra[0]} does not go with {taken}.")
    return []


_COMMAND = Command(CatchRequest(), _run, check=_check)
