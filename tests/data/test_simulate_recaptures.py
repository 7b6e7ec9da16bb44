from pathlib import Path

import pytest

import growthdash as gd
from data import simulate_recaptures as truth

EXAMPLES = Path(__file__).resolve().parents[2] / "data" / "examples"


def test_the_script_reproduces_the_committed_examples(tmp_path):
    truth.write_recaptures(tmp_path)
    written = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert written.keys() == {"simulated_tags.csv", "simulated_repeats.csv"}
    assert written == {name: (EXAMPLES / name).read_text() for name in written}


@pytest.mark.parametrize(
    ("example", "options", "keys"),
    [
        ("simulated_tags", {"model": "francis", "seasonal_growth": True}, ("u", "w")),
        ("simulated_repeats", {"model": "seasonal"}, ("C", "ts")),
    ],
)
def test_each_example_gives_back_the_seasons_that_made_it(example, options, keys):
    fit = gd.fit(example, **options).to_dict()
    for key, value in zip(keys, (truth.SEASON, truth.FASTEST), strict=True):
        assert abs(fit["parameters"][key] - value) < 3 * fit["standard_errors"][key]
