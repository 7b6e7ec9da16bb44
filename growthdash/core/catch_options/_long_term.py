"""What a stock gives in the long run at each fishing mortality."""

import dataclasses

import numpy as np

from growthdash.core.catch_options._crowding import Crowding, weight_factor
from growthdash.core.catch_options._gear import Gear, gear
from growthdash.core.catch_options._projection import HIGHEST_F, Plan, futures, project
from growthdash.core.catch_options._recruitment import Recruitment
from growthdash.core.catch_options._stock import Stock, share_caught, survivorship

ACCEPTED_RISK, GOOD_YIELD = 0.05, 0.95
YEARS, YEARS_JUDGED = 100, 40
MOST_REPLICATES = 400
_POINTS = 33
# Arrays for this many values of F at a time stay in the processor's cache.
_AT_A_TIME = 6


@dataclasses.dataclass(frozen=True, kw_only=True)
class LongTerm:
    """Against `f`: the 5% point, middle and 95% point of the long-run means, and the yearly `risk`.

    `f_msy` is None if landings still rise at the last `f`. `good_range` gives at least 95% of
    `msy`, and is open above if that end is None. `f_safe` is the largest F̄ whose risk is at most
    5%: None if none is, and infinite if all are. Without chance there is no risk.
    """

    f: np.ndarray
    landings: np.ndarray
    ssb: np.ndarray
    risk: np.ndarray | None
    f_msy: float | None
    msy: float | None
    good_range: tuple[float, float | None] | None
    f_safe: float | None


def steady_landings(
    stock: Stock, fishery: Gear, f: np.ndarray, recruits: float, crowding: Crowding | None
) -> np.ndarray:
    """The landings in tonnes at equilibrium for each F̄, with the same recruits every year."""
    at_age, m = fishery.selection[:, None] * f, stock.m[:, None]
    heavy = recruits * survivorship(at_age + m)
    if crowding:
        # Biomass sets the weights, which must give that biomass again.
        low, high = np.zeros(f.size), 4 * stock.weight @ heavy
        for _ in range(50):
            middle = (low + high) / 2
            factor = weight_factor(
                stock, crowding.lasting_shift(stock, middle - stock.recent_biomass)
            )
            more = stock.weight @ (heavy * factor) > middle
            low, high = np.where(more, middle, low), np.where(more, high, middle)
        heavy = heavy * factor
    return fishery.landings @ (heavy * share_caught(at_age, m))


def f_max(stock: Stock, fishery: Gear, recruits: float, crowding: Crowding | None) -> float | None:
    """The F̄ with the greatest `steady_landings`, or None if they never stop rising."""
    f = np.geomspace(1e-3, HIGHEST_F, 60)
    for _ in range(5):
        best = int(steady_landings(stock, fishery, f, recruits, crowding).argmax())
        if f[best] == HIGHEST_F:
            return None
        f = np.linspace(f[max(best - 1, 0)], f[min(best + 1, f.size - 1)], 41)
    return float(f[20])


def long_term(
    stock: Stock,
    recruitment: Recruitment,
    crowding: Crowding | None,
    *,
    limit: float,
    replicates: int,
    mesh: float = 0.0,
    landing_size: float = 0.0,
) -> LongTerm:
    """Fish at each constant F̄ for 100 years, and judge the last 40.

    F_MSY gives the greatest mean landings in the middle half of the replicates. Risk is
    the share of those years in which the spawning biomass is below `limit`, in tonnes.
    """
    from scipy.interpolate import CubicSpline  # slow to import

    usual = float(recruitment.median(stock.spawning_biomass))
    peak = f_max(stock, gear(stock, mesh, landing_size), usual, crowding) or HIGHEST_F
    top = min(max(4 * peak, 2 * stock.f_status_quo), HIGHEST_F)
    f = top * np.linspace(0, 1, _POINTS) ** 2
    chance = futures(
        recruitment, crowding, years=YEARS, replicates=min(replicates, MOST_REPLICATES)
    )
    means: dict[str, list[np.ndarray]] = {"landings": [], "ssb": [], "risk": []}
    for some in np.array_split(f, _POINTS // _AT_A_TIME if replicates else 1):
        paths = project(stock, Plan(f=some[:, None], mesh=mesh, landing_size=landing_size), chance)
        paths["risk"] = paths["ssb"] < limit
        for name, parts in means.items():
            parts.append(paths[name][-YEARS_JUDGED:].mean(axis=0))
    landings, ssb = (_band(np.concatenate(means[name])) for name in ("landings", "ssb"))
    risk = np.concatenate(means["risk"]).mean(axis=1) if replicates else None
    fine = np.linspace(0, top, 6001)
    smooth = CubicSpline(f, landings[1])(fine)
    peaks = 0 < smooth.argmax() < fine.size - 1 and landings[1].argmax() < f.size - 1
    good = fine[smooth >= GOOD_YIELD * smooth.max()]
    return LongTerm(
        f=f,
        landings=landings,
        ssb=ssb,
        risk=risk,
        f_msy=float(fine[smooth.argmax()]) if peaks else None,
        msy=float(smooth.max()) if peaks else None,
        good_range=(float(good[0]), float(good[-1]) if good[-1] < top else None) if peaks else None,
        f_safe=None if risk is None else _largest_safe(f, risk),
    )


def _band(means: np.ndarray) -> np.ndarray:
    """The median would do for the middle, but its curve is too rough to have one clear peak."""
    low, high = np.percentile(means, [5, 95], axis=1)
    count = means.shape[1]
    middle_half = np.sort(means, axis=1)[:, count // 4 : count - count // 4]
    return np.array([low, middle_half.mean(axis=1), high])


def _largest_safe(f: np.ndarray, risk: np.ndarray) -> float | None:
    unsafe = np.flatnonzero(risk > ACCEPTED_RISK)
    if not unsafe.size:
        return np.inf
    around = slice(unsafe[0] - 1, unsafe[0] + 1)
    return float(np.interp(ACCEPTED_RISK, risk[around], f[around])) if unsafe[0] else None
