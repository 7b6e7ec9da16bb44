"""All fish estimated together, each drawn towards its population.

This is the nonlinear mixed model that Mollet et al. (2010) propose against the false mode. The
points of `_likelihood` are multivariate normal in the population. Stochastic EM finds their mean
and covariance, and the noise; a fish's estimate is then its mean given its own sizes. Both steps
sample by Metropolis' method, from a fixed seed.
"""

from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from growthdash.core._progress import counted
from growthdash.core.life_history.traits._likelihood import log_likelihoods
from growthdash.core.life_history.traits.fit import Estimates, Flag, _assessed, _box
from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.errors import InputError

FEWEST_FISH = 20
_MOST_TO_LEARN_FROM = 600
_ROUNDS, _STEPS_A_ROUND, _FISH_STEPS = 400, 3, 600
_RETUNE_EVERY = 20
_FIRST_NOISE = np.array([0.1, 0.3, 0.005])
_LEAST_NOISE, _MOST_NOISE = np.array([1e-4, 0.0, 1e-5]), np.array([1.0, 0.9, 0.5])
# As if five more fish differed by 0.2 in each coordinate. Without them the spread of a trait that
# the sizes say little about drifts to zero, and stays there.
_PRIOR_SQUARES = 5 * 0.2**2


class _Population(NamedTuple):
    """The mean and covariance of the points' free coordinates, and the `noise` of their sizes."""

    mean: np.ndarray
    covariance: np.ndarray
    noise: np.ndarray


@threadpool_limits.wrap(limits=1, user_api="blas")
def estimate_together(fish: Trajectories, single: Estimates, seed: int = 0) -> Estimates:
    """Estimate again, as one population, the fish that `single` has fitted one by one.

    Weights are in g and ages in years, and the traits have the units of `estimate`. The model is
    the one that heads this module (Mollet et al. 2010). A fish may now mature after its last size,
    as an immature one does. Here 30 simulated plaice lose the false mode:

    >>> from growthdash.core.life_history.traits import fit, settings, simulation
    >>> random = np.random.RandomState(1)
    >>> traits = simulation.draw_plaice(30, random, latest=8)
    >>> grams = simulation.simulate(traits, 10, random, noise=0.15).weights
    >>> fish = Trajectories.from_grid(np.arange(1, 11), grams)
    >>> single = fit.estimate(fish, settings.Settings())
    >>> both = single, estimate_together(fish, single)
    >>> [bool(each.flagged(Flag.FALSE_MODE).any()) for each in both]
    [True, False]
    """
    settings, fitted = single.settings, np.flatnonzero(single.fitted)
    if len(fitted) < FEWEST_FISH:
        raise InputError(
            f"To be estimated together, {FEWEST_FISH} fish or more must have enough sizes for a "
            f"fit, and {len(fitted)} do. Estimate them one by one."
        )
    for name in ("t_mat", "asymptote", "c"):
        if np.ptp(settings.span(name)) == 0:
            raise InputError(
                f"Fish that are estimated together must differ in {name}: set {name}_min below "
                f"{name}_max."
            )
    random, grown = np.random.default_rng(seed), fish.keeping(fish.ages > 0)
    sample = np.sort(random.permutation(fitted)[:_MOST_TO_LEARN_FROM])
    population = _learn(_Chains(grown, single, sample, random))
    traits = np.full(single.traits.shape, np.nan)
    traits[fitted] = _expected_traits(_Chains(grown, single, fitted, random), population)
    unfitted = (Flag.TOO_FEW_OBSERVATIONS, Flag.TOO_YOUNG)
    return _assessed(grown, settings, traits, {flag: single.flagged(flag) for flag in unfitted})


