"""Compare curves on one sample by AICc, and groups under one curve by likelihood ratio."""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.special import fdtrc

from growthdash.core.growth._hauls import effective_terms
from growthdash.core.growth.curves._clusters import FEWEST_HAULS, Pulls
from growthdash.core.growth.curves._least_squares import jacobian, least_squares
from growthdash.core.growth.curves.fit import CurveFit, _pulls, fit_curve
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
    """Do the groups share these parameters? `statistic` is twice the log-likelihood ratio.

    If `p_value` allows for hauls, `independent_p_value` is the one that does not.
    """

    shared: tuple[str, ...]
    hypothesis: str
    statistic: float
    degrees_of_freedom: int
    p_value: float
    independent_p_value: float | None = None


@dataclasses.dataclass(frozen=True)
class GroupComparison:
    """Each group's fit; then tests of one curve for all, and of each parameter in turn."""

    fits: dict[str, CurveFit]
    tests: tuple[GroupTest, ...]
    skipped: dict[str, str]
    notes: tuple[str, ...]


class _Groups(NamedTuple):
    """`pulls` is empty unless every group has enough hauls."""

    fits: list[CurveFit]
    pulls: list[Pulls]
    age_range: tuple[float, float]


def rank_curves(
    sample: AgeSample,
    *,
    errors: Iterable[str] = ("additive",),
    models: Iterable[str] = tuple(CURVES),
) -> CurveRanking:
    """Fit every model under every error, and rank them (Burnham and Anderson 2002).

        AICc = −2 log L + 2k + 2k (k + 1) / (n − k − 1)

    for n fish and k parameters, the variance included. `rows` is empty if n is too small for that.

    Args:
        sample: The fish, from `summarise`.
        errors: "additive", "multiplicative" or both.
        models: Keys of `CURVES`.

    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.repeat([1, 2, 3, 4, 6, 8], 4)
    >>> length = 500 * (1 - np.exp(-0.3 * age)) + np.tile([-9, -3, 3, 9], 6)
    >>> rank_curves(summarise(age, length)).rows[0].fit.model
    'von-bertalanffy'
    """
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
    rows = tuple(map(RankedCurve, fits, *_akaike([fit.aicc for fit in fits])))
    notes = []
    if {"richards", "schnute"} <= {fit.model for fit in fits}:
        notes.append("Richards and Schnute are one curve written two ways, so they tie.")
    if sample.weighted:
        notes.append("With sampling weights, differences in AICc overstate the evidence.")
    if sample.hauls:
        notes.append("AICc treats all lengths as independent, and so overstates differences.")
    return CurveRanking(rows, skipped, tuple(notes))


def _akaike(scores: list[float]) -> tuple[list[float], list[float]]:
    """How far each AICc lies above the lowest, and its Akaike weight."""
    deltas = [score - min(scores) for score in scores]
    evidence = [math.exp(-delta / 2) for delta in deltas]
    return deltas, [share / sum(evidence) for share in evidence]


def compare_groups(
    samples: Mapping[str, AgeSample], model: str = "von-bertalanffy", error: str = "additive"
) -> GroupComparison:
    """Test whether groups share a curve, and each of its parameters (Kimura 1980).

    The statistic is n · ln(RSS₀ / RSS₁), for n fish and the residual sums of squares with and
    without sharing. Its p-value comes from the F distribution, with the correction of Rao and
    Scott (1984) for sampling weights and hauls.

    Args:
        samples: Each group's fish, from `summarise`. A haul has one number in all groups.
        model: A key of `CURVES`.
        error: "additive" or "multiplicative", with one variance for all groups.

    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.repeat([1, 2, 3, 4, 6, 8], 4)
    >>> length = 500 * (1 - np.exp(-0.3 * age)) + np.tile([-9, -3, 3, 9], 6)
    >>> sexes = {"F": summarise(age, length), "M": summarise(age, 0.9 * length)}
    >>> [test.hypothesis for test in compare_groups(sexes).tests if test.p_value < 0.05]
    ['Same curve', 'Same L∞']
    """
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
    pulls = [found for found in map(_pulls, fitted, separate) if found]
    notes = []
    if len(pulls) < len(fitted):
        pulls = []
        if any(sample.hauls for sample in fitted):
            notes.append(
                f"A group has fewer than {FEWEST_HAULS} hauls, so the tests treat the fish as "
                "independent and may take a difference between hauls for one between groups."
            )
    groups = _Groups(separate, pulls, common.age_range)
    tests = [_test(groups, keys, "Same curve", _squares(common))]
    for position, (key, parameter) in enumerate(curve.parameters.items()):
        squares = _squares_sharing(position, fitted, separate, common)
        if math.isfinite(squares):
            tests.append(_test(groups, (key,), f"Same {parameter.symbol}", squares))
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


