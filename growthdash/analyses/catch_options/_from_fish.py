"""A stock from a file of aged fish: its biology from the file, and the rest given or assumed."""

import math

import numpy as np
from scipy.special import expit

from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._results import Biology
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.catch_options._known import RELATIVE, UNITS, KnownStock, figures
from growthdash.analyses.catch_options._request import Assumed
from growthdash.analyses.dataset import Dataset
from growthdash.core.catch_options._recruitment import assumed_recruitment
from growthdash.core.catch_options._stock import Stock, share_caught, survivorship
from growthdash.errors import InputError
from growthdash.runtime.cache import _remembered
from growthdash.tables._body_weight import GRAMS
from growthdash.tables._units import YEARS

_GIVEN, _ASSUMED = "Given by you", "Assumed"
YOUNGEST_STOCK, _OLDEST_AGE = 3, 100
# A catch curve that leaves less than this for fishing does not tell F from its own error.
_LOWEST_F = 0.03


def stock_from_fish(dataset: Dataset, given: Assumed, name: str, changed: object) -> KnownStock:
    """A stock in balance with its present fishing. `changed` tells versions of the file apart."""
    return _Building(_biology(dataset, changed), given).known(name)


_biology = _remembered(
    lambda dataset, _changed: study_biology(BiologyRequest(dataset=dataset)), last=8
)