class _Chains:
    """A Markov chain of points for each of the `chosen` fish, which starts at its single fit."""

    def __init__(
        self,
        grown: Trajectories,
        single: Estimates,
        chosen: np.ndarray,
        random: np.random.Generator,
    ) -> None:
        own = grown.keeping(np.isin(grown.owners, chosen))
        self.settings, self.random = single.settings, random
        self.fish = Trajectories(own.ages, own.weights, np.r_[own.starts[chosen], len(own.ages)])
        self.reduced = own.weights ** (1 - self.settings.exponent)
        self.bounds = np.ascontiguousarray(_box(self.settings).T)
        self.free = [0, 1, 2, 3] if self.settings.traits == 4 else [0, 1, 3]
        a, b, c, t_mat = single.traits[chosen].T
        points = [np.log((b + c) / a), np.log(b + c), b / (b + c), np.log(np.maximum(t_mat, 1e-6))]
        self.points = np.column_stack(points)[:, self.free]
        self.residuals = np.empty(len(own.ages))
        self.likelihood = np.full(len(chosen), -np.inf)
        self.roots: np.ndarray = np.zeros((len(chosen), len(self.free), len(self.free)))

    def whole(self, points: np.ndarray) -> np.ndarray:
        """The points with the share of b, which follows from b + c if b is fixed."""
        if self.settings.traits == 4:
            return points
        share = self.settings.b_min * np.exp(-points[:, 1])
        return np.column_stack([points[:, :2], share, points[:, 2]])

    def evaluate(self, points: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """Each fish's log-likelihood, which is −∞ outside the bounds."""
        fish, x = self.fish, self.settings.exponent
        return log_likelihoods(
            self.whole(points),
            fish.ages,
            self.reduced,
            fish.starts,
            self.settings.birth_weight ** (1 - x),
            x,
            self.bounds,
            noise,
            self.residuals,
        )

    def tune(self, population: _Population) -> None:
        """Shape each fish's steps after its own uncertainty, by Gauss and Newton's curvature."""
        slopes = []
        for shift in 1e-6 * np.eye(len(self.free)):
            self.evaluate(self.points + shift, population.noise)
            slopes.append(self.residuals.copy())
        self.likelihood = self.evaluate(self.points, population.noise)
        jacobian = (np.transpose(slopes) - self.residuals[:, None]) / 1e-6
        curvature = np.add.reduceat(jacobian[:, :, None] * jacobian[:, None], self.fish.starts[:-1])
        curvature += np.linalg.inv(population.covariance)
        self.roots = np.linalg.inv(np.linalg.cholesky(curvature)).mT

    def step(self, population: _Population) -> None:
        """Let each fish try a step of its own."""
        shocks = self.random.standard_normal(self.points.shape)
        tried = self.points + 0.9 * np.einsum("fij,fj->fi", self.roots, shocks)
        likelihood = self.evaluate(tried, population.noise)
        precision = np.linalg.inv(population.covariance)
        middle = (tried + self.points) / 2 - population.mean
        pull = np.einsum("fi,fi->f", (tried - self.points) @ precision, middle)
        taken = likelihood - pull > self.likelihood - self.random.standard_exponential(len(tried))
        self.points[taken], self.likelihood[taken] = tried[taken], likelihood[taken]

    def step_noise(self, noise: np.ndarray, which: int) -> np.ndarray:
        """Try a step, small or large, in one of the three numbers, and return the noise kept."""
        shock = self.random.choice([0.05, 0.3]) * self.random.standard_normal()
        tried = noise.copy()
        tried[which] = noise[which] + shock if which == 1 else noise[which] * np.exp(shock)
        tried = np.clip(tried, _LEAST_NOISE, _MOST_NOISE)
        likelihood = self.evaluate(self.points, tried)
        if likelihood.sum() < self.likelihood.sum() - self.random.standard_exponential():
            return noise
        self.likelihood = likelihood
        return tried


def _learn(chains: _Chains) -> _Population:
    """The population's mean over the later half of the rounds."""
    noise, rounds = _FIRST_NOISE, []
    count, size = chains.points.shape
    for round_ in counted(range(_ROUNDS), "Estimating the population"):
        squares = (count - 1) * np.cov(chains.points.T) + _PRIOR_SQUARES * np.eye(size)
        population = _Population(chains.points.mean(axis=0), squares / (count - 1), noise)
        if round_ % _RETUNE_EVERY == 0:
            chains.tune(population)
        for _ in range(_STEPS_A_ROUND):
            chains.step(population)
        noise = chains.step_noise(noise, round_ % len(noise))
        rounds.append(population)
    return _Population(
        *(np.mean(each, axis=0) for each in zip(*rounds[_ROUNDS // 2 :], strict=True))
    )


def _expected_traits(chains: _Chains, population: _Population) -> np.ndarray:
    total = np.zeros(chains.points.shape)
    for step in counted(range(-_FISH_STEPS // 3, _FISH_STEPS), "Estimating each fish within it"):
        if step <= 0 and step % _RETUNE_EVERY == 0:
            chains.tune(population)
        chains.step(population)
        total += chains.points * (step >= 0)
    log_u, log_loss, share, log_t = chains.whole(total / _FISH_STEPS).T
    loss = np.exp(log_loss)
    return np.column_stack([loss / np.exp(log_u), share * loss, (1 - share) * loss, np.exp(log_t)])
