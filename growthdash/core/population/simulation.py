"""Simulate the population with the Escalator Boxcar Train (de Roos 1988; Croll 2022, ch. 4)."""

import dataclasses
import itertools
import math

import numpy as np

from growthdash.core._progress import counted
from growthdash.core.population import rates, stepping
from growthdash.core.population.cohorts import DENSITY, LENGTH
from growthdash.core.population.cycles import attractor
from growthdash.core.population.equilibrium import equilibrium, equilibrium_of
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.run import Floats, Run, State
from growthdash.core.population.season import NO_SEASON, Season
from growthdash.errors import InputError

DEFAULT_STEP = 0.5

_STEP_RANGE = (0.001, 2.0)
_MOST_STEPS = 2_000_000
_MOST_COHORT_STEPS = 5e9
_MOST_SNAPSHOTS = 1000
_INOCULUM_BIRTH_RATE = 1e-4
# The state is kept at this many moments, so that snapshots replay only the end of a run.
_CHECKPOINTS = 16
# A run that varies by less than this share for a lifespan is at its equilibrium, and stays there.
_AT_REST = 1e-9


def equilibrium_state(
    model: Model, *, perturbation: float = 0.5, step: float = DEFAULT_STEP
) -> State:
    """The equilibrium with the share `perturbation` of its consumers removed.

    Where no population persists, this is a small one of all ages with the resource at K.
    """
    if not 0.0 <= perturbation <= 1.0:
        raise InputError(f"perturbation must be a share from 0 to 1, not {perturbation}.")
    return equilibrium_state_of(model.constants(), perturbation, step)


def equilibrium_state_of(c: Constants, perturbation: float, step: float) -> State:
    """The same for constants that no `Model` need allow, such as those of a costly genotype."""
    steady, ages = equilibrium_of(c), _cohort_ages(c.a_max, step)
    birth_rate = steady.birth_rate if steady.persists else _INOCULUM_BIRTH_RATE
    growth = rates.growth_rate(rates.feeding_level(steady.resource, c), c.l_birth, c)
    return State(
        time=0.0,
        resource=steady.resource,
        ages=ages,
        lengths=c.l_birth - growth / c.r_B * np.expm1(-c.r_B * ages),
        densities=(1.0 - perturbation) * birth_rate * _width(ages) * np.exp(-c.mu_b * ages),
    )


def simulate(
    model: Model,
    *,
    days: float,
    step: float = DEFAULT_STEP,
    start: State | None = None,
    fixed_fecundity: bool = False,
    snapshots: int = 0,
    season: Season = NO_SEASON,
) -> Run:
    """Follow the consumers and their food through time.

    With n(t, a) the density of animals of age a, and ℓ(t, a) their length, the model is

        ∂n/∂t + ∂n/∂a = −(μ_b + μ_s) n,    n(t, 0) = ∫ β n da
        ∂ℓ/∂t + ∂ℓ/∂a = r_B F_g,           ℓ(t, 0) = ℓ_b
        dR/dt = ν (K − R) − ∫ I_max f ℓ² n da

    This is Table 4.1 and eq. 4.15 of Croll (2022). The module `rates` has each rate, with the
    forms that it takes in starvation.

    Args:
        model: The consumer and its environment.
        days: The length of the run.
        step: Both the time step and the width of a cohort, in days. It is shortened if need be to
            divide the maximum age.
        start: The state on day 0, by default `equilibrium_state(model)`. It may come from a run
            with other parameters or another step.
        fixed_fecundity: Whether adults reproduce as if the resource stayed at its equilibrium
            (Croll 2022, Fig. 4.4).
        snapshots: How many states to keep. They are spread evenly over the last cycle, or over the
            last lifespan if there is no cycle.
        season: A seasonal food supply, which starts with K at its mean and rising.

    Returns:
        The resource (10⁶ cells/ml), the consumers (per ml) and their rates after each step.

    Example:
        A stable population returns to its equilibrium after losing half of its animals.

        >>> run = simulate(Model(phi=0.5), days=1000)
        >>> print(f"{run.resource[-1]:.4f}")
        0.0364
    """
    ages = _cohort_ages(model.a_max, step)
    steps = _step_count(days, ages)
    if not 0 <= snapshots <= _MOST_SNAPSHOTS:
        raise InputError(f"snapshots must be from 0 to {_MOST_SNAPSHOTS}, not {snapshots}.")
    c, h = model.constants(), _width(ages)
    fixed_f = rates.feeding_level(equilibrium(model).resource, c) if fixed_fecundity else math.nan
    start = equilibrium_state(model, step=step) if start is None else _regrid(start, ages, model)

    time = np.arange(steps + 1, dtype=np.float64) * h
    series, K = np.empty((stepping.SERIES, steps + 1)), season.capacity(model.K, time)
    checkpoints, at_rest = [start], False
    ends = np.unique(np.linspace(0, steps, _CHECKPOINTS + 1).astype(int)).tolist()
    for first, last in counted(list(itertools.pairwise(ends)), "Simulating the population"):
        if at_rest:
            series[:, first : last + 1] = series[:, [first]]
            checkpoints.append(dataclasses.replace(checkpoints[-1], time=last * h))
            continue
        state, leg = _continue(checkpoints[-1], K[first : last + 1], fixed_f, c)
        known = min(first, 1)  # a leg cannot tell who matured in the step before it
        series[:, first + known : last + 1] = leg[:, known:]
        checkpoints.append(state)
        at_rest = not season.forced and last - first >= len(ages) and _is_flat(leg)
    run = Run(
        model=model,
        season=season,
        time=time,
        resource=series[stepping.RESOURCE],
        juveniles=series[stepping.JUVENILES],
        adults=series[stepping.ADULTS],
        birth_rate=series[stepping.BIRTH_RATE],
        growth_investment=series[stepping.GROWTH],
        reproduction_investment=series[stepping.REPRODUCTION],
        maturation_rate=series[stepping.MATURATION_RATE],
        age_at_maturity=series[stepping.AGE_AT_MATURITY],
        final=checkpoints[-1],
    )
    if snapshots == 0:
        return run
    return dataclasses.replace(run, snapshots=_replay(run, checkpoints, snapshots, fixed_f))


