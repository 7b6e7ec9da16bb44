from urllib.parse import parse_qs, urlsplit

import pytest

from growthdash.analyses.fishing._own_stock import Measured, own_stock
from growthdash.analyses.fishing.stocks import published_stocks, read_stock, write_stock
from growthdash.analyses.fishing.summary import CAVEAT, _caveat
from growthdash.core.fishing._today import matched_to_today
from growthdash.core.fishing.equilibrium import equilibria
from growthdash.core.fishing.stock import Stock
from growthdash.errors import InputError
from growthdash.pages.fishing._stock_choice import arrive, chosen, link_to
from growthdash.pages.fishing._view import FORM, View

CROAKER = Measured(asymptote=386, rate=0.31, maturation=210, mortality=0.4, grams=110, effort=0.25)


def arrived(measured):
    query = parse_qs(urlsplit(link_to(measured, "Croaker")).query)
    return arrive(FORM.open(query)[0], query)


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
    request = arrived(measured)[0].request
    today = equilibria(request.stock, phi, request.effort)
    assert today.asymptotic_length[0] == pytest.approx(measured.asymptote, rel=1e-5)
    assert read_stock(write_stock("Mine", request.stock).encode())[1] == request.stock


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
    assert "huge" not in _caveat(own_stock(CROAKER)[0])


def test_other_species_do_not_discard_the_users_stock():
    mine = arrived(CROAKER)[0]
    sole = chosen(mine, "sole")
    assert (sole.request.stock, sole.own) == (published_stocks()["sole"], None)
    edited = sole.updated({"mu_b": ["0.3"]})
    reloaded = FORM.open(FORM.query(chosen(edited, "dab")))[0]
    back = chosen(reloaded, "own")
    assert (back.request, back.own, back.today_effort) == (mine.request, "Croaker", 0.25)


def test_a_stock_made_with_the_sliders_is_kept_but_a_mere_gear_is_not():
    edited = View().updated({"l_inf": ["600"]})
    assert chosen(chosen(edited, "dab"), "own").request == edited.request
    assert chosen(View().updated({"l_gear": ["300"]}), "dab").aside is None


@pytest.mark.parametrize("text", ["soon", "nan", "-1", "0"])
def test_a_link_with_a_wrong_number_names_it(text):
    query = {"own": ["x"], "fit_L_inf": ["400"], "fit_K": ["0.3"], "fit_M": [text]}
    with pytest.raises(InputError, match="fit_M must be a number above 0"):
        arrive(FORM.open(query)[0], query)
