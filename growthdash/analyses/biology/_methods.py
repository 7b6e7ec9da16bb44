"""A methods paragraph for a study: its data, and each part that has a result."""

from collections.abc import Iterator

from growthdash.analyses._methods import data_sentences, paragraph
from growthdash.analyses.biology._results import PARTS, Biology
from growthdash.analyses.biology._specimens import load_any
from growthdash.analyses.growth._words import listed
from growthdash.core.biology._natural_mortality import ESTIMATORS


def biology_methods(result: Biology) -> str:
    """It says only what was done for this result. `references` finds the works that it cites."""
    dataset = result.request.dataset
    fish = load_any(dataset)
    said = [*data_sentences(dataset, fish, result.columns), *_parts(result)]
    if raised := [PARTS[part].lower() for part in result.raised if getattr(result.pooled, part)]:
        said.append(f"The aged fish had sampling weights in the estimates of {listed(raised)}.")
    if fish.haul_column:
        said.append("Intervals for growth, maturity, weight and condition allow for the hauls.")
    if each := [f"{name}: {own.fish:,.0f} fish" for name, own in result.groups.items()]:
        said.append(f"Estimates were also made by “{result.request.compare}” ({'; '.join(each)}).")
    return paragraph(said)


def _parts(result: Biology) -> Iterator[str]:
    found, stages = result.pooled, result.stages
    if found.growth:
        yield "We fitted the growth curve of von Bertalanffy (1938) by least squares."
    ogives = {"length": found.length_ogive, "age": found.age_ogive}
    if against := [f"{what} ({fit.fish:,.0f} fish)" for what, fit in ogives.items() if fit]:
        yield (
            f"Maturity was fitted against {listed(against)} by logistic regression, with "
            "delta-method intervals for the point at which half are mature."
        )
        if stages and stages.stages:
            yield (
                f"We {'assumed' if stages.assumed else 'took'} the stages "
                f"{listed([f'“{stage}”' for stage in stages.mature])} to be mature, and "
                f"{listed([f'“{stage}”' for stage in stages.immature])} to be immature."
            )
    if line := found.weight_length:
        yield (
            f"Weight at length, W = a·Lᵇ, was fitted to {line.fish:,.0f} fish by least squares on "
            "the logarithms, and predicted weights were corrected for that transformation."
        )
        if found.yearly_condition or result.groups:
            yield "Relative condition is a fish's weight divided by a·Lᵇ (Le Cren 1951)."
    if found.age_key:
        yield "Unaged fish were given ages with an age-length key (Quinn and Deriso 1999)."
    if curve := found.catch_curve:
        method = "the estimator of Chapman and Robson (1960), corrected for bias"
        if curve.method == "weighted_regression":
            method = "a weighted regression of log numbers on age"
        chosen = "" if result.request.catch_curve_ages else ", starting at the commonest age,"
        yield (
            f"Total mortality was estimated from ages {curve.span[0]} to {curve.span[1]}{chosen} "
            f"with {method} (Smith et al. 2012)."
        )
    if natural := found.natural_mortality:
        oldest = (
            f" The oldest age was {natural.maximum_age:.3g} years." if natural.maximum_age else ""
        )
        used = "; ".join(ESTIMATORS[key].replace("&", "and") for key in natural.estimates)
        yield f"Natural mortality was predicted with empirical estimators: {used}.{oldest}"
    if readers := found.readers:
        yield (
            f"Two readings of the ages of {readers.fish:,.0f} fish were compared by percent "
            "agreement, the average coefficient of variation, the average percent error and an "
            "age-bias plot (Campana et al. 1995), and by tests of symmetry (Evans and Hoenig 1998)."
        )
