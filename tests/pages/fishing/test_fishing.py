from urllib.parse import parse_qs

import pytest
from plotly.graph_objects import Figure

from growthdash.analyses.fishing.summary import _everyday, describe_fishing
from growthdash.analyses.fishing.yields import FishingRequest, fishing, scenario
from growthdash.core.fishing._today import matched_to_today
from growthdash.core.fishing.equilibrium import equilibria
from growthdash.core.fishing.landing_size import _yield_map
from growthdash.core.fishing.plasticity import regret
from growthdash.core.fishing.stock import Stock
from growthdash.errors import InputError
from growthdash.pages.fishing import state
from growthdash.pages.fishing.views import VIEWS, _comparison, draw


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        ("effort=0", "gives 0% of the MSY at ϕ = 0"),
        ("effort=30&l_landing=900", "The stock collapses"),
        ("l_mature=2000", "cannot replace itself"),
    ],
)
def test_every_view_copes_with_an_unfished_collapsed_or_impossible_stock(query, sentence):
    request, problems = state.from_query(parse_qs(query))
    result = fishing(request)
    assert not problems
    assert sentence in describe_fishing(result)
    for view in VIEWS:
        figure, _ = draw(view, result, [0, 1], state.pin([], "", request))
        drawn = Figure(figure)  # which validates it
        assert drawn.data or drawn.layout.annotations


def test_scenarios_keep_their_settings_and_stop_at_four():
    request = FishingRequest(base="sole", stock=Stock(l_gear=250, larval_limit=True), phi=0.9)
    pinned = []
    for name in ["a & b=c", "two", "three", "four", "two"]:
        pinned = state.pin(pinned, name, request)
    assert state.scenarios(pinned) == dict.fromkeys(["a & b=c", "two", "three", "four"], request)
    with pytest.raises(InputError, match="At most 4"):
        state.pin(pinned, "five", request)


def test_scenarios_of_one_stock_share_their_reference_yield():
    gears = [scenario(FishingRequest(stock=Stock(l_gear=length))) for length in (200, 300)]
    assert gears[0].reference_yield == gears[1].reference_yield


def test_the_headline_the_table_and_the_figure_give_one_yield():
    result = fishing(FishingRequest(phi=1))
    share = result.chosen.present.landings[0] / result.reference_yield
    assert f"gives {share:.0%} of the MSY at ϕ = 0" in describe_fishing(result)
    figure, table = draw("yield", result, [0, 1], [])
    assert figure["layout"]["yaxis"]["title"]["text"] == "Yield (% of MSY at ϕ = 0)"
    assert f"{share:.0%}" in str(table)


def pins(*requests, own=None):
    pinned = []
    for name, request in zip("ABCD", requests, strict=False):
        pinned = state.pin(pinned, name, request, own)
    return pinned


def test_scenarios_are_compared_with_the_first_of_their_stock():
    sole = FishingRequest.from_query({"stock": ["sole"]})
    wider = FishingRequest(stock=Stock(l_gear=320, l_landing=320))
    comparison = _comparison(pins(FishingRequest(), sole, wider))
    assert comparison.first == {"A": "A", "B": "B", "C": "A"}
    before, after = (equilibria(stock, 0.5, 0.5) for stock in (Stock(), wider.stock))
    loss = 100 * (1 - after.landings[0] / before.landings[0])
    rows = comparison.rows("C")
    assert rows["Yield, change"] == f"−{loss:.0f}%"
    assert f"against “A”, “C” yields {loss:.0f}% less, discards" in comparison.describe()
    discarded = after.undersized[0] / (after.undersized[0] + after.landings[0])
    assert rows["Discards (of the catch by weight)"] == f"{discarded:.1%}"
    assert comparison.results["C"].reference_yield == before.landings[0]
    assert comparison.rows("B")["Yield, change"] == "–"


@pytest.mark.parametrize(
    ("efforts", "sentence"),
    [((0, 0.5), "“B” leaves"), ((0.5, 30), "dies out under “B”"), ((0.5, 0.5), "yields as much")],
)
def test_scenarios_that_are_unfished_collapsed_or_alike(efforts, sentence):
    pinned = pins(*(FishingRequest(effort=effort) for effort in efforts))
    assert sentence in _comparison(pinned).describe()
    figure, _ = draw("scenarios", fishing(FishingRequest()), [0, 1], pinned)
    first, second = (trace["line"] for trace in figure["data"] if "line" in trace)
    assert first["width"] > second["width"]
    assert first["dash"] != second["dash"]


def test_the_effort_that_loses_least_is_shown_with_the_stock_it_leaves():
    figure, text = draw("regret", fishing(FishingRequest()), [0, 1], [])
    effort = regret(Stock(), 0, 1).safest_effort
    biomasses = (equilibria(Stock(), n / 20, [0, effort]).spawning_biomass for n in range(21))
    shares = [100 * fished / unfished for unfished, fished in biomasses]
    assert f"it leaves {min(shares):.2g}% to {max(shares):.0f}% of the unfished" in text
    assert "afest" not in f"{text} {figure}"
    assert "Spawning biomass (of unfished)" in str(figure)


@pytest.mark.parametrize("view", ["yield", "mechanisms", "scenarios"])
def test_more_spawners_than_unfished_are_explained_where_they_appear(view):
    def explained(request):
        return "is no mistake" in str(draw(view, fishing(request), [0, 1], pins(request))[1])

    assert explained(FishingRequest(phi=1))
    assert not explained(FishingRequest(stock=matched_to_today(Stock(), asymptote=600, effort=0)))


@pytest.mark.parametrize("tied", [True, False])
def test_the_landing_size_map_gives_the_yield_that_the_slider_would(tied):
    surface = _yield_map(Stock(), 0.5, tied=tied)
    size = surface.sizes[25]
    moved = Stock(l_landing=size, l_gear=size if tied else 270)
    expected = equilibria(moved, 0.5, surface.efforts[20]).landings[0]
    assert surface.landings[25, 20] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        ("phi=1", "effort of 14 per year. If fish grew at a fixed pace, that would be 3.5."),
        ("phi=0", "3.5 per year. If fish grew as fast as their food allows, that would be 14."),
        ("phi=0.01", "3.5 per year, as it would be if fish grew at a fixed pace."),
        ("stock=dab&phi=0", "at an effort of 2.5 per year."),
        ("stock=dab&phi=1", "large enough to be landed."),
        ("effort=30", "wipes the stock out."),
    ],
)
def test_the_everyday_headline(query, sentence):
    assert _everyday(fishing(state.from_query(parse_qs(query))[0])).endswith(sentence)
