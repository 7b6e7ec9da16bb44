from urllib.parse import parse_qs, urlsplit

import pytest

from growthdash.analyses.biology._request import EXAMPLE, BiologyRequest
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.fishing._own_stock import Measured, own_stock
from growthdash.analyses.fishing.stocks import published_stocks, read_stock, write_stock
from growthdash.analyses.fishing.summary import CAVEAT, _caveat
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.core.fishing._today import matched_to_today
from growthdash.core.fishing.equilibrium import equilibria
from growthdash.core.fishing.stock import Stock
from growthdash.errors import InputError
from growthdash.pages.fishing._stock_choice import arrive, chosen
from growthdash.pages.fishing._view import FORM, View
from growthdash.pages.fishing.link import fishing_link
from growthdash.tables.choices import MILLIMETRES

CROAKER = Measured(asymptote=386, rate=0.31, maturation=210, mortality=0.4, grams=110, effort=0.25)


def arrived(search="own=Croaker&fit_L_inf=386&fit_K=0.31"):
    query = parse_qs(search)
    return arrive(FORM.open(query)[0], query)


def test_the_link_brings_what_the_biology_of_the_same_file_shows():
    fit = fit_growth(GrowthRequest.from_query({"data": [EXAMPLE], "model": ["von-bertalanffy"]}))
    view, note = arrived(urlsplit(fishing_link(fit)[0].href).query)
    study, stock = study_biology(BiologyRequest()), view.request.stock
    fish, scale = study.pooled, MILLIMETRES[study.unit]
    assert stock.l_mature == pytest.approx(scale * fish.length_ogive.reaches(0.5).value, abs=0.5)
    assert fish.natural_mortality.low < stock.mu_b < fish.natural_mortality.high
    total = fish.catch_curve.total_mortality.value
    assert stock.mu_b + view.today_effort == pytest.approx(total, abs=0.01)
    grams = fish.weight_length.predict(stock.l_mature / scale)
    assert (stock.shape * stock.l_mature / 10) ** 3 == pytest.approx(grams, rel=0.015)
    assert "We assumed a gear" in note


def test_a_file_that_is_gone_leaves_the_growth_and_says_so():
    view, note = arrived(f"own=Mine&fit_L_inf=386&fit_K=0.31&fit_data=data%3D{'0' * 32}")
    assert view.today_L_inf == 386
    assert "The rest of your file could not be used" in note


@pytest.mark.parametrize("phi", [0, 0.5, 1])
@pytest.mark.parametrize(
    "measured",
    [
        CROAKER,
        Measured(asymptote=386, rate=0.31),
        Measured(asymptote=36, rate=1.2, effort=0),
        Measured(asymptote=2440, rate=0.125, maturation=1900, mortality=0.2),
        Measured(asymptote=300, rate=0.2, maturation=340),
    ],
)
def test_the_fitted_asymptote_holds_at_todays_effort_whatever_phi(measured, phi):
    stock, effort, _ = own_stock(measured)
    today = equilibria(stock, phi, effort)
    assert today.asymptotic_length[0] == pytest.approx(measured.asymptote, rel=1e-5)
    assert read_stock(write_stock("Mine", stock).encode())[1] == stock


def test_the_stock_has_its_own_maturation_mortality_and_weight():
    stock, effort, note = own_stock(CROAKER)
    assert (stock.l_mature, stock.mu_b, stock.r_B, effort) == (210, 0.4, 0.31, 0.25)
    assert stock.density * (stock.shape * 21.0) ** 3 == pytest.approx(110, rel=0.01)
    given, assumed = note.split("We assumed")
    assert "maturation at 210 mm" in given
    assert "mortality" not in assumed
    assert "mortality" in own_stock(Measured(asymptote=386, rate=0.31))[2].split("We assumed")[1]


def test_matching_allows_for_larvae_that_compete():
    stock = matched_to_today(Stock(larval_limit=True, settler_capacity=50), asymptote=500, effort=1)
    assert equilibria(stock, 1, 1).asymptotic_length[0] == pytest.approx(500, rel=1e-5)


@pytest.mark.parametrize(
    ("stock", "asymptote", "effort", "cause"),
    [
        (Stock(), 300, 0.5, "never reach the length at maturation"),
        (Stock(), 386, 100, "next to no fish live to spawn"),
        (Stock(larval_limit=True, settler_capacity=0.01), 386, 0.5, "Raise the most settlers"),
    ],
)
def test_what_cannot_be_matched_is_explained(stock, asymptote, effort, cause):
    with pytest.raises(InputError, match=cause):
        matched_to_today(stock, asymptote=asymptote, effort=effort)


def test_only_the_published_stocks_are_said_to_have_a_huge_fecundity():
    assert {_caveat(stock) for stock in published_stocks().values()} == {CAVEAT}
    assert "refill" not in _caveat(own_stock(CROAKER)[0])


def test_other_species_do_not_discard_the_users_stock():
    mine = arrived()[0]
    sole = chosen(mine, "sole")
    assert (sole.request.stock, sole.own) == (published_stocks()["sole"], None)
    edited = sole.updated({"mu_b": ["0.3"]})
    reloaded = FORM.open(FORM.query(chosen(edited, "dab")))[0]
    back = chosen(reloaded, "own")
    assert (back.request, back.own, back.today_effort) == (mine.request, "Croaker", 0.46)


def test_a_stock_made_with_the_sliders_is_kept_but_a_mere_gear_is_not():
    edited = View().updated({"l_inf": ["600"]})
    assert chosen(chosen(edited, "dab"), "own").request == edited.request
    assert chosen(View().updated({"l_gear": ["300"]}), "dab").aside is None


@pytest.mark.parametrize("text", ["soon", "nan", "-1", "0"])
def test_a_link_with_a_wrong_number_names_it(text):
    with pytest.raises(InputError, match="fit_K must be a number above 0"):
        arrived(f"own=x&fit_L_inf=400&fit_K={text}")
