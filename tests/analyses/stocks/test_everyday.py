from growthdash.analyses.stocks._everyday import growth_trends, likenesses
from growthdash.analyses.stocks.clusters import ENOUGH_YEARS, cluster_stocks
from growthdash.analyses.stocks.comparison import compare_stocks
from tests.analyses.stocks.surveys import example_fish, request_for


def test_opposite_trends_are_named_with_their_areas():
    fish = example_fish(["Cod"], years=20)
    fish["Length (mm)"] += 10 * (fish.Year - 2010) * fish.Area.map({"N1": 1, "N2": 0, "S1": -1})
    assert growth_trends(compare_stocks(request_for(fish))) == (
        "Cod (area S1) grew more slowly as the years passed; Cod (area N1) grew faster as the "
        "years passed."
    )


def test_without_a_catch_nothing_is_said_of_the_size_of_the_stock():
    headline = growth_trends(compare_stocks(request_for(example_fish(["Cod"], years=20))))
    assert headline == "No change in growth over the years stands out from chance."


def test_without_any_fit_nothing_is_claimed():
    comparison = compare_stocks(request_for(example_fish(years=1)))
    assert growth_trends(comparison).startswith("Growth could not be followed")
    assert likenesses(cluster_stocks(comparison)).startswith("Too few")


def test_a_likeness_in_short_series_is_doubted():
    comparison = compare_stocks(request_for(example_fish(years=ENOUGH_YEARS)))
    assert likenesses(cluster_stocks(comparison)).endswith(
        "areas N1 and N2. So few years can be alike by chance."
    )
