"""A stock's outlook under the chosen option and status quo, with and without crowding."""

import dataclasses

import numpy as np

from growthdash.analyses.catch_options._known import RELATIVE, KnownStock
from growthdash.analyses.catch_options._loading import load_stock
from growthdash.analyses.catch_options._request import EXAMPLE, CatchRequest
from growthdash.core.catch_options._crowding import Crowding
from growthdash.core.catch_options._gear import gear
from growthdash.core.catch_options._long_term import LongTerm, f_max, long_term
from growthdash.core.catch_options._projection import HIGHEST_F, Futures, Plan, futures, project
from growthdash.core.catch_options._recruitment import RECENT, Recruitment, fit_recruitment
from growthdash.errors import InputError
from growthdash.runtime.cache import _remembered

LOW, MIDDLE, HIGH = range(3)
# ICES's usual distance between the limit and the precautionary biomass.
_TRIGGER_OVER_LIMIT = 1.4


@dataclasses.dataclass(frozen=True, kw_only=True)
class Setting:
    """All that the options of one comparison have in common, apart from growth."""

    known: KnownStock
    model: str
    recruit_years: int | None
    limit: float
    years: int
    replicates: int
    start_error: float

    @property
    def recruitment(self) -> Recruitment:
        return _recruitment(self.known, self.model, self.recruit_years)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Outlook:
    """`bands` has the 5%, 50% and 95% points of each quantity, as [point, year].

    `risk` is each year's share of futures with a spawning biomass below the limit, and None
    without chance. `short` is the share in which the catch asked for cannot be taken in some year.
    """

    bands: dict[str, np.ndarray]
    risk: np.ndarray | None
    short: float

    def __getitem__(self, quantity: str) -> np.ndarray:
        return self.bands[quantity][MIDDLE]


@dataclasses.dataclass(frozen=True)
class Comparison:
    """An option beside status quo, under one assumption about growth."""

    chosen: Outlook
    status_quo: Outlook

    def change(self, quantity: str, year: int) -> float:
        """By what fraction the option's median exceeds that of status quo."""
        usual = self.status_quo[quantity][year]
        return float(self.chosen[quantity][year] / usual - 1) if usual > 0 else np.nan


@dataclasses.dataclass(frozen=True, kw_only=True)
class CatchOptions:
    """`crowding` is the stock's, held at the slope asked for if there is one."""

    request: CatchRequest
    setting: Setting
    crowding: Crowding | None
    plan: Plan

    @property
    def known(self) -> KnownStock:
        return self.setting.known

    @property
    def name(self) -> str:
        """The example keeps its own, lest it pass for a real stock whose file is missing."""
        given = self.request.name.strip()[:80] if self.request.stock.source != EXAMPLE else ""
        return given or self.known.name

    @property
    def growths(self) -> list[str]:
        """The assumptions about growth that can be compared, the chosen one first."""
        other = "recent" if self.request.growth == "density" else "density"
        return [self.request.growth, *[other] * bool(self.crowding)]

    @property
    def growths_told(self) -> list[str]:
        """Those that a headline names: the other too if the weights or the user call for it."""
        found, request = self.known.crowding, self.request
        matters = found and (found.slows_growth or request.crowding or request.growth == "density")
        return self.growths[: 2 if matters else 1]

    @property
    def advice_year(self) -> int:
        """The first projected year that the option governs, counted from 0."""
        return int(self.plan.interim)

    @property
    def status_quo(self) -> Plan:
        return self.timed(Plan(f=self.known.stock.f_status_quo), steps=1)

    def timed(self, plan: Plan, steps: int | None = None) -> Plan:
        """Another plan, with the interim year and the steps of the chosen one."""
        own = self.plan
        return dataclasses.replace(
            plan, steps=steps or own.steps, interim=own.interim, interim_catch=own.interim_catch
        )

    def comparison(self, growth: str = "", plan: Plan | None = None) -> Comparison:
        """By default for the chosen growth and option."""
        crowding = self._crowding(growth)
        plans = plan or self.plan, self.status_quo
        return Comparison(*(outlook(self.setting, each, crowding) for each in plans))

    def long_term(self, growth: str = "", *, present_gear: bool = False) -> LongTerm:
        """Yield against F, with the chosen option's gear unless the present one is asked for."""
        sizes = (0.0, 0.0) if present_gear else (self.plan.mesh, self.plan.landing_size)
        lasting = dataclasses.replace(self.setting, years=0, start_error=0.0)
        return _long_term(lasting, self._crowding(growth), *sizes)

    def f_max(self, growth: str = "") -> float | None:
        """The F̄ with the greatest landings if recruits always are as many as now."""
        stock, plan = self.known.stock, self.plan
        recruits = float(self.setting.recruitment.median(stock.spawning_biomass))
        return f_max(
            stock, gear(stock, plan.mesh, plan.landing_size), recruits, self._crowding(growth)
        )

    def _crowding(self, growth: str) -> Crowding | None:
        return self.crowding if (growth or self.request.growth) == "density" else None


