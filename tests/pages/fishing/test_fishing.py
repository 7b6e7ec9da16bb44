from urllib.parse import parse_qs

import pytest
from plotly.graph_objects import Figure

from growthdash.analyses.fishing.summary import describe_fishing
from growthdash.analyses.fishing.yields import FishingRequest, fishing, scenario
from growthdash.core.fishing.stock import Stock
from growthdash.errors import InputError
from growthdash.pages.fishing import state
from growthdash.pages.fishing.views import VIEWS, draw


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        ("effort=0", "gives 0% of that peak"),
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
