"""Small files for comparing stocks."""

import io

import pandas as pd

from growthdash.analyses.stocks.request import StocksRequest
from growthdash.runtime import settings, uploads


def example_fish(species=("Cod", "Haddock", "Sprat"), areas=("N1", "N2", "S1"), years=8):
    fish = pd.read_csv(settings.DATA / "examples" / "simulated_stocks.csv")
    return fish[fish.Species.isin(species) & fish.Area.isin(areas) & (fish.Year <= 2000 + years)]


def example_cpue():
    return pd.read_csv(settings.DATA / "examples" / "simulated_stocks_cpue.csv")


def upload(table, name="fish.csv"):
    text = table if isinstance(table, str) else table.to_csv(index=False)
    return uploads.save(io.BytesIO(text.encode()), name).id


def request_for(fish, cpue=None, **query):
    files = {"data": [upload(fish)], "cpue": [] if cpue is None else [upload(cpue, "cpue.csv")]}
    return StocksRequest.from_query(files | query)