def catch_options(request: CatchRequest) -> CatchOptions:
    """Read the stock and settle the option. Outlooks are computed when they are asked for."""
    known = load_stock(request.stock)
    crowding = known.crowding
    if crowding is None and request.growth == "density":
        raise InputError(
            f"How growth depends on density cannot be estimated for this stock. {known.no_crowding}"
        )
    if known.assessment is None and request.recruitment != RECENT:
        raise InputError("No recruitment curve can be fitted to aged fish. Give a steepness.")
    size, interim = request.size_change / 100, request.interim or bool(request.interim_catch)
    result = CatchOptions(
        request=request.tidied(),
        setting=Setting(
            known=known,
            model=request.recruitment,
            recruit_years=int(request.recruit_years or 0) or None,
            limit=request.limit or known.limit,
            # Advice is judged by the spawning biomass of the year after it.
            years=max(int(request.years), interim + 2),
            replicates=int(request.replicates),
            # Today is 100% of today, however many fish that is.
            start_error=request.start_error / 100 * (known.units["ssb"] != RELATIVE),
        ),
        crowding=crowding.held_at(request.crowding) if crowding and request.crowding else crowding,
        plan=Plan(
            mesh=size * (request.size_by != "landing"),
            landing_size=size * (request.size_by != "gear"),
            steps=int(request.phase_in),
            interim=interim,
            interim_catch=request.interim_catch,
        ),
    )
    return dataclasses.replace(result, plan=_with_amounts(result))


def default_trigger(setting: Setting) -> float:
    return _TRIGGER_OVER_LIMIT * setting.limit


def _with_amounts(result: CatchOptions) -> Plan:
    request, usual = result.request, result.known.stock.f_status_quo
    if request.kind == "catch":
        catch = request.catch
        if catch is None:
            catch = float(result.comparison(plan=result.status_quo).chosen["catch"][0])
        return dataclasses.replace(result.plan, catch=catch)
    if request.kind != "rule":
        f = usual * (1 + request.effort_change / 100) if request.f is None else request.f
        return dataclasses.replace(result.plan, f=f)
    target = result.long_term().f_msy if request.f is None else request.f
    if target is None:
        raise InputError("Long-term landings have no peak, so the rule has no F_MSY. Give its F.")
    trigger = request.trigger or default_trigger(result.setting)
    return dataclasses.replace(result.plan, f=target, trigger=trigger)


def _fit(known: KnownStock, model: str, last: int | None) -> Recruitment:
    if known.assessment is None:
        assert known.recruitment is not None
        return known.recruitment
    return fit_recruitment(known.assessment, model, last)


def _draw(setting: Setting, crowding: Crowding | None) -> Futures:
    return futures(
        setting.recruitment,
        crowding,
        years=setting.years,
        replicates=setting.replicates,
        start_error=setting.start_error,
    )


def _look_ahead(setting: Setting, plan: Plan, crowding: Crowding | None) -> Outlook:
    chance = _futures(setting, crowding)
    paths = {name: own[:, 0] for name, own in project(setting.known.stock, plan, chance).items()}
    paths["mean_weight"] *= setting.known.weight_scale
    short = (paths["f"] >= HIGHEST_F).any(axis=0).mean() if plan.catch or plan.interim_catch else 0
    return Outlook(
        bands={name: _band(own) for name, own in paths.items()},
        risk=(paths["ssb"] < setting.limit).mean(axis=1) if setting.replicates else None,
        short=float(short),
    )


def _band(paths: np.ndarray) -> np.ndarray:
    """`np.percentile`, several times as fast."""
    ordered, place = np.sort(paths, axis=1), np.array([0.05, 0.5, 0.95]) * (paths.shape[1] - 1)
    below, above = ordered[:, np.floor(place).astype(int)], ordered[:, np.ceil(place).astype(int)]
    return (below + (above - below) * (place % 1)).T


def _settle(
    setting: Setting, crowding: Crowding | None, mesh: float, landing_size: float
) -> LongTerm:
    return long_term(
        setting.known.stock,
        setting.recruitment,
        crowding,
        limit=setting.limit,
        replicates=setting.replicates,
        mesh=mesh,
        landing_size=landing_size,
    )


_recruitment, _long_term = _remembered(_fit, last=64), _remembered(_settle, last=64)
_futures, outlook = _remembered(_draw, last=8), _remembered(_look_ahead, last=512)
