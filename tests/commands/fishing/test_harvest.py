import pytest

from growthdash.analyses.fishing.stocks import published_stocks, write_stock
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.cli import main
from growthdash.core.fishing.equilibrium import equilibria
from growthdash.core.fishing.stock import Stock


def test_reference_values(command):
    result = command("harvest", "--stock", "sole", "--phi", 0.5, "--effort", 1)
    assert result["yield"] == pytest.approx(1.7498595e-3, rel=1e-6)
    assert result["undersized"] == pytest.approx(3.0579569e-5, rel=1e-6)
    assert (result["f_msy"], result["f_collapse"]) == pytest.approx((3.325, 24.242), rel=1e-3)


def test_collapse_and_no_landings_are_results(command, capsys):
    result = command("harvest", "--stock", "dab", "--phi", 1, "--effort", 300)
    assert (result["yield"], result["persists"], result["f_msy"]) == (0, False, None)
    assert main(["harvest", "--stock", "dab", "--phi", "1", "--effort", "300"]) == 0
    text = capsys.readouterr().out
    assert "The stock collapses" in text
    assert "no fish reach the landing size" in text


def test_the_pages_command_and_a_saved_file_give_the_same_result(command, tmp_path):
    stock = Stock(l_gear=250, r_B=0.3, larval_limit=True)
    request = FishingRequest(base="dab", stock=stock, phi=0.8, effort=2)
    expected = equilibria(stock, 0.8, 2).landings[0]
    assert command(*request.command().split()[1:])["yield"] == expected
    file = tmp_path / "mine.stock.json"
    file.write_text(write_stock("mine", stock))
    assert command("harvest", "--stock", file, "--phi", 0.8, "--effort", 2)["yield"] == expected


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--stock cod", ", ".join(published_stocks())),
        ("--effort -1", "effort"),
        ("--phi nan", "phi"),
        ("--l-settle 40 --l-mature 30", "must exceed the length at settlement"),
    ],
)
def test_bad_input_exits_2(words, cause, capsys):
    assert main(["harvest", *words.split()]) == 2
    assert cause in capsys.readouterr().err
