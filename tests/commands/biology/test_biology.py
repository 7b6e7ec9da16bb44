"""`growthdash biology`. The real files' values were computed in R with FSA and fishmethods."""

import pytest

from data import simulate_biology as truth
from growthdash.cli import main

PARTS = ("weight_length", "maturity", "catch_curve", "natural_mortality", "readers", "age_key")


@pytest.fixture
def real(command, shared_data):
    def run(name, *flags, parts):
        found = command("biology", shared_data / "biology" / f"{name}.csv", *flags)
        assert {part for part in PARTS if found[part] is not None} == set(parts)
        assert sum("Answer with" in warning for warning in found["warnings"]) <= 1
        return found

    return run


def check(found, errors=(), **values):
    """Values to 1e-4, and errors to the four figures that the references give."""
    assert {key: found[key] for key in values} == pytest.approx(values, rel=1e-4)
    for key in errors:
        assert float(f"{found['standard_errors'][key]:.4g}") == errors[key]


def test_weight_of_ruffe(real):
    found = real("ruffe_weight_length", parts=["weight_length"])["weight_length"]
    errors = {"ln_a": 0.05123, "b": 0.01131}
    check(found, errors, fish=736, ln_a=-10.8884, b=2.92247, sigma=0.164015, correction=1.01354)


def test_maturity_of_rockfish(real):
    parts = ["maturity", "catch_curve", "natural_mortality"]
    found = real("yelloweye_rockfish_maturity", parts=parts)["maturity"]
    check(found, {"L50": 0.7387, "A50": 0.5691}, L50=38.7674, L95=45.5025, A50=11.6093, A95=17.4314)
    assert found["mature_stages"] == ["Mature"]


def test_key_of_rock_bass(real):
    parts = ["age_key", "catch_curve", "natural_mortality"]
    found = real("rock_bass_aged_and_unaged", parts=parts)
    check(found["age_key"]["4"], {"share": 0.04275}, share=0.246661, mean_length=177.034)
    check(found["age_key"]["5"], {"share": 0.04685}, share=0.205202, mean_length=187.245)
    check(found["age_key"]["6"], {"share": 0.04348}, share=0.168323, mean_length=200.124)
    check(found["growth"], L_inf=471.586, K=0.0411585)
    assert (found["fish"], found["catch_curve"]["raised"]) == (1288, True)


@pytest.mark.parametrize("chosen", [False, True])
@pytest.mark.parametrize(
    ("name", "ages", "values", "error"),
    [
        ("brook_trout", [2, 6], (0.704005, 0.701826, 0.659987, 0.643018), 0.1413),
        ("rock_bass_cayuga", [6, 11], (0.804104, 0.801323, 1.07626, 0.909277), 0.1025),
    ],
)
def test_catch_curves(real, name, ages, values, error, chosen):
    flags = ["--catch-curve-ages", "{}-{}".format(*ages)] * chosen
    found = real(f"{name}_catch_at_age", *flags, parts=["catch_curve", "natural_mortality"])
    methods = ("chapman_robson", "chapman_robson_corrected", "regression", "weighted_regression")
    check(found["catch_curve"], {"Z": error}, **dict(zip(methods, values, strict=True)))
    assert found["catch_curve"]["ages"] == ages


def test_readers_of_striped_bass(real):
    found = real("striped_bass_two_readers", parts=["readers"])["readers"]
    check(found, fish=1202, agreement=61.8136, acv=3.98035, ape=2.81453)
    tests = found["tests"].values()
    assert [t["statistic"] for t in tests] == pytest.approx([9.20479, 19.8244, 72.6855], rel=1e-4)
    assert [test["degrees_of_freedom"] for test in tests] == [1, 5, 37]


@pytest.mark.slow
def test_a_datras_file_gives_no_catch_curve_until_it_is_raised(command, shared_data):
    folder = shared_data / "datras"
    cod = [folder / "nsibts_smalk.zip", "--where", "Species=Gadus morhua", "--where", "Quarter=1"]
    found = command("biology", *cod)
    assert found["catch_curve"] is None
    assert "picked for ageing by their length" in found["reasons"]["catch_curve"]
    assert found["maturity"]["immature_stages"] == ["1", "61"]
    assert not {"6", "66"} & {*found["maturity"]["mature_stages"]}
    assert found["weight_unit"] == "g"
    assert found["weight_length"]["b"] == pytest.approx(3.1, abs=0.1)
    raised = command("biology", *cod, "--cpue", folder / "nsibts_cpue_area.zip")["catch_curve"]
    assert raised["raised"] and 0.5 < raised["Z"] < 1.5


def test_the_example_gives_back_what_made_it(command):
    found = command("biology", "simulated_biology", "--compare", "Sex")

    def near(part, key, value):
        assert abs(part[key] - value) < 3 * part["standard_errors"][key], key

    assert (found["fish"], found["warnings"]) == (4000, [])
    near(found["catch_curve"], "Z", truth.TOTAL_MORTALITY)
    near(found["weight_length"], "b", truth.WEIGHT[1])
    for year, condition in truth.CONDITION.items():
        own = found["weight_length"]["condition_by_year"][str(year)]
        assert own["value"] == pytest.approx(condition, abs=0.015)
    for sex, own in found["groups"].items():
        near(own["maturity"], "L50", truth.MATURE_AT[sex])
        near(own["growth"], "L_inf", truth.CURVES[sex][0])
        near(own["weight_length"], "condition", 1)
        assert sum(age["share"] for age in own["age_key"].values()) == pytest.approx(1)
    assert found["readers"]["intervals"]["difference"][1] < 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--mature-stages", "7"], "“Maturity stage” has no stage 7. It has 1 immature"),
        (["--maturity-column", "Gonad"], "There is no column “Gonad”"),
        (["--maturity-column", "Weight (g)"], "too many for stages"),
        (["--body-weight-column", "Length (cm)"], "One column was chosen for two roles"),
        (["--maturity-column", "none", "--mature-stages", "2"], "no column of maturity"),
        (["--catch-curve-ages", "6-2"], "give the lowest first"),
        (["--compare", "Haul"], "at most 12 groups"),
    ],
)
def test_bad_options_exit_2_with_their_cause(flags, message, capsys):
    assert main(["biology", "simulated_biology", *flags]) == 2
    assert message in capsys.readouterr().err


def test_numbers_that_no_animal_lives_to_are_not_taken_for_ages(tmp_path, capsys):
    file = tmp_path / "summary.csv"
    rows = (f"{2000 + n},{900_000 + 7001 * n}\n" for n in range(20))
    file.write_text("year,recruits_age1_thousands\n" + "".join(rows))
    assert main(["biology", str(file)]) == 2
    assert "cannot be ages in years" in capsys.readouterr().err
