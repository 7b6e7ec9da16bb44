"""The normality check and the survey plan, as users get them."""

import json

import numpy as np
import plotly.graph_objects as go
import pytest

import growthdash as gd
from growthdash.analyses.growth.summary import describe_growth
from growthdash.errors import InputError
from growthdash.runtime import codec
from tests.analyses.growth.trials import fitted, table_of
from tests.core.growth.field import field_survey

BOTH = {"normality": True, "plan_change": 5}


def test_both_are_in_the_summary_the_tables_the_figures_and_the_json():
    found = gd.fit("simulated_survey", model="cohort-yearly", years="2001-2008", **BOTH)
    values = json.loads(json.dumps(found.to_dict()))
    assert not any(cell["departs"] for cell in values["normality"])
    plan = values["plan"]
    assert np.interp(np.log(plan["needed"]), np.log(plan["fish"]), plan["power"]) == pytest.approx(
        0.8
    )
    assert f"age about {float(format(plan['needed'], '.2g')):,.0f} fish" in " ".join(
        str(found).split()
    )
    assert len(found.table("normality")) == len(values["normality"])
    for name in ("normality", "plan", "selection"):
        assert isinstance(found.plot(name), go.Figure)


def test_a_gear_that_loses_small_fish_shows_in_the_youngest_age(tmp_path):
    table = table_of(field_survey(0, years=5, ages=4, fish=500))
    result = fitted(tmp_path / "fish.csv", table[table["Length (mm)"] > 120], options=BOTH)
    summary = describe_growth(result)
    assert "not normal in 5 of 20 years and ages, mostly with a tail of long fish" in summary
    assert "if fish of one haul are alike" not in summary
    assert [shares.sum() for shares in result.shapes.shares] == pytest.approx([1] * 20, abs=0.01)
    assert describe_growth(codec.decode(codec.encode(result))) == summary


def test_a_check_that_cannot_be_had_leaves_the_fit(tmp_path):
    result = fitted(
        tmp_path / "fish.csv", table_of(field_survey(0, years=3, fish=20)), options=BOTH
    )
    assert "Normality was not checked. No year and age has 30 fish" in result.warnings[-2]
    assert "There is no plan. A change that lasts 3 years" in result.warnings[-1]


@pytest.mark.parametrize("wrong", [{"plan_change": 100}, {"plan_change": -5}, {"plan_years": 2.5}])
def test_a_plan_needs_a_fall_that_can_happen(wrong):
    with pytest.raises(InputError, match="plan"):
        gd.fit("simulated_survey", model="cohort-yearly", **wrong)