def _cohort_ages(a_max: float, step: float) -> Floats:
    low, high = _STEP_RANGE
    if not low <= step <= high:
        raise InputError(f"step must be from {low:g} to {high:g} days, not {step}.")
    cohorts = math.ceil(a_max / step - 1e-9)
    return (np.arange(cohorts, dtype=np.float64) + 0.5) * (a_max / cohorts)


def _width(ages: Floats) -> float:
    return 2.0 * float(ages[0])


def _step_count(days: float, ages: Floats) -> int:
    h = _width(ages)
    longest = math.floor(h * min(_MOST_STEPS, _MOST_COHORT_STEPS / len(ages)))
    if not 0.0 < days <= longest:
        raise InputError(
            f"days must be above 0 and at most {longest:,} with a step of {h:.3g} days, not {days}."
        )
    return max(round(days / h), 1)


def _regrid(state: State, ages: Floats, model: Model) -> State:
    """The same animals on day 0 in cohorts of the given ages, less any past the maximum age."""
    columns = (state.ages, state.lengths, state.densities)
    if not (
        0.0 < state.resource < math.inf
        and len(state.ages) == len(state.lengths) == len(state.densities) > 0
        and all(np.isfinite(column).all() and column.min() >= 0.0 for column in columns)
    ):
        raise InputError(
            "The starting state needs a positive resource density, and for each cohort an age, "
            "a length and a density that are finite and not negative."
        )
    old_edges = _width(state.ages) * np.arange(len(state.ages) + 1)
    edges = _width(ages) * np.arange(len(ages) + 1)
    younger = np.interp(edges, old_edges, np.cumsum(np.append(0.0, state.densities)))
    lengths = np.interp(ages, np.append(0.0, state.ages), np.append(model.l_birth, state.lengths))
    return State(
        time=0.0,
        resource=float(state.resource),
        ages=ages,
        lengths=np.maximum.accumulate(np.maximum(lengths, model.l_birth)),
        densities=np.maximum(np.diff(younger), 0.0),
    )


def _continue(state: State, K: Floats, fixed_f: float, c: Constants) -> tuple[State, Floats]:
    """The state at the last of `K`, which has a value for now and each step, and the series."""
    h, steps = _width(state.ages), len(K) - 1
    trains = np.empty((2, 1, 3, len(state.ages)))
    trains[0, 0, LENGTH], trains[0, 0, DENSITY] = state.lengths, state.densities
    series = np.empty((stepping.SERIES, steps + 1))
    stepping.integrate(trains[0], trains[1], state.resource, series, K, fixed_f, h, c)
    end = State(
        time=float(h * (round(state.time / h) + steps)),
        resource=float(series[stepping.RESOURCE, -1]),
        ages=state.ages,
        lengths=trains[steps % 2, 0, LENGTH],
        densities=trains[steps % 2, 0, DENSITY],
    )
    return end, series


def _is_flat(series: Floats) -> bool:
    """Whether the resource and both stages hold still."""
    rows = (series[row] for row in (stepping.RESOURCE, stepping.JUVENILES, stepping.ADULTS))
    return all(row.max() - row.min() <= _AT_REST * row[-1] for row in rows)


def _replay(run: Run, checkpoints: list[State], count: int, fixed_f: float) -> tuple[State, ...]:
    """`count` states at the steps nearest to even intervals, ending with the run."""
    end, h = run.final.time, _width(run.final.ages)
    span = min(attractor(run).period or run.model.a_max, end)
    times = end - span / count * np.arange(count)[::-1]
    state = [kept for kept in checkpoints if kept.time <= times[0]][-1]
    states, c = [], run.model.constants()
    for time in times:
        days = run.time[round(state.time / h) : round(time / h) + 1]
        state, _ = _continue(state, run.season.capacity(c.K, days), fixed_f, c)
        states.append(state)
    return tuple(states)
