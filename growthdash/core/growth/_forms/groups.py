"""Wald tests of whether groups of fish grow alike, under any form."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag, qr
from scipy.special import fdtrc

from growthdash.core.growth._forms.estimates import Solved
from growthdash.core.growth.curves._least_squares import jacobian
from growthdash.core.growth.curves.comparison import GroupTest


def compare_fits(fits: Sequence[Solved], pooled: Solved, where: np.ndarray) -> list[GroupTest]:
    """Test one curve for all groups, and then each parameter that every group determines.

    The curves are compared at as many of the conditions `where` as they have parameters, chosen
    to pin the `pooled` curve down best. Predictions are much nearer to normal than parameters are.
    """
    form = pooled.form
    slopes = np.nan_to_num(pooled.slopes(where))
    triangle, order = qr(slopes.T, mode="r", pivoting=True)
    sizes = np.abs(np.diag(triangle))
    probes = where[..., order[: np.sum(sizes > 1e-6 * sizes[0])]]
    freedom = min(fit.uncertainty.freedom for fit in fits)
    shaping = tuple(key for key, own in zip(form.free, slopes.T, strict=True) if own.any())
    curves = [(fit.predict(probes), fit.spread(probes)) for fit in fits]
    tests = [_wald(shaping, "Same curve", curves, freedom)] if shaping else []
    for place, (key, term) in enumerate(form.parameters.items()):
        own = [fit.fit.parameters[key] for fit in fits]
        if any(each.fixed or each.weak for each in own):
            continue
        values = np.array([[each.value] for each in own])
        if term.kind == "phase":
            values = (values - values[0] + 0.5) % 1
        spreads = [
            jacobian(fit.form.reported, fit.point)[[place]] @ fit.uncertainty.spread for fit in fits
        ]
        pairs = list(zip(values, spreads, strict=True))
        tests.append(_wald((key,), f"Same {term.symbol}", pairs, freedom))
    return [test for test in tests if np.isfinite(test.p_value)]


def _wald(
    shared: tuple[str, ...],
    hypothesis: str,
    groups: Sequence[tuple[np.ndarray, np.ndarray]],
    freedom: float,
) -> GroupTest:
    """Each group has some values, and a spread whose square is their covariance."""
    steps = np.kron(np.diff(np.eye(len(groups)), axis=0), np.eye(groups[0][0].size))
    differences = steps @ np.concatenate([values for values, _ in groups])
    spread = steps @ block_diag(*(spread for _, spread in groups))
    terms, statistic = differences.size, np.nan
    if np.isfinite(spread).all() and np.isfinite(differences).all():
        statistic = float(np.sum(np.linalg.lstsq(spread, differences, rcond=1e-12)[0] ** 2))
    # Hotelling's form, because the covariance is itself an estimate.
    left = max(freedom - groups[0][0].size + 1, 1.0)
    p_value = float(fdtrc(terms, left, statistic / terms * left / freedom))
    return GroupTest(shared, hypothesis, statistic, terms, p_value)
