import numpy as np
import pytest
from scipy import stats

from data import simulate_trajectories as example
from growthdash.analyses.life_history.traits import reproduction, statistics, summary
from growthdash.analyses.life_history.traits.fit import fit_traits
from growthdash.analyses.life_history.traits.performance import PerformanceRequest, trials
from growthdash.analyses.life_history.traits.request import TraitsRequest
from growthdash.errors import InputError
from growthdash.runtime import settings


def test_the_script_reproduces_the_committed_example(tmp_path):
    example.write_example(tmp_path)
    (written,) = tmp_path.iterdir()
    assert written.read_text() == (settings.DATA / "examples" / written.name).read_text()


def test_the_example_gives_back_what_made_it():
    result = fit_traits(TraitsRequest(maintenance="estimate"))
    assert result.population.maintenance == pytest.approx(example.MAINTENANCE, rel=0.1)
    midpoints = {}
    for area, fish in statistics.groups(result).items():
        assert np.median(result.estimates["c"][fish]) == pytest.approx(example.AREAS[area][0], 0.1)
        norm = reproduction.reaction_norm(result, fish)
        (midpoints[area],) = norm.midpoints[norm.ages == 4]
    assert midpoints["Fished"] < 0.8 * midpoints["Reserve"]


@pytest.mark.slow
def test_perch_are_told_what_their_sizes_cannot_show(shared_data):
    def told(**method):
        data = str(shared_data / "trajectories" / "perch_back_calculated.csv")
        result = fit_traits(TraitsRequest(data=data, **method))
        return summary.describe(result), " ".join(summary.fit_warnings(result))

    sentence, warnings = told()
    assert "too many to trust a, b, c or b + c" in sentence and "c = " not in sentence
    assert sentence.startswith("These sizes do not settle when the fish mature")
    assert "The age of maturation is not firm" in warnings
    assert "57% of the fits fall in the false mode" in warnings
    assert "57% of the fits" in told(include="unflagged")[1]
    assert "North Sea plaice" in told(maintenance=0.47)[1]
    assert "In 32% of the fits b leaves nothing for c" in told(maintenance=0.94)[1]
    assert not summary.fit_warnings(fit_traits(TraitsRequest(maintenance=0.47)))


def test_the_statistics_agree_with_scipy():
    random = np.random.RandomState(1)
    samples = [np.maximum(random.normal(shift, 1, 40), 0) for shift in (0, 0.2, 0.5)]
    assert statistics.difference_p(samples) == pytest.approx(stats.kruskal(*samples).pvalue)
    mean, interval = (
        statistics.mean(samples[0]),
        stats.ttest_1samp(samples[0], 0).confidence_interval(),
    )
    assert mean.value + mean.margin == pytest.approx(interval.high)
    trend = statistics.trend_per_decade({1990 + i: np.array([i]) for i in range(40)}, samples[1])
    line = stats.linregress(np.arange(40) / 10, samples[1])
    assert (trend.value, trend.margin) == pytest.approx(
        (line.slope, stats.t.ppf(0.975, 38) * line.stderr)
    )


def test_noise_free_simulated_fish_are_recovered_to_a_thousandth():
    for trial in trials(PerformanceRequest(noise=0, simulated_fish=2000)).values():
        assert trial.estimates.traits == pytest.approx(trial.truth.traits, rel=1e-3)


def test_noise_biases_the_estimates_as_the_paper_found():
    four, three = trials(PerformanceRequest(noise=0.3, simulated_fish=1000)).values()
    bias = {name: np.median(four.errors(name)) for name in ("a", "b", "c", "t_mat", "b+c")}
    assert bias["a"] < 0 and bias["b"] < 0 and bias["c"] > 0 and bias["t_mat"] > 0
    assert abs(bias["b+c"]) < abs(bias["b"])
    assert four.false_mode_share > 0.2
    assert three.overall_bias < four.overall_bias


@pytest.mark.parametrize(("exponent", "sign"), [("2/3", -1), ("4/5", 1)])
def test_a_wrong_exponent_moves_maintenance_its_own_way(exponent, sign):
    for trial in trials(
        PerformanceRequest(noise=0, exponent=exponent, simulated_fish=100)
    ).values():
        assert sign * np.median(trial.errors("b")) > 0.2


def test_a_request_survives_its_address():
    query = {
        "exponent": ["2/3"],
        "id_column": ["Area", "Fish"],
        "group_column": ["none"],
        "where": ["Area=Fished"],
        "maintenance": ["estimate"],
        "investment": ["4=90.5 5=160"],
        "b_min": ["0"],
        "length_exponent": ["3.1"],
    }
    assert TraitsRequest.from_query(query).to_query() == query


@pytest.mark.parametrize("text", ["4=90,5 5=160", "5:160; 4:90.5", "4 = 90.5, 5 = 160"])
def test_investment_can_be_typed_in_several_ways(text):
    assert TraitsRequest.from_query({"investment": [text]}).investment == ((4, 90.5), (5, 160))


@pytest.mark.parametrize("text", ["90 160", "4=905=160", "4=90 4=91", "4=-2", "0=5"])
def test_unclear_investment_is_refused(text):
    with pytest.raises(InputError, match="AGE=GRAMS"):
        TraitsRequest.from_query({"investment": [text]})


def test_an_address_cannot_name_a_local_file_or_ask_for_unbounded_work():
    with pytest.raises(InputError, match="neither the example nor an uploaded file"):
        TraitsRequest.from_query({"data": [__file__]})
    with pytest.raises(InputError, match="too many to fit on the page"):
        fit_traits(TraitsRequest(), most_work=1000)