def _test(groups: _Groups, shared: tuple[str, ...], hypothesis: str, squares: float) -> GroupTest:
    separate = groups.fits
    fish = sum(fit.fish for fit in separate)
    constraints = len(shared) * (len(separate) - 1)
    freedom = fish - sum(len(fit.parameters) for fit in separate)
    variance = sum(map(_squares, separate)) / freedom
    gain = max(squares / variance - freedom, 0.0)
    # First-order Rao–Scott correction; the design effect is 1 without sampling weights.
    corrected = gain / max(float(np.mean([fit.design_effect for fit in separate])), 1e-6)
    statistic = fish * math.log1p(corrected / freedom)
    # The ratio's F form keeps its level in small samples, where chi-square rejects too often.
    p_value = float(fdtrc(constraints, freedom, corrected / constraints))
    if not groups.pulls:
        return GroupTest(shared, hypothesis, statistic, constraints, p_value)
    noise = _noise_between_hauls(groups, shared)
    terms, hauls = effective_terms(noise), min(pulls.freedom for pulls in groups.pulls)
    clustered = float(fdtrc(terms, terms * hauls, gain * variance / np.trace(noise)))
    return GroupTest(shared, hypothesis, statistic, constraints, clustered, p_value)


def _noise_between_hauls(groups: _Groups, shared: tuple[str, ...]) -> np.ndarray:
    """The covariance of the tested differences, scaled to be σ²·I if the fish are independent.

    What a haul does to all groups alike cancels here, as it does in the differences themselves.
    """
    hauls = np.unique(np.concatenate([pulls.hauls for pulls in groups.pulls]))
    shifts, plain = [], []
    for fit, pulls in zip(groups.fits, groups.pulls, strict=True):
        slopes = _slopes_of_tested(fit, shared, groups.age_range)
        shifts.append(np.zeros((len(slopes), hauls.size)))
        shifts[-1][:, np.searchsorted(hauls, pulls.hauls)] = slopes @ pulls.shifts
        plain.append(slopes @ pulls.plain)
    steps = np.kron(np.diff(np.eye(len(plain)), axis=0), np.eye(len(shared)))
    axes, sizes, _ = np.linalg.svd(steps @ block_diag(*plain), full_matrices=False)
    scaled = (axes / np.maximum(sizes, 1e-12 * sizes[0])).T @ steps @ np.vstack(shifts)
    return scaled @ scaled.T


def _slopes_of_tested(
    fit: CurveFit, shared: tuple[str, ...], age_range: tuple[float, float]
) -> np.ndarray:
    """A whole curve is fixed by its lengths at as many ages as it has parameters."""
    curve = CURVES[fit.model]
    keys, ends = list(curve.parameters), {"L1": age_range[0], "L2": age_range[1]}

    def tested(points: np.ndarray) -> np.ndarray:
        if len(shared) == len(keys):
            return curve.lengths(points, np.linspace(*age_range, len(keys)), fit.age_range)
        if shared[0] in ends:
            return curve.lengths(points, np.array([ends[shared[0]]]), fit.age_range)
        return curve.to_parameters(points, fit.age_range)[..., [keys.index(shared[0])]]

    return np.nan_to_num(jacobian(tested, fit.coordinates), posinf=0, neginf=0)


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
