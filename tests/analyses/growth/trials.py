"""Simulated surveys, written as files and taken through a fit to its headline."""

import numpy as np
import pandas as pd

from growthdash.analyses.dataset import Dataset
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.summary import describe_growth
from growthdash.tables.choices import Choices
from tests.core.growth.field import ASYMPTOTE, field_survey

NOISES: dict[str, dict[str, float]] = {
    "independent fish": {},
    "means scatter 2.2 times more": {"scatter": 2.2},
    "hauls, correlation 0.05": {"correlation": 0.05},
    "hauls, correlation 0.20": {"correlation": 0.2},
    "date varies by a month": {"months": 1},
    "all at once, untidy": {"scatter": 1.5, "correlation": 0.15, "months": 0.5, "untidy": True},
}
FINDING = "A yearly asymptote fits better"


def table_of(rows):
    days = pd.to_timedelta((365 * rows["time_of_year"]).astype(int), unit="D")
    dates = pd.to_datetime({"year": rows["year"], "month": 1, "day": 1}) + days
    columns = {"Date": dates, "Haul": rows["haul"], "Age": rows["age"]}
    return pd.DataFrame(columns | {"Length (mm)": rows["length"].astype(int)})


def fitted(path, table, *, model="cohort-yearly", dataset=None, options=None, **choices):
    table.to_csv(path, index=False)
    data = Dataset(source=str(path), choices=Choices(**choices), **(dataset or {}))
    return fit_growth(GrowthRequest(dataset=data, model=model, **(options or {})))


def headline_rates(folder, runs, **survey):
    """How often the headline and the test for independent fish find a change; and the coverages."""
    found = []
    for seed in range(runs):
        result = fitted(folder / f"{seed}.csv", table_of(field_survey(seed, **survey)))
        both = (result.fit.asymptotes, result.fit.independent.asymptotes)
        covered = [np.mean((each.low < ASYMPTOTE) & (each.high > ASYMPTOTE)) for each in both]
        alone = result.comparison.independent_p_value < 0.05
        found.append([FINDING in describe_growth(result), alone, *covered])
    names = ("found", "found if independent", "coverage", "coverage if independent")
    return dict(zip(names, np.mean(found, axis=0), strict=True))


def stratified(seed, years=8):
    """A catch with ever fewer old fish, of which 15 a year are aged in each centimetre class."""
    rows = field_survey(seed, years=years, fish=1500, untidy=True)
    table = pd.DataFrame({"Year": rows["year"], "Age": rows["age"], "Length (mm)": rows["length"]})
    table = table.sample(frac=1, random_state=seed)
    turn = table.groupby(["Year", table["Length (mm)"] // 10]).cumcount()
    table["Age"] = table["Age"].where(turn < 15)
    return table.value_counts(dropna=False).rename("Count").reset_index()


def catch_of(table, *strata):
    """The CPUE file that goes with all the fish of a `stratified` table."""
    classes = table.assign(LngtClass=table["Length (mm)"] // 10 * 10)
    catch = classes.groupby([*strata, "Year", "LngtClass"])["Count"].sum()
    return catch.rename("CPUE_number_per_hour").reset_index()


def stratified_asymptotes(folder, runs, model):
    """The asymptote and whether its interval holds the truth, for each run and weighting."""
    found = []
    for seed in range(runs):
        table = stratified(seed)
        catch_of(table).to_csv(cpue := folder / f"cpue{seed}.csv", index=False)
        for weighting in (None, "raise-to-sample", "raise-to-catch", "inverse-cpue"):
            by_cpue = weighting in ("raise-to-catch", "inverse-cpue")
            dataset = {"weighting": weighting, "cpue": str(cpue) if by_cpue else None}
            result = fitted(folder / f"{seed}.csv", table, model=model, dataset=dataset)
            if model == "cohort-constant":
                asymptotes = result.fit.asymptotes
                value, margin = asymptotes.mean[0, 0], (asymptotes.high - asymptotes.mean)[0, 0]
            else:
                fit = result.pooled.fit
                value, margin = fit.parameters["L_inf"], 1.96 * fit.standard_errors["L_inf"]
            found.append([value, abs(value - ASYMPTOTE) < margin])
    return np.reshape(found, (runs, 4, 2))
