"""Fit the eco-genetic model's unknown parameters to Table S3 of Mollet et al. (2016).

Run `python -m data.calibrate_ecogenetic [calibrated|steep]`. It prints the values of that preset,
the first of which holds the model's defaults; it does not start from them.

The runs are random, so the fit is an ensemble Kalman inversion, which needs no derivatives and
averages over the noise.
"""

import argparse
import dataclasses
from collections.abc import Iterable

import numpy as np

from growthdash.analyses.life_history.ecogenetic.observations import compare, periods
from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.core.life_history.ecogenetic.model import FIRST_YEAR, Model
from growthdash.core.life_history.ecogenetic.simulation import simulate
from growthdash.core.parameters import declared

# The median of each log-normal prior, and its standard deviation on the log scale.
_PRIORS = {
    "a_start": (5.6, 0.06),
    "c_start": (0.22, 0.1),
    "u_start": (32.3, 0.02),
    "cv_a": (0.04, 0.4),
    "cv_c": (0.06, 0.4),
    "cv_u": (0.07, 0.4),
    "f_historic": (0.25, 0.3),
    "f_present": (0.6, 0.2),
}
# Steep crowding fits a little better but stunts an unfished stock, so the default holds δ₂ low.
_CROWDING = {
    "calibrated": {"delta_1": (0.05, 0.7), "delta_2": (0.5, 0.0)},
    "steep": {"delta_1": (0.96, 0.2), "delta_2": (4.0, 0.5)},
}
# The relative errors that count as equally bad. Weight goes with the cube of length.
_TOLERANCES = {"weight": 0.15, "midpoint": 0.05, "relative_investment": 0.1, "drift": 0.05}
_MEMBERS, _ROUNDS, _SCALE, _SEED = 32, 10, 1 / 16, 2016


def _errors(model: Model, seed: int) -> np.ndarray:
    """Log errors in units of their tolerance.

    The last three are the change of the traits over the same years had fishing stayed at its
    historic level. Without them, a start far from equilibrium could pass for an effect of fishing.
    """
    years = periods()["present"][1] - FIRST_YEAR + 1
    run = simulate(model, years=years, seed=seed, scale=_SCALE)
    errors = [
        np.log(column.modelled / column.observed) / _TOLERANCES[column.quantity]
        for column in compare(model, [run], least_fish=1)
    ]
    steady = dataclasses.replace(model, f_present=model.f_historic)
    series = simulate(steady, years=years, seed=seed, scale=_SCALE).series
    drift = np.log([series[trait][-1] / series[trait][0] for trait in "acu"])
    return np.concatenate([*errors, drift / _TOLERANCES["drift"]])


def _model(keys: Iterable[str], logs: np.ndarray) -> Model:
    limits = declared(Model)
    values = zip(keys, np.exp(logs), strict=True)
    return Model(**{key: np.clip(v, limits[key].low, limits[key].high) for key, v in values})


def calibrate(priors: dict[str, tuple[float, float]]) -> tuple[np.ndarray, np.ndarray]:
    """The mean and standard deviation of the final ensemble, on the log scale."""
    random = np.random.default_rng(_SEED)
    medians, spreads = np.array(list(priors.values())).T
    members = np.log(medians) + spreads * random.standard_normal((_MEMBERS, len(priors)))
    for round_ in range(_ROUNDS):
        runs = zip(members, random.integers(2**31, size=_MEMBERS), strict=True)
        errors = np.array([_errors(_model(priors, logs), seed) for logs, seed in runs])
        # An age that no fish reached in one run tells nothing about that member.
        errors = np.where(np.isfinite(errors), errors, np.nanmean(errors, axis=0))
        print(f"round {round_ + 1}: median squared error {np.median((errors**2).sum(axis=1)):.1f}")
        # Each round takes in a share of the data, by multiplying their variance by `_ROUNDS`.
        covariance = np.cov(members.T, errors.T)
        cross, own = np.split(covariance[:, len(priors) :], [len(priors)])
        noisy = errors + np.sqrt(_ROUNDS) * random.standard_normal(errors.shape)
        members -= (cross @ np.linalg.solve(own + _ROUNDS * np.eye(len(own)), noisy.T)).T
    return members.mean(axis=0), members.std(axis=0, ddof=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", nargs="?", choices=_CROWDING, default="calibrated")
    name = parser.parse_args().preset
    priors, shipped = _PRIORS | _CROWDING[name], PRESETS[name].model
    for key, mean, spread in zip(priors, *calibrate(priors), strict=True):
        print(f"{key:<11}{np.exp(mean):<8.3g}± {spread:<5.0%}(preset {getattr(shipped, key):g})")


if __name__ == "__main__":
    main()
