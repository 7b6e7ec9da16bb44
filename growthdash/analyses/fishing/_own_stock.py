"""A stock of the fishing model from what a file of the user's own fish shows."""

import dataclasses
import statistics

from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.growth._words import listed
from growthdash.core.fishing._today import matched_to_today, uncrowded_feeding_level
from growthdash.core.fishing.equilibrium import equilibria
from growthdash.core.fishing.stock import Stock
from growthdash.core.parameters import declared
from growthdash.tables._body_weight import GRAMS
from growthdash.tables.choices import MILLIMETRES

# The life-history invariants of Jensen (1996).
_MATURE_SHARE, _MORTALITY_PER_K = 0.66, 1.5
_LIFETIMES = 5  # the maximum age, in units of 1/M


@dataclasses.dataclass(frozen=True, kw_only=True)
class Measured:
    """Lengths are in mm and rates per year. `grams` is the weight at the length at maturation.

    What the file does not show is None.
    """

    asymptote: float
    rate: float
    maturation: float | None = None
    mortality: float | None = None
    grams: float | None = None
    effort: float | None = None


def with_biology(growth: Measured, dataset: Dataset) -> Measured:
    """`growth` with the maturity, weight and mortality that the same fish show."""
    study = study_biology(BiologyRequest(dataset=dataset))
    if study.unit is None:
        return growth
    fish, scale = study.pooled, MILLIMETRES[study.unit]
    found: dict[str, float] = {}
    if fish.length_ogive and fish.length_ogive.spans_half:
        found["maturation"] = scale * fish.length_ogive.reaches(0.5).value
    if fish.weight_length and study.weight_unit:
        mature = _maturation(growth.asymptote, found.get("maturation"))
        weight = float(fish.weight_length.predict(mature / scale))
        found["grams"] = weight * GRAMS[study.weight_unit]
    if fish.natural_mortality:
        found["mortality"] = statistics.median(fish.natural_mortality.estimates.values())
        if fish.catch_curve and fish.catch_curve.total_mortality.value > found["mortality"]:
            found["effort"] = fish.catch_curve.total_mortality.value - found["mortality"]
    return dataclasses.replace(growth, **found)


def own_stock(measured: Measured) -> tuple[Stock, float, str]:
    """The stock, today's effort, and where each value came from."""
    usual = Stock()
    mature = _maturation(measured.asymptote, measured.maturation)
    mortality = measured.mortality or _MORTALITY_PER_K * measured.rate
    effort = float(f"{mortality if measured.effort is None else measured.effort:.2g}")
    shape = usual.shape
    if measured.grams:
        shape = (1000 * measured.grams / usual.density) ** (1 / 3) / mature
    first_caught = _within("l_gear", round(mature))
    stock = Stock(
        r_B=measured.rate,
        l_mature=_digits(mature),
        mu_b=_digits(mortality),
        shape=_digits(shape),
        l_gear=first_caught,
        l_landing=first_caught,
        steepness=_within("steepness", usual.steepness * usual.l_mature / mature),
        l_settle=_within("l_settle", min(usual.l_settle, mature / 10)),
        a_max=_within("a_max", max(usual.a_max, round(_LIFETIMES / mortality))),
    )
    values = [
        (mature == measured.maturation, f"maturation at {mature:.0f} mm", "two thirds of L∞"),
        (measured.mortality, f"a natural mortality of {mortality:.2g} per year", "1.5 K"),
        (measured.grams, "the weight at length", "that of plaice"),
        (measured.effort is not None, f"today's effort of {effort:g}", "the natural mortality"),
    ]
    found = [f"L∞ = {measured.asymptote:.0f} mm", f"K = {measured.rate:.3g} per year"]
    found += [text for known, text, _ in values if known]
    assumed = [f"{text} ({rule})" for known, text, rule in values if not known]
    assumed.append("a gear and landing size that take fish from maturation")
    note = (
        f"Growth comes from your fit. Your file suggests {listed(found)}. We assumed "
        f"{listed(assumed)}. Correct these, and press “Match to today”."
    )
    return matched_to_today(stock, asymptote=measured.asymptote, effort=effort), effort, note


def describe_today(stock: Stock, phi: float, effort: float) -> str:
    """The growth that the model now has at today's effort, and how far food could change it."""
    today = equilibria(stock, phi, effort)
    text = f"At today's effort of {effort:g} and with this gear, "
    if today.settlers[0] == 0:
        return f"{text}the stock dies out."
    most = (phi * uncrowded_feeding_level(stock) + (1 - phi) * stock.zeta) * stock.l_inf
    return (
        f"{text}fish level off at {today.asymptotic_length[0]:.0f} mm. With no crowding they "
        f"would reach {most:.0f} mm, which is an assumption that ϕ and ζ set."
    )


def _maturation(asymptote: float, measured: float | None) -> float:
    """The measured length at maturation if fish get that long, or else the usual share of L∞."""
    return measured if measured and measured < asymptote else _MATURE_SHARE * asymptote


def _within(key: str, value: float) -> float:
    allowed = declared(Stock)[key]
    return _digits(min(max(value, allowed.low), allowed.high))


def _digits(value: float) -> float:
    return float(f"{value:.3g}")
