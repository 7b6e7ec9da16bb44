"""The young fish of the coming years: like those of recent years, or from a fitted curve."""

import dataclasses
import math

import numpy as np
from scipy.special import ndtri

from growthdash.core.catch_options._stock import Assessment
from growthdash.errors import InputError

RECENT = "recent"
MODELS = {
    RECENT: "Like recent years",
    "beverton-holt": "Beverton–Holt curve",
    "ricker": "Ricker curve",
    "segmented": "Segmented line",
}
FEWEST_PAIRS = 8
_SHAPES = 400
# Fewer years than this tell next to nothing about runs of good and poor years.
_YEARS_FOR_RUNS = 20


@dataclasses.dataclass(frozen=True, kw_only=True)
class Recruitment:
    """R = exp(level + residual) · g(S, shape), with g as in `log_form`.

    The first of `shapes` is the estimate. Each has its best `levels` entry and, in `support`, its
    share of the likelihood. The `recruits` that were fitted were born in `years`. Without any,
    the curve is taken as known, and `residuals` stand for its scatter.
    """

    model: str
    shapes: np.ndarray
    levels: np.ndarray
    support: np.ndarray
    residuals: np.ndarray
    autocorrelation: float = 0.0
    years: np.ndarray = dataclasses.field(default_factory=lambda: np.zeros(0))
    recruits: np.ndarray = dataclasses.field(default_factory=lambda: np.zeros(0))

    def median(self, ssb: np.ndarray | float) -> np.ndarray:
        """The recruits of an ordinary year, in thousands, for a spawning biomass in tonnes."""
        return np.exp(self.levels[0] + log_form(self.model, np.asarray(ssb), self.shapes[0]))

    @property
    def scatter(self) -> float:
        """The standard deviation of the logarithm of recruits around the curve."""
        return math.sqrt(self.residuals @ self.residuals / self._freedom)

    @property
    def shape_is_known(self) -> bool:
        """Whether the data rule out a curve that bends only outside the biomass they cover."""
        if self.shapes.size == 1:
            return True
        ends = self.support[[self.shapes.argmin(), self.shapes.argmax()]]
        return bool(ends.max() < math.exp(-1.92) * self.support[0])

    @property
    def _freedom(self) -> int:
        return max(self.residuals.size - (1 if self.model == RECENT else 2), 1)

    def draw(self, years: int, replicates: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
        """A shape for each replicate, and its level plus residual for each [year, replicate].

        Residuals are resampled, and carried over in part to make runs of good and poor years. Each
        replicate also draws its own curve and scatter from what the data allow: without that, bands
        from ten years of recruits would be too narrow. A longer projection begins with the draws of
        a shorter one.
        """
        chance, count = np.random.default_rng([seed, 1]), self.residuals.size
        chosen = chance.choice(self.shapes.size, replicates, p=self.support)
        level, scatter = self.levels[chosen], np.full(replicates, self.scatter)
        rho = self.autocorrelation
        if self.recruits.size:
            # Years in a run are alike, so they show less than the whole scatter, and tell less.
            independent = _independent_years(count, rho)
            scatter *= math.sqrt((1 - 1 / count) / (1 - 1 / independent)) if count > 1 else 1
            scatter *= np.sqrt(self._freedom / chance.chisquare(self._freedom, replicates))
            level = level + scatter * chance.standard_normal(replicates) / math.sqrt(independent)
        else:  # an assumed curve gives the mean
            level = level - scatter**2 / 2
        news = (self.residuals - self.residuals.mean()) / (self.residuals.std() or 1)
        noise = news[(chance.random((years, replicates)) * news.size).astype(int)]
        for year in range(1, years if rho else 0):
            noise[year] = rho * noise[year - 1] + math.sqrt(1 - rho**2) * noise[year]
        return self.shapes[chosen], level + scatter * noise


def log_form(model: str, ssb: np.ndarray, shape: np.ndarray) -> np.ndarray:
    """The logarithm of 1, S / (b + S), S·exp(−S / b) or min(S / b, 1), where b is the `shape`."""
    if model == RECENT:
        return np.zeros(np.broadcast_shapes(np.shape(ssb), np.shape(shape)))
    ssb = np.maximum(ssb, 1e-100)
    if model == "beverton-holt":
        return -np.log1p(shape / ssb)
    if model == "ricker":
        return np.log(ssb) - ssb / shape
    return np.minimum(np.log(ssb / shape), 0)


def fit_recruitment(assessment: Assessment, model: str, last: int | None = None) -> Recruitment:
    """Fit a model by least squares on the logarithm of recruits.

    Args:
        assessment: Its youngest age gives the recruits, and the years back to their parents.
        model: One of `MODELS`. The curves are those of Beverton and Holt (1957), Ricker (1954)
            and Barrowman and Myers (2000).
        last: How many of the last year classes to use; by default ten, or all for a curve.
    """
    lag, recruits = int(assessment.ages[0]), assessment.numbers[:, 0]
    ssb = np.r_[np.full(lag, np.nan), assessment.spawning_biomass][: recruits.size]
    known = np.flatnonzero((recruits > 0) & ((ssb > 0) | (model == RECENT)))
    used = known[-(last or (10 if model == RECENT else known.size)) :]
    if used.size < (1 if model == RECENT else FEWEST_PAIRS):
        raise InputError(
            "The assessment has no recruits: its numbers at the youngest age are all 0."
            if model == RECENT
            else f"A recruitment curve needs at least {FEWEST_PAIRS} year classes with their "
            f"parents' biomass, and there are {used.size}. Use recruitment like recent years."
        )
    shapes = _possible_shapes(model, ssb[used])
    gaps = np.log(recruits[used]) - log_form(model, ssb[used], shapes[:, None])
    levels = gaps.mean(axis=1)
    squares = ((gaps - levels[:, None]) ** 2).sum(axis=1) + 1e-20
    order = np.argsort(squares, kind="stable")
    rho = _autocorrelation(np.log(recruits[known]) - log_form(model, ssb[known], shapes[order[0]]))
    support = (squares[order] / squares.min()) ** (-_independent_years(used.size, rho) / 2)
    return Recruitment(
        model=model,
        shapes=shapes[order],
        levels=levels[order],
        support=support / support.sum(),
        residuals=gaps[order[0]] - levels[order[0]],
        autocorrelation=rho,
        years=assessment.years[used] - lag,
        recruits=recruits[used],
    )


def assumed_recruitment(
    recruits: float, ssb: float, unfished: float, *, steepness: float, scatter: float
) -> Recruitment:
    """The Beverton–Holt curve through today's `ssb` and `recruits`, with lognormal scatter.

    `unfished` is the spawning biomass that these recruits would make without fishing. `steepness`
    is the share of the unfished stock's recruits that a fifth of its spawning biomass gives.

    >>> curve = assumed_recruitment(1.0, 100.0, 100.0, steepness=0.8, scatter=0.5)
    >>> curve.median(np.array([20.0, 100.0])).round(6).tolist()
    [0.8, 1.0]
    """
    # The shape is this share of the unfished stock's own spawning biomass.
    share = (1 - steepness) / (5 * steepness - 1)
    room = (1 + share) - share * unfished / ssb
    if room <= 0:
        raise InputError(
            f"With a steepness of {steepness:g} the stock could not have lasted under its present "
            "fishing. Give a higher steepness or a lower present F."
        )
    shape = share * unfished / room
    return Recruitment(
        model="beverton-holt",
        shapes=np.array([shape]),
        levels=np.array([math.log(recruits * (1 + shape / ssb))]),
        support=np.ones(1),
        residuals=scatter * ndtri((np.arange(500) + 0.5) / 500),
    )


def _autocorrelation(residuals: np.ndarray) -> float:
    """How far a year is like the one before, over the whole history."""
    own = residuals - residuals.mean()
    if own.size < _YEARS_FOR_RUNS:
        return 0.0
    return float(np.clip(own[1:] @ own[:-1] / (own @ own + 1e-12), 0, 0.8))


def _independent_years(count: int, rho: float) -> float:
    """How many independent years tell as much of a mean as `count` autocorrelated ones."""
    apart = np.arange(1, count)
    return count / (1 + 2 * float((1 - apart / count) @ rho**apart))


def _possible_shapes(model: str, ssb: np.ndarray) -> np.ndarray:
    if model == RECENT:
        return np.ones(1)
    low, high = {"segmented": (1, 1), "beverton-holt": (0.01, 10), "ricker": (0.2, 30)}[model]
    return np.geomspace(low * ssb.min(), high * ssb.max(), _SHAPES)
