"""A methods paragraph for a fit: its data, model, options and corrections."""

from collections.abc import Callable, Iterator
from typing import Any

from growthdash.analyses._methods import data_sentences, paragraph
from growthdash.analyses.dataset import load_records
from growthdash.analyses.growth._fitted import FormGrowth
from growthdash.analyses.growth._smooth import NO_WEIGHT, SmoothGrowth
from growthdash.analyses.growth._tags import TagGrowth
from growthdash.analyses.growth._words import length_text, listed
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.fit import Growth
from growthdash.core.growth._forms.rivals import Rivals

_CURVES = {
    "von-bertalanffy": "the growth curve of von Bertalanffy (1938)",
    "gompertz": "the curve of Gompertz (1825)",
    "logistic": "a logistic growth curve",
    "richards": "the growth curve of Richards (1959)",
    "schnute": "the growth curve of Schnute (1981)",
    "seasonal": "the seasonal growth curve of Somers (1988)",
    "biphasic": "the biphasic growth curve of Lester et al. (2004)",
}
_SCALES = {
    "additive": "by least squares on length (additive error)",
    "multiplicative": "by least squares on log length (multiplicative error)",
}


def growth_methods(result: Growth) -> str:
    """It says only what was done for this result. `references` finds the works that it cites."""
    dataset, sampling = result.request.dataset, result.sampling
    fish = load_records(dataset)
    said = data_sentences(dataset, fish, fish.columns)
    if "weight" in fish.columns:
        said.append("Each row had the sampling weight that the file gives it.")
    if sampling.biased and sampling.weighting:
        said.append("These weights do not remove the bias of sampling by length.")
    elif sampling.biased:
        said.append("The fish were picked for ageing by length, which was not corrected for.")
    if sampling.seasons_pooled:
        said.append("Seasons were pooled, with ages in whole years.")
    return paragraph([*said, *_MODELS[type(result)](result)])


def _curve(result: CurveGrowth) -> Iterator[str]:
    request, fit = result.request, result.pooled.fit
    yield f"We fitted {_CURVES[request.model]} {_SCALES[request.error]}."
    yield _sandwich(result, fit.hauls)
    if intervals := result.pooled.intervals:
        yield (
            f"The 95% intervals are percentiles of {intervals.replicates:,} wild bootstrap "
            "replicates (Wu 1986)."
        )
    yield _groups(result)
    if result.tests:
        corrected = ", corrected for the sampling design (Rao and Scott 1984)"
        yield (
            "The groups were compared by likelihood-ratio tests (Kimura 1980), with p from the F "
            f"distribution{corrected * bool(fit.hauls or _weighted(result))}."
        )
    yield _ranking(result.pooled.rivals)


def _form(result: FormGrowth) -> Iterator[str]:
    request, fit = result.request, result.pooled.fit
    if isinstance(result, TagGrowth):
        yield _tags(result)
    elif request.model == "individual":
        own = "a Gaussian L∞ for each fish and a common K"
        if request.random != "L_inf":
            own = "a jointly log-normal L∞ and K for each fish (Laplace approximation)"
        yield f"We fitted {_CURVES['von-bertalanffy']} by maximum likelihood, with {own}."
    elif request.error == "cv":
        young, old = request.reference_ages or result.pooled.x[[0, -1]]
        yield (
            f"We fitted {_CURVES[request.model]} by maximum likelihood, through the lengths at "
            f"ages {young:g} and {old:g} {result.sampling.age_unit} and with a coefficient of "
            "variation that changes with length (Methot and Wetzel 2013)."
        )
    else:
        yield f"We fitted {_CURVES[request.model]} {_SCALES[request.error]}."
    if request.model == "biphasic" and "T" not in fit.fixed:
        yield "The age T at which growth slows, and all intervals, come from a profile over T."
    if request.fix:
        held = [f"{fit.estimates[key].term.symbol} at {x:g}" for key, x in fit.fixed.items()]
        yield f"We fixed {listed(held)}, which the intervals take as exact."
    yield _sandwich(result, fit.clusters)
    yield _groups(result)
    if result.tests:
        shared = ", with a common T" * (request.model == "biphasic")
        yield f"The groups were compared by Wald tests{shared}."
    yield _ranking(result.pooled.rivals)


