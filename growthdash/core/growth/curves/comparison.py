"""Compare curves on one sample by AICc, and groups under one curve by likelihood ratio."""

import dataclasses
import math
from collections.abc import Iterable, Mapping

import numpy as np
from scipy.special import fdtrc

from growthdash.core.growth.curves._least_squares import least_squares
from growthdash.core.growth.curves.fit import CurveFit, fit_curve
from growthdash.core.growth.curves.models import CURVES, check_choice, on_error_scale
from growthdash.core.growth.curves.sample import AgeSample, pool
from growthdash.errors import InputError

_MOST_GROUPS = 30


@dataclasses.dataclass(frozen=True)
class RankedCurve:
    """A fit, its AICc above the best one, and its share of the evidence."""

    fit: CurveFit
    delta_aicc: float
    akaike_weight: float


@dataclasses.dataclass(frozen=True)
class CurveRanking:
    """Fits from best to worst, and the reason for each model that is not among them."""

    rows: tuple[RankedCurve, ...]
    skipped: dict[str, str]
    notes: tuple[str, ...]


@dataclasses.dataclass(frozen=True)
class GroupTest:
    """Do the groups share these parameters? `statistic` is twice the log-likelihood ratio."""

    shared: tuple[str, ...]
    hypothesis: str
    statistic: float
    degrees_of_freedom: int
    p_value: float


@dataclasses.dataclass(frozen=True)
class GroupComparison:
    """Each group's fit; then tests of one curve for all, and of each parameter in turn."""

    fits: dict[str, CurveFit]
    tests: tuple[GroupTest, ...]
    skipped: dict[str, str]
    notes: tuple[str, ...]


def rank_curves(
    sample: AgeSample,
    *,
    errors: Iterable[str] = ("additive",),
    models: Iterable[str] = tuple(CURVES),
) -> CurveRanking:
    """Fit every model under every error. `rows` is empty if the sample is too small for AICc."""
    fits, skipped = [], {}
    errors = tuple(errors)
    for model in models:
        for error in errors:
            check_choice(model, error)
            try:
                fit = fit_curve(sample, model, error)
            except InputError as reason:
                skipped[model] = str(reason)
                continue
            if math.isinf(fit.aicc):
                skipped[model] = f"AICc needs more than {fit.parameter_count + 1} fish."
            else:
                fits.append(fit)
    # Rounded, so that models with the same likelihood keep their order on every machine.
    fits.sort(key=lambda fit: round(fit.aicc, 4))
    deltas = [max(fit.aicc - fits[0].aicc, 0.0) for fit in fits]
    evidence = [math.exp(-delta / 2) for delta in deltas]
    rows = tuple(
        RankedCurve(fit, delta, share / sum(evidence))
        for fit, delta, share in zip(fits, deltas, evidence, strict=True)
    )
    notes = []
    if {"richards", "schnute"} <= {fit.model for fit in fits}:
        notes.append("Richards and Schnute are one curve written two ways, so they tie.")
    if sample.weighted:
        notes.append("With sampling weights, differences in AICc overstate the evidence.")
    return CurveRanking(rows, skipped, tuple(notes))


