import shlex

import pytest

from growthdash.analyses.growth.request import MODELS, GrowthRequest
from growthdash.cli import main


@pytest.fixture
def plaice(shared_data):
    return shared_data / "datras" / "plaice_bts_q3.csv"


def test_constant_plaice_fit_matches_the_reference(command, plaice):
    fit = command("fit", plaice, "--model", "cohort-constant", "--ages", "1-10")
    assert (fit["fish"], fit["parameter_count"]) == (44722, 81)
    assert fit["negative_log_likelihood"] == pytest.approx(233419.280, abs=0.01)
    assert fit["parameters"] == pytest.approx({"r_B": 0.250194, "asymptotic_length": 408.86}, 2e-5)
    assert fit["aic"] == pytest.approx(2 * 233419.280 + 2 * 81, abs=0.02)


def test_yearly_plaice_fit_matches_the_reference(command, plaice):
    fit = command("fit", plaice, "--model=cohort-yearly", "--ages=1-10", "--maximum-length=780")
    assert fit["negative_log_likelihood"] == pytest.approx(232079.414, abs=0.01)
    lengths = fit["parameters"]["asymptotic_length"]
    assert [lengths[year] for year in ("1990", "2000", "2018")] == pytest.approx(
        [478.16, 413.89, 376.36], abs=0.01
    )
    assert fit["standard_errors"]["asymptotic_length"].keys() == lengths.keys()
    assert fit["environmental_limitation"]["2000"] == pytest.approx(413.89 / 780, abs=1e-4)
    assert fit["yearly_against_constant"]["degrees_of_freedom"] == 137 - 81


@pytest.mark.parametrize(
    ("file", "where", "values", "errors"),
    [
        ("Kimura", "sex=F", (61.2333, 0.296253, -0.05726), (1.214, 0.02874, 0.1753)),
        ("Kimura", "sex=M", (55.9780, 0.385584, 0.17134), (1.083, 0.03901, 0.1418)),
        ("Croaker2", "sex=M", (366.415, 0.314798, -1.7142), (16.75, 0.1076, 1.049)),
        ("SpotVA1", None, (16.7983, 0.224927, -2.5574), (1.935, 0.06922, 0.475)),
    ],
)
def test_classic_files_give_published_values(command, shared_data, file, where, values, errors):
    words = ["--where", where] if where else []
    fit = command("fit", shared_data / "classic" / f"{file}.csv", *words)
    keys = ("L_inf", "K", "t0")
    assert [fit["parameters"][key] for key in keys] == pytest.approx(values, rel=1e-4)
    assert [fit["standard_errors"][key] for key in keys] == pytest.approx(errors, rel=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_every_model_prints_its_tables(capsys, model):
    assert main(["fit", "simulated_survey", "--model", model]) == 0
    text = capsys.readouterr().out
    assert text.startswith(f"{MODELS[model]}: Yearly survey (simulated)")
    assert "Standard error" in text
    assert "nan" not in text.lower().split()


def test_a_compared_group_has_the_fit_that_a_filter_gives(command):
    both = command("fit", "simulated_sample", "--compare", "sex", "--bootstrap")
    females = command("fit", "simulated_sample", "--where", "Sex=F")
    assert both["groups"]["F"]["parameters"] == pytest.approx(females["parameters"])
    low, high = both["groups"]["F"]["intervals"]["L_inf"]
    assert low < 620 < high
    assert both["tests"][0]["p_value"] < 0.001


def test_groups_and_jackknife_are_keyed_by_name_and_year(command):
    words = ["--model=cohort-yearly", "--years=2001-2005", "--age-breaks=4", "--jackknife"]
    fit = command("fit", "simulated_survey", *words)
    lengths = fit["jackknife"]["2003"]["asymptotic_length"]
    assert list(lengths) == ["age < 4", "age ≥ 4"]
    assert list(lengths["age < 4"]) == ["2001", "2002", "2003", "2004"]


def test_the_page_s_command_carries_every_option(command):
    query = {"model": "cohort-constant", "no_shrink": "1", "length_breaks": "250", "ages": "2-7"}
    line = GrowthRequest.from_query({key: [text] for key, text in query.items()}).command()
    assert line == (
        "growthdash fit simulated_survey --ages 2-7 --model cohort-constant "
        "--no-shrink --length-breaks 250"
    )
    assert len(command(*shlex.split(line)[1:])["parameters"]["asymptotic_length"]) == 2


def test_a_changed_file_gives_a_new_fit(command, tmp_path):
    path = tmp_path / "fish.csv"
    found = []
    for scale in (1, 20):
        rows = (f"{age},{scale * 50 * (1 - 0.6**age):.6f}" for age in range(1, 9))
        path.write_text("\n".join(["age,length_cm", *rows]))
        found.append(command("fit", path)["parameters"]["L_inf"])
    assert found == pytest.approx([50, 1000], rel=1e-4)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("simulated_sample --model cohort-yearly", "needs the year"),
        ("simulated_sample --ages 3", "age"),
        ("simulated_sample --compare colour", "colour"),
        ("simulated_survey --no-shrink", "--no-shrink does not apply"),
        ("simulated_survey --model cohort-yearly --bootstrap", "--bootstrap does not apply"),
        ("simulated_survey --model cohort-yearly --age-breaks 7,4", "rising"),
        ("simulated_survey --model cohort-yearly --maximum-length 0", "above 0"),
        ("simulated_survey --model cohort-yearly --maximum-length big", "as a number"),
    ],
)
def test_bad_input_exits_with_its_cause(capsys, words, cause):
    assert main(["fit", *words.split(), "--json"]) == 2
    output = capsys.readouterr()
    assert cause in output.err
    assert output.out == ""
