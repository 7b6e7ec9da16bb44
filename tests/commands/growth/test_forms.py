"""The further growth models, from the command line and from Python."""

import numpy as np
import pandas as pd
import pytest

import growthdash as gd
from growthdash.analyses.dataset import Dataset, load_records
from growthdash.analyses.growth._offers import offered_models
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.summary import describe_growth
from growthdash.errors import InputError
from growthdash.pages.growth.equations import model_equations
from growthdash.pages.growth.method import model_method
from growthdash.runtime import codec
from tests.core.growth.forms import simulated

FITS = {
    "fixed": ("simulated_sample", {"fix": {"L0": 60}}, "L_inf K t0"),
    "cv": ("simulated_sample", {"error": "cv"}, "L1 L2 K CV1 CV2"),
    "seasonal": ("simulated_repeats", {"model": "seasonal"}, "L_inf K t0 C ts"),
    "biphasic": ("simulated_sample", {"model": "biphasic"}, "l0 h g T"),
    "individual": ("simulated_repeats", {"model": "individual"}, "L_inf K t0 sd_L_inf sigma"),
    "fabens": ("simulated_tags", {}, "L_inf K"),
    "francis": ("simulated_tags", {"model": "francis"}, "g_a g_b nu s"),
}


@pytest.mark.parametrize("name", FITS)
def test_every_model_gives_intervals_figures_and_groups(name):
    example, options, keys = FITS[name]
    fit = gd.fit(example, compare="Sex", **options)
    found = fit.to_dict()
    for own in (found, *found["groups"].values()):
        assert list(own["parameters"]) == list(own["intervals"]) == keys.split()
    first = keys.split()[1]
    assert found["intervals"][first][0] < found["parameters"][first] < found["intervals"][first][1]
    assert found["tests"][0]["p_value"] < 0.01
    assert set(fit.table()["Group"]) == {"(all fish)", "F", "M"}
    assert "nan" not in fit._findings.text.lower().split()
    assert all(draw()["data"] for draw in fit._findings.figures.values())
    assert all(len(make()) for make in fit._findings.tables.values())


@pytest.mark.parametrize("name", FITS)
def test_a_fit_survives_the_cache_and_has_an_account_of_itself(name):
    example, options, _ = FITS[name]
    query = {key: ["L0=60" if key == "fix" else value] for key, value in options.items()}
    result = fit_growth(GrowthRequest.from_query({"data": [example], **query}))
    assert describe_growth(codec.decode(codec.encode(result))) == describe_growth(result)
    assert "$$" in model_equations(result.request)
    assert "Caveats" in str(model_method(result.request))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "flags", "references"),
    [
        ("blacktip_shark_length_at_age", "", {"L0": 659.291, "L_inf": 2439.53}),
        ("blacktip_shark_length_at_age", "--fix L0=600", {"L_inf": 2349.99, "K": 0.143621}),
        ("blacktip_shark_length_at_age", "--model biphasic", {"h": 232.56, "T": 2.27364}),
        ("red_drum_length_at_age", "--fix t0=0", {"L_inf": 993.271, "K": 0.387097}),
        (
            "haddock_iceland_length_at_age",
            "--error cv --reference-ages 1,18",
            {"L1": 15.5384, "L2": 75.0691, "CV2": 0.111694},
        ),
        ("bonito_australia_seasonal", "--model seasonal --fix C=1", {"L_inf": 71.8596}),
        ("mosquitofish_site2_seasonal", "--model seasonal", {"K": 2.01189, "ts": 0.881744}),
        ("walleye_red_lakes_back_calculated", "--model individual", {"sd_L_inf": 60.0743}),
        (
            "walleye_red_lakes_back_calculated",
            "--model individual --random L_inf,K",
            {"sd_L_inf": 0.244478, "correlation": -0.903489},
        ),
        ("trout_kenai_tags", "", {"L_inf": 671.357, "K": 0.271092}),
        ("bonito_pacific_tags", "--model francis --reference-lengths 35,55", {"g_a": 8.6051}),
        (
            "bonito_pacific_tags",
            "--model francis --reference-lengths 35,55 --seasonal-growth --measuring-bias",
            {"g_b": 7.48135, "m": -0.725061, "w": 0.652768},
        ),
    ],
)
def test_real_files_give_the_references_as_they_are(command, shared_data, name, flags, references):
    fit = command("fit", shared_data / "biology" / f"{name}.csv", *flags.split())
    found = fit["derived"] | fit["parameters"]
    assert {key: found[key] for key in references} == pytest.approx(references, rel=1e-4)


def fish(curve, age, seed=0, **more):
    length = curve(age) + np.random.default_rng(seed).normal(0, 8, age.size)
    return pd.DataFrame({"Age": age, "Length (mm)": length, **more})


