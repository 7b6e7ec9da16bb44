"""`growthdash sweep`: simulations along one parameter, up and down."""

import dataclasses
import functools
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from growthdash.analyses.population.branch import QUANTITIES, Branch, branch
from growthdash.analyses.population.sweep import SweepPoint, SweepRequest, first_legs, sweep_leg
from growthdash.commands._command import Command, Findings
from growthdash.core._progress import stage
from growthdash.figures.population.bifurcation import branch_figure


def _run(request: SweepRequest) -> Findings:
    """Follow the equilibrium along one parameter, and simulate the population up and down it.

    The model is that of `simulate`, with the resource following

        dR/dt = ν (K − R) − I_max f ∫ ℓ² n da,    f = R / (R_h + R).

    Each run starts on the cycle where the last one ended, so the two directions differ where two
    outcomes coexist. Periods are in days. Source: Croll (2022), chapter 4.

    >>> found = gd.sweep(along="K", phi=0.7, zeta=0.1, sweep_points=10, sweep_days=500)
    >>> len(found.table("runs"))
    20
    """
    steady, points = branch(request.branch), _simulated(request)
    parameter = request.branch.axis.parameter
    cycling = sum(point.settled and point.period is not None for point in points)
    unsettled = sum(not point.settled for point in points)
    summary = (
        f"Of {len(points)} runs along {parameter.symbol} ({parameter.span}), {cycling} settle on a "
        f"cycle, {len(points) - cycling - unsettled} on a steady state or extinction, and "
        f"{unsettled} on nothing yet."
    )
    events = _events(steady)
    lines = [summary] + [
        f"{each['Event']} at {each['Value']:.6g}"
        + (f", with a period of {each['Period (d)']:.1f} days" if each["Period (d)"] else "")
        for each in events
    ]
    values = {
        "along": request.branch.axis.key,
        "equilibrium": {"values": steady.values} | steady.levels,
        "branching": steady.values[steady.branching],
        "hopf": steady.values[steady.hopf],
        "hopf_periods": steady.hopf_periods,
        "runs": [dataclasses.asdict(point) for point in points],
    }
    warning = f"{unsettled} of the runs have not settled; try more --sweep-days."
    return Findings(
        "\n".join([*lines, "For every run, add --json."]),
        values,
        [warning] if unsettled else [],
        summary=summary,
        tables={"changes": lambda: events, "runs": lambda: [_row(point) for point in points]},
        figures={
            name: functools.partial(branch_figure, steady, points, name, request.branch.model)
            for name in QUANTITIES
        },
    )


def _simulated(request: SweepRequest) -> list[SweepPoint]:
    """Both directions side by side, a leg at a time, so that Ctrl+C need not wait for the end."""
    legs, points = first_legs(request), []
    with ThreadPoolExecutor() as threads, stage("Simulating up and down") as reach:
        while legs:
            done = list(threads.map(sweep_leg, legs))
            points += [point for found, _ in done for point in found]
            legs = [following for _, following in done if following]
            reach(len(points) / (2 * request.count))
    return sorted(points, key=lambda point: not point.rising)


def _events(steady: Branch) -> list[dict[str, Any]]:
    rows = [("Persistence changes", steady.values[index], None) for index in steady.branching]
    rows += [
        ("Stability changes", steady.values[index], period)
        for index, period in zip(steady.hopf, steady.hopf_periods, strict=True)
    ]
    rows.sort(key=lambda row: row[1])
    return [dict(zip(("Event", "Value", "Period (d)"), row, strict=True)) for row in rows]


def _row(point: SweepPoint) -> dict[str, Any]:
    row = dataclasses.asdict(point)
    for name, (trough, peak) in row.pop("extremes").items():
        row |= {f"{name}_min": trough, f"{name}_max": peak}
    return row


_COMMAND = Command(SweepRequest(), _run)