class _Building:
    """Each method gives one part of the stock, and records where it came from."""

    def __init__(self, biology: Biology, given: Assumed) -> None:
        self.biology, self.found, self.given = biology, biology.pooled, given
        self.sources: list[tuple[str, ...]] = [("Quantity", "Value", "Source")]
        self.assumed: list[str] = []
        if biology.species > 1:
            raise InputError(
                f"The file holds {biology.species} species, and a stock is of one. Choose it with "
                "a filter, for example on the growth page."
            )
        if self.found.growth is None:
            raise InputError(f"A stock needs a growth curve. {self.found.reasons['growth']}")
        self.curve, self.years = self.found.growth, YEARS[biology.age_unit]
        self.oldest = self.curve.age_range[1] * self.years
        if self.oldest < YOUNGEST_STOCK:
            raise InputError(
                f"A projection goes year by year, so it needs fish of at least {YOUNGEST_STOCK} "
                f"years. The oldest of these is {self.oldest:.2g}."
            )
        self.ages = np.arange(1, min(math.ceil(1.5 * self.oldest), _OLDEST_AGE) + 1)

    def known(self, name: str) -> KnownStock:
        weight, catch_weight, in_kg = self.weights()
        maturity, m = self.maturity(), self.natural_mortality()
        f, f_ages = self.fishing(m)
        numbers = survivorship(f + m)
        caught = numbers * share_caught(f, np.asarray(m))
        catch, ssb = caught @ catch_weight, numbers @ (weight * maturity)
        if not (catch > 0 and ssb > 0):
            raise InputError(
                "With these ages at capture and maturity, no fish is caught or spawns."
            )
        tonnes = self.given.present_catch
        self.tell(
            "Present catch",
            f"{figures(tonnes)} t" if tonnes else "not given",
            _GIVEN if tonnes else "Results are in % of today's",
        )
        scale = tonnes / catch if tonnes else 100 / ssb
        # Without a catch in tonnes, both today's spawning biomass and its catch count as 100.
        stretch = 1 if tonnes else ssb / catch
        units = dict(UNITS) if tonnes else dict.fromkeys(UNITS, RELATIVE)
        units |= {"mean_weight": "kg" if in_kg else RELATIVE}
        units |= {} if tonnes else {"discards": "% of today's catch"}
        every = np.ones(self.ages.size)
        stock = Stock(
            ages=self.ages,
            numbers=scale * numbers * (self.ages > 1),
            f=f,
            m=m * every,
            maturity=maturity,
            weight=weight,
            landed=every,
            landings_weight=stretch * catch_weight,
            discards_weight=stretch * catch_weight,
            f_before=0 * every,
            m_before=0 * every,
            first_year=1,
            f_ages=f_ages,
            recent_biomass=scale * float(numbers @ weight),
            earlier_ssb=np.array([scale * ssb]),
        )
        unfished = scale * float(survivorship(m * every) @ (weight * maturity))
        steepness = self.value(
            "Steepness", self.given.steepness, 1, "recruits do not depend on spawners"
        )
        scatter = self.value(
            "Scatter of recruits", self.given.recruit_scatter, 0.6, "a usual value"
        )
        return KnownStock(
            name=name,
            stock=stock,
            limit=0.2 * unfished,
            limit_is="a fifth of the unfished stock",
            sources=self.sources,
            notes=[
                "The stock is taken to be in balance with its present fishing, and none of the "
                "catch to be discarded."
            ],
            warnings=self.warnings(),
            recruitment=assumed_recruitment(
                scale, scale * ssb, unfished, steepness=steepness, scatter=scatter
            ),
            no_crowding="That takes the stock's biomass through the years, from an assessment.",
            units=units,
            weight_scale=(1 if in_kg else 100 * caught.sum() / catch) / stretch,
            premise=(
                f"If F is now {f.max():.2g}{' (a guess)' * ('the present F' in self.assumed)} and "
                f"natural mortality {m:.2g} per year, then "
            ),
        )

    def tell(self, quantity: str, value: str, source: str) -> None:
        self.sources.append((quantity, value, source))

    def value(self, quantity: str, given: float | None, usual: float, why: str) -> float:
        value = usual if given is None else given
        self.tell(quantity, f"{value:g}", f"{_ASSUMED}: {why}" if given is None else _GIVEN)
        return value

    def length(self, ages: np.ndarray) -> np.ndarray:
        """A curve that does not level off is not followed beyond the oldest fish."""
        curve = self.curve
        known = curve.converged and not {"L_inf", "K"} & {*curve.unidentified}
        length = curve.predict((ages if known else np.minimum(ages, self.oldest)) / self.years)
        return np.maximum(length, 0.01 * length.max())

    def weights(self) -> tuple[np.ndarray, np.ndarray, bool]:
        """On 1 January and in the middle of the year, and whether that is in kg."""
        unit, line = self.biology.unit or "", self.found.weight_length
        young, old = self.length(np.array([1, self.oldest]))
        if not old > young:
            raise InputError("These fish do not get longer with age, so they give no growth.")
        self.tell(
            "Growth",
            f"{figures(young)} {unit} at age 1, {figures(old)} at {self.oldest:.3g}",
            "A von Bertalanffy curve through your fish",
        )
        lengths = self.length(self.ages), self.length(self.ages + 0.5)
        if line is None:
            self.tell("Weight", "as the cube of length", f"{_ASSUMED}: the file gives no weights")
            return (lengths[0] / old) ** 3, (lengths[1] / old) ** 3, False
        self.tell("Weight", f"as length to the power {line.b:.2f}", "Your fish's weights")
        grams = GRAMS.get(self.biology.weight_unit or "")
        kg = grams / 1000 if grams else 1 / float(line.predict(old))
        return kg * line.predict(lengths[0]), kg * line.predict(lengths[1]), grams is not None

    def maturity(self) -> np.ndarray:
        found, age, source = self.found, self.given.maturity_age, _GIVEN
        if age is None and found.age_ogive:
            half = found.age_ogive.reaches(0.5).value * self.years
            self.tell("Age at maturity", f"{half:.1f} years", "Your fish's maturity at age")
            return found.age_ogive.predict(self.ages / self.years)
        if age is None and found.length_ogive:
            half = found.length_ogive.reaches(0.5).value
            self.tell("Length at maturity", figures(half), "Your fish's maturity at length")
            return found.length_ogive.predict(self.length(self.ages))
        if age is None:
            fine = np.linspace(1, self.ages[-1], 500)
            length = self.length(fine)
            age = round(float(fine[np.argmax(length >= 2 / 3 * length[-1])]), 1)
            source = f"{_ASSUMED}: at two thirds of the full length"
            self.assumed.append("the age at maturity")
        self.tell("Age at maturity", f"{age:g} years", source)
        return expit(math.log(19) * (self.ages - age))

    def natural_mortality(self) -> float:
        m, found, source = self.given.natural_mortality, self.found.natural_mortality, _GIVEN
        if m is None and found:
            m = float(np.median(list(found.estimates.values())))
            source = (
                "The median of the estimates from your fish's growth and oldest age, which run "
                f"from {found.low:.2f} to {found.high:.2f}"
            )
        elif m is None:
            m, source = 0.2, f"{_ASSUMED}. {self.found.reasons['natural_mortality']}"
            self.assumed.append("natural mortality")
        self.tell("Natural mortality M", f"{m:.2g} per year", source)
        return m

    def fishing(self, m: float) -> tuple[np.ndarray, tuple[int, int]]:
        """F at each age, which rises from nothing over the two years before full capture."""
        curve, f, age = self.found.catch_curve, self.given.present_f, self.given.capture_age
        source = _GIVEN
        if f is None and curve and curve.total_mortality.value - m > _LOWEST_F:
            total = curve.total_mortality
            f = total.value - m
            source = (
                f"Your catch curve's total mortality of {total.value:.2f} ({total.low:.2f} to "
                f"{total.high:.2f}), less M"
            )
        elif f is None:
            why = (
                "The catch curve leaves nothing for fishing."
                if curve
                else self.found.reasons["catch_curve"]
            )
            f, source = m, f"{_ASSUMED} equal to M. {why}"
            self.assumed.append("the present F")
        self.tell("Present F", f"{f:.2g} per year", source)
        source = _GIVEN
        if age is None and curve:
            age, source = (
                max(curve.span[0], 1),
                "Where your catch curve starts, if the fishery catches as your sample did",
            )
        elif age is None:
            age, source = max(round(self.oldest / 4), 1), f"{_ASSUMED}: a quarter of the oldest age"
            self.assumed.append("the first age fully caught")
        if age > self.ages[-1]:
            raise InputError(
                f"The first age fully caught must be at most {self.ages[-1]}, not {age:g}."
            )
        self.tell("First age fully caught", f"{age:g} years", source)
        return f * np.clip(1 + (self.ages - age) / 2, 0, 1), (math.ceil(age), int(self.ages[-1]))

    def warnings(self) -> list[str]:
        replaced = {
            "catch_curve": self.given.present_f,
            "natural_mortality": self.given.natural_mortality,
            "age_ogive": self.given.maturity_age,
            "length_ogive": self.given.maturity_age,
        }
        cautions = self.biology.cautions
        texts = [text for part in cautions if not replaced.get(part) for text in cautions[part]]
        if self.assumed:
            texts.insert(
                0,
                f"The file does not tell {' or '.join(self.assumed)}, so a guess stands in. Give "
                "your own value before you act on this.",
            )
        return texts