def compare_groups(
    samples: Mapping[str, AgeSample], model: str = "von-bertalanffy", error: str = "additive"
) -> GroupComparison:
    """Kimura's (1980) likelihood-ratio tests, with one residual variance for all groups."""
    check_choice(model, error)
    if len(samples) > _MOST_GROUPS:
        raise InputError(
            f"At most {_MOST_GROUPS} groups can be compared, but there are {len(samples)}. "
            "Filter the data, or group by another column."
        )
    fits, skipped = {}, {}
    for group, sample in samples.items():
        try:
            fits[group] = fit_curve(sample, model, error)
        except InputError as reason:
            skipped[group] = str(reason)
    if len(fits) < 2:
        reasons = "".join(f" {group}: {reason}" for group, reason in skipped.items())
        raise InputError(f"A comparison needs two groups that can be fitted.{reasons}")

    curve = CURVES[model]
    fitted = [samples[group] for group in fits]
    separate = list(fits.values())
    common = fit_curve(pool(fitted), model, error)
    keys = tuple(curve.parameters)
    tests = [_test(separate, keys, "Same curve", _squares(common))]
    notes = []
    for position, (key, parameter) in enumerate(curve.parameters.items()):
        squares = _squares_sharing(position, fitted, separate, common)
        if math.isfinite(squares):
            tests.append(_test(separate, (key,), f"Same {parameter.symbol}", squares))
    if len(tests) <= len(keys):
        notes.append(
            "Not every parameter could be tested by itself, because the data of some group "
            "do not determine them. The test of the whole curve still holds."
        )
    if not curve.asymptotic and any(fit.age_range != common.age_range for fit in separate):
        notes.append(
            "The groups span different ages. The tests compare L₁ and L₂ at ages "
            f"{common.age_range[0]:g} and {common.age_range[1]:g}."
        )
    sigmas = [fit.sigma for fit in separate]
    if max(sigmas) > 1.5 * min(sigmas):
        notes.append(
            "The tests assume that the groups scatter equally around their curves. "
            "These do not, so the p-values are rough."
        )
    return GroupComparison(fits, tuple(tests), skipped, tuple(notes))


def _squares(fit: CurveFit) -> float:
    return fit.sigma**2 * (fit.fish - len(fit.parameters))


def _test(
    separate: list[CurveFit], shared: tuple[str, ...], hypothesis: str, squares: float
) -> GroupTest:
    fish = sum(fit.fish for fit in separate)
    constraints = len(shared) * (len(separate) - 1)
    freedom = fish - sum(len(fit.parameters) for fit in separate)
    # First-order Rao–Scott correction; the design effect is 1 without sampling weights.
    design_effect = max(float(np.mean([fit.design_effect for fit in separate])), 1e-6)
    excess = max(squares / sum(map(_squares, separate)) - 1, 0.0) / design_effect
    # The ratio's F form keeps its level in small samples, where chi-square rejects too often.
    p_value = float(fdtrc(constraints, freedom, excess * freedom / constraints))
    return GroupTest(shared, hypothesis, fish * math.log1p(excess), constraints, p_value)


def _squares_sharing(
    position: int, samples: list[AgeSample], separate: list[CurveFit], common: CurveFit
) -> float:
    """The least sum of squares with one parameter shared; NaN if it cannot be found."""
    curve, error = CURVES[common.model], common.error
    own = np.array([list(fit.parameters.values()) for fit in separate])
    if not curve.asymptotic:
        own[:, :2] = [fit.predict(common.age_range) for fit in separate]
    if not np.isfinite(own).all():
        return math.nan
    # `slots` maps each group's parameters to the free values, all groups to one at `position`.
    slots = np.arange(own.size).reshape(own.shape)
    slots[:, position] = position
    kept, slots = np.unique(slots, return_inverse=True)
    slots = slots.reshape(own.shape)

    def expected(points: np.ndarray) -> np.ndarray:
        lengths = [
            curve.lengths_from_parameters(points[..., slot], sample.ages, common.age_range)
            for slot, sample in zip(slots, samples, strict=True)
        ]
        return on_error_scale(np.concatenate(lengths, axis=-1), error)

    starts = np.array([own, own, np.broadcast_to(list(common.parameters.values()), own.shape)])
    starts[0, :, position] = own[:, position].mean()
    starts[1, :, position] = own[np.argmax([fit.fish for fit in separate]), position]
    moments = [sample.moments[error] for sample in samples]
    solutions = least_squares(
        expected,
        starts.reshape(len(starts), -1)[:, kept],
        np.concatenate([group.mean for group in moments]),
        np.concatenate([group.weight for group in moments]),
        np.full(kept.size, np.inf),
        tolerance=1e-10,
    )
    if not solutions.converged[solutions.best]:
        return math.nan
    return float(solutions.squares.min() + sum(group.scatter.sum() for group in moments))
