"""Fish with known traits that vary from year to year (eqs. 6 and 7), to test the estimation on."""

from dataclasses import dataclass

import numpy as np

from growthdash.core.life_history.growth_law import kernel, reduced_weight, weight_after
from growthdash.core.life_history.traits.fit import predict
from growthdash.core.life_history.traits.settings import Settings

# Table 3, North Sea plaice outside the false mode: a, b, c and t_mat.
_PLAICE_MEANS = np.array([5.31, 0.57, 0.32, 4.45])
_PLAICE_CVS = np.array([0.23, 0.62, 0.74, 0.37])
_PLAICE_CORRELATIONS = np.array(
    [
        [1.0, 0.69, -0.06, -0.22],
        [0.69, 1.0, -0.71, 0.30],
        [-0.06, -0.71, 1.0, -0.63],
        [-0.22, 0.30, -0.63, 1.0],
    ]
)
# Fig. 2, the fit to the mean trajectory.
MEAN_PLAICE = np.array([4.84, 0.47, 0.40, 4.0])
# Table 3, three-trait estimation.
_A_WITH_C_AT_FIXED_B = 0.91
_REDRAWS = 20


@dataclass(frozen=True, eq=False)
class Simulation:
    """Weights (g) at ages 1, 2, … and the traits to recover: geometric means over the years."""

    weights: np.ndarray
    traits: np.ndarray


def draw_plaice(
    count: int, random: np.random.RandomState, *, latest: float, maintenance: float | None = None
) -> np.ndarray:
    """Rows of a, b, c and t_mat, normal within the paper's bounds and mature by the age `latest`.

    With a fixed `maintenance`, c takes over the rest of each fish's b + c. The means, spreads
    and correlations are those of Table 3 in Mollet et al. (2010), in the units of `estimate`.

    >>> traits = draw_plaice(50, np.random.RandomState(1), latest=6)
    >>> traits.shape, bool(traits[:, 3].max() < 6)
    ((50, 4), True)
    """
    bounds = Settings()
    root = np.linalg.cholesky(_PLAICE_CORRELATIONS)
    kept = np.empty((0, 4))
    while len(kept) < count:
        traits = _PLAICE_MEANS * (1 + _PLAICE_CVS * (random.standard_normal((count, 4)) @ root.T))
        if maintenance is not None:
            traits[:, 2] += traits[:, 1] - maintenance
            traits[:, 1] = maintenance
        # A relative bias means little for a rate next to zero, or before the first size.
        traits = traits[(traits[:, :3] > 0.05).all(axis=1) & (traits[:, 3] > 1)]
        a, b, c, t_mat = traits.T
        asymptote = (a / (b + c)) ** 4
        inside = (bounds.asymptote_min < asymptote) & (asymptote < bounds.asymptote_max)
        growing = predict(traits, t_mat, bounds)[0] < asymptote
        kept = np.vstack([kept, traits[inside & growing & (t_mat < min(latest, bounds.t_mat_max))]])
    return kept[:count]


def simulate(
    traits: np.ndarray,
    years: int,
    random: np.random.RandomState,
    *,
    noise: float = 0.0,
    autocorrelation: float = 0.0,
    fixed_maintenance: bool = False,
) -> Simulation:
    """Grow each row of traits from plaice's egg, with the exponent 3/4.

    `noise` is the coefficient of variation of a, b and c between years. The series of a is AR(1),
    and b and c follow it as closely as they do between plaice (Mollet et al. 2010, eqs. 6 and 7):

        a[t] = ā + θ (a[t − 1] − ā) + ε,    ε ~ N(0, (noise · ā)² (1 − θ²)),

    with θ the `autocorrelation`. The fish is weighed (g) at the end of each of the `years`.

    >>> simulate(MEAN_PLAICE[None], 3, np.random.RandomState(1)).weights.round().tolist()
    [[3.0, 30.0, 107.0]]
    """
    ties = _PLAICE_CORRELATIONS[0, 1:3]
    spread = np.full(3, noise)
    if fixed_maintenance:
        ties, spread[1] = np.array([0.0, _A_WITH_C_AT_FIXED_B]), 0.0
    weights, rates = np.empty((len(traits), years)), np.empty((years, len(traits), 3))
    weight = np.full(len(traits), Settings.birth_weight)
    state = np.zeros(len(traits))
    for year in range(years):
        memory = autocorrelation if year else 0.0
        expected, pending = memory * state, np.arange(len(traits))
        # A year without any surplus is drawn again.
        for _ in range(_REDRAWS):
            shocks = random.standard_normal((len(pending), 3))
            shocks[:, 0] = expected[pending] + np.sqrt(1 - memory**2) * shocks[:, 0]
            shocks[:, 1:] = ties * shocks[:, :1] + np.sqrt(1 - ties**2) * shocks[:, 1:]
            state[pending] = shocks[:, 0]
            rates[year, pending] = traits[pending, :3] * (1 + spread * shocks)
            a, b, _ = rates[year].T
            pending = np.flatnonzero((rates[year] <= 0).any(axis=1) | (a <= b * weight**0.25))
        rates[year, pending] = traits[pending, :3]
        _grow(weight, rates[year], np.clip(traits[:, 3] - year, 0.0, 1.0))
        weights[:, year] = weight
    return Simulation(weights, np.column_stack([_geometric_means(rates, traits), traits[:, 3]]))


@kernel
def _grow(weights: np.ndarray, rates: np.ndarray, juvenile_time: np.ndarray) -> None:
    """One year, in place. Where reproduction would make a fish shrink, c is cut to the surplus."""
    for i in range(len(weights)):
        a, b, c = rates[i, 0], rates[i, 1], rates[i, 2]
        weight = max(weights[i], weight_after(weights[i], juvenile_time[i], a, b, 0.75))
        c = max(min(c, a / reduced_weight(weight, 0.75) - b), 0.0)
        weights[i] = max(weight, weight_after(weight, 1.0 - juvenile_time[i], a, b + c, 0.75))
        rates[i, 2] = c


def _geometric_means(rates: np.ndarray, traits: np.ndarray) -> np.ndarray:
    """Of a and b over all years, and of c over the adult years in which anything is invested."""
    counted = rates > 0
    counted[:, :, 2] &= np.arange(1, len(rates) + 1)[:, None] > traits[:, 3]
    logs = np.log(np.where(counted, rates / traits[:, :3], 1.0))
    return traits[:, :3] * np.exp(logs.sum(axis=0) / np.maximum(counted.sum(axis=0), 1))