def _tags(result: TagGrowth) -> str:
    request = result.request
    if request.model == "fabens":
        return "We fitted the growth increments by least squares, after Fabens (1965)."
    lengths = [length_text(each, result.unit) for each in result.reference_lengths]
    terms = [
        f"reference lengths of {listed(lengths)}",
        *["seasonal growth"] * request.seasonal_growth,
        *["a measuring bias"] * request.measuring_bias,
    ]
    return (
        "We fitted the model of Francis (1988) to the growth increments by maximum likelihood, "
        f"with {', and with '.join(terms)}. It had no term for outliers."
    )


def _weighted(result: Growth) -> bool:
    return load_records(result.request.dataset).weight is not None


def _sandwich(result: Growth, clusters: int) -> str:
    column = result.sampling.haul_column
    units = f"hauls (“{column}”)" if column else "fish"
    allowed = [f"clustering within {clusters:,} {units}"] * bool(clusters)
    allowed += ["the weights"] * _weighted(result)
    if not allowed:
        rows = "fish" if result.request.model == "individual" else result.sampling.rows
        units = {"series": "lengths", "means": "means"}.get(rows, "fish")
        return f"The {units} were treated as independent."
    return f"Standard errors are sandwich estimates that allow for {listed(allowed)}."


def _groups(result: CurveGrowth | FormGrowth | SmoothGrowth) -> str:
    each = [f"{name}: {own.counted}" for name, own in result.groups.items()]
    column = result.request.compare
    return f"The model was also fitted by “{column}” ({'; '.join(each)})." * bool(each)


def _ranking(rivals: Rivals) -> str:
    if len(rivals.rows) < 2:
        return ""
    text = f"We ranked {len(rivals.rows)} candidate fits to all the fish by AICc"
    if rivals.average:
        text += f", and averaged {len(rivals.average.shares)} curves by their Akaike weights"
    return f"{text} (Burnham and Anderson 2002)."


def _cohorts(result: CohortGrowth) -> Iterator[str]:
    request, fit, sampling = result.request, result.fit, result.sampling
    yield (
        "We fitted the cohort model of Croll (2022) by maximum likelihood. It follows each year "
        "class as a Gaussian distribution of lengths that grows at one rate towards an asymptotic "
        f"length, which was {'estimated for each year' if fit.yearly else 'the same in all years'}."
    )
    if len(groups := fit.asymptotes.groups) > 1:
        yield f"There were separate asymptotes for {listed(list(groups))}."
    if request.no_shrink:
        yield "Cohorts were not allowed to shrink."
    if request.maximum_length:
        yield (
            "Environmental limitation is the asymptote divided by a maximum length of "
            f"{length_text(request.maximum_length, result.unit)}."
        )
    allowed = ["the scatter of mean lengths around the model"]
    allowed += [f"clustering within {fit.hauls:,} hauls"] * bool(fit.hauls)
    allowed += ["the dates of capture"] * sampling.dated + ["the sampling weights"] * fit.weighted
    yield (
        "The 95% intervals, and the test of a yearly against a constant asymptote, allow for "
        f"{listed(allowed)}."
    )
    if result.jackknife:
        yield "We checked the influence of each year by refitting without it."
    if result.shapes:
        yield (
            f"Lengths were tested for normality in {result.shapes.tests.year.size:,} years and "
            "ages, by their skewness and kurtosis, with Holm's adjustment."
        )
    if result.plan:
        years = f"{request.plan_years} year{'s' * (request.plan_years > 1)}"
        yield (
            "From the fit we worked out how many fish a survey needs to detect a fall of "
            f"{request.plan_change:g}% in the asymptote that lasts {years}."
        )


def _smooth(result: SmoothGrowth) -> Iterator[str]:
    stock = result.pooled
    yield (
        "Mean length by year and age followed the cohort growth equation of Croll (2022), with "
        "the asymptotic length and the length at the youngest age as first-order autoregressive "
        "series. We fitted this state-space model by maximum likelihood with a Kalman filter. The "
        "95% intervals include the uncertainty of its parameters and an error shared by each "
        "year's survey."
    )
    if stock.driver:
        yield f"The asymptote was a linear function of {stock.driver_name}."
    if (years := stock.fit.forecast_years).size:
        yield f"Length at age was forecast to {years[-1]}."
    if stock.hindcast:
        yield (
            f"We refitted the model to what was known in each of {stock.hindcast.origins.size} "
            "past years, and compared its forecasts with the mean of the last three years."
        )
    yield from (note for note in stock.notes if not note.startswith(NO_WEIGHT))
    yield _groups(result)


_MODELS: dict[type, Callable[[Any], Iterator[str]]] = {
    CurveGrowth: _curve,
    FormGrowth: _form,
    TagGrowth: _form,
    CohortGrowth: _cohorts,
    SmoothGrowth: _smooth,
}