@pytest.mark.parametrize(
    ("curve", "age", "best", "absent"),
    [
        (simulated.somers, np.arange(6, 200) / 24, "seasonal", None),
        (simulated.lester, np.resize(np.arange(1, 14), 200), "biphasic", "seasonal"),
        (
            simulated.von_bertalanffy,
            np.resize(np.arange(1, 14), 200),
            "von-bertalanffy",
            "biphasic",
        ),
    ],
)
def test_the_table_has_the_curves_that_suit_the_data(curve, age, best, absent):
    fit = gd.fit(fish(curve, age))
    found = fit.to_dict()
    models = [row["model"] for row in found["ranking"]]
    assert (models[0], absent in models) == (best, False)
    assert (f"A better fit is {best}" in fit._findings.summary) == (best != "von-bertalanffy")
    assert sum(found["averaged"]["shares"].values()) == pytest.approx(1)
    assert found["averaged"]["mean"] == pytest.approx(
        curve(np.array(found["averaged"]["ages"])), abs=5
    )


def test_the_average_keeps_a_fixed_length_at_birth():
    sample = fish(simulated.von_bertalanffy, np.resize(np.arange(8), 24))
    average = gd.fit(sample, fix={"L0": 70}).to_dict()["averaged"]
    assert (len(average["shares"]), average["mean"][0]) == (3, pytest.approx(70))


def test_seasonal_growth_takes_the_fraction_of_the_year_from_dates():
    day = np.random.default_rng(0).integers(0, 365, 300)
    age = np.resize(np.arange(6), 300) + (day + 0.5) / 365
    sample = fish(simulated.somers, age, Date=np.datetime64("2019-01-01") + day)
    fit = gd.fit(sample.assign(Age=age // 1), model="seasonal")
    assert fit.to_dict()["parameters"]["ts"] == pytest.approx(0.3, abs=0.03)
    assert "fastest around April" in fit._findings.summary


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"fix": {"t0": 0}}, {"error": "cv"}, {"model": "biphasic"}])
def test_differences_between_hauls_widen_the_intervals(options):
    haul = np.arange(600) // 30
    sample = fish(simulated.lester, np.resize(np.arange(1, 13), 600), Haul=haul)
    sample["Length (mm)"] *= np.random.default_rng(1).normal(1, 0.08, 20)[haul]
    widths = []
    for column in ("Haul", "none"):
        found = gd.fit(sample, haul_column=column, **options).to_dict()
        widths.append(np.ptp((found["intervals"] | found["derived_intervals"])["L_inf"]))
    assert widths[0] > 1.5 * widths[1]


@pytest.mark.parametrize(
    ("example", "options", "cause"),
    [
        ("simulated_sample", {"model": "seasonal"}, "fraction of the year"),
        ("simulated_sample", {"model": "individual"}, "several lengths of each"),
        ("simulated_sample", {"model": "fabens"}, "length at release"),
        ("simulated_sample", {"model": "gompertz", "error": "cv"}, "only with the von Bertalanffy"),
        ("simulated_sample", {"reference_ages": (1, 9)}, "needs --error cv"),
        ("simulated_sample", {"error": "cv", "reference_ages": (9, 1)}, "the lower first"),
        ("simulated_sample", {"fix": "L0"}, "NAME=VALUE"),
        ("simulated_sample", {"fix": ["L0=5", "L0=6"]}, "two different values"),
        ("simulated_survey", {"model": "cohort-yearly", "fix": "K=1"}, "--fix does not apply"),
        ("simulated_tags", {"model": "gompertz"}, "tag returns"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_its_cause(example, options, cause):
    with pytest.raises(InputError, match=cause):
        gd.fit(example, **options)


@pytest.mark.parametrize("options", [{}, {"model": "biphasic"}, {"fix": "L0=50"}])
def test_fish_of_one_length_get_a_fit_without_a_bend(options):
    fit = gd.fit(pd.DataFrame({"Age": np.resize(np.arange(1, 9), 40), "Length": 100}), **options)
    assert "between the ages" not in fit._findings.summary
    assert fit.table("length at age").iloc[-1, 1] == pytest.approx(100, rel=0.01)


def test_an_option_that_tag_returns_cannot_use_is_not_dropped_in_silence():
    assert "--bootstrap does not apply" in gd.fit("simulated_tags", bootstrap=True).warnings[0]


@pytest.mark.parametrize(
    ("example", "offered"),
    [
        ("simulated_sample", {"biphasic"}),
        ("simulated_survey", {"biphasic", "cohort-yearly"}),
        ("simulated_repeats", {"biphasic", "seasonal", "individual"}),
        ("simulated_tags", {"fabens"}),
    ],
)
def test_only_the_models_that_the_columns_allow_are_offered(example, offered):
    models, _ = offered_models(load_records(Dataset(source=example)))
    assert {"biphasic", "seasonal", "individual", "cohort-yearly", "fabens"} & {*models} == offered
