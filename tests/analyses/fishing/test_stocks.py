import dataclasses
from pathlib import Path

import pytest

from growthdash.analyses.fishing.stocks import published_stocks, read_stock, write_stock
from growthdash.core.fishing.stock import Stock
from growthdash.errors import InputError

# Users keep such files: never regenerate this one. A new format gets a new sample beside it.
VERSION_1 = (Path(__file__).parent / "samples" / "version-1.stock.json").read_bytes()


def test_a_version_1_file_still_loads():
    sole = published_stocks()["sole"]
    expected = dataclasses.replace(sole, l_landing=260, l_gear=280, larval_limit=True)
    assert read_stock(VERSION_1) == ("Sole, wider mesh", expected)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_stock_survives_saving_exactly(encoding):
    stock = Stock(l_inf=1000 / 3)
    assert read_stock(write_stock("Rødspætte", stock).encode(encoding)) == ("Rødspætte", stock)


def test_the_default_stock_is_the_published_plaice():
    assert Stock() == published_stocks()["plaice"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"version": 1', b'"version": 2', "update growthdash"),
        (b"growthdash-stock", b"other", "not a stock file"),
        (b"{", b"\xff", "not valid JSON"),
        (b'"kappa"', b'"kapa"', "unknown parameters: kapa"),
        (b'"kappa": 0.9,', b"", "lacks parameters: kappa"),
        (b'"kappa"', b'"zeta"', "zeta twice"),
        (b'"kappa": 0.9', b'"kappa": "0.9"', "kappa must be a number"),
        (b'"zeta": 0.9', b'"zeta": true', "zeta must be a number"),
        (b'"kappa": 0.9', b'"kappa": NaN', "from 0.1 to 0.99"),
        (b"true", b'"no"', "true or false"),
        (b"{", b" " * 200_000, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_is_refused_with_its_cause(old, new, message):
    with pytest.raises(InputError, match=message):
        read_stock(VERSION_1.replace(old, new, 1))
