from pathlib import Path

import pandas as pd

from data.simulate_examples import SAMPLE_CURVES, write_examples
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise

EXAMPLES = Path(__file__).resolve().parents[2] / "data" / "examples"


def test_the_script_reproduces_the_committed_examples(tmp_path):
    write_examples(tmp_path)
    written = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert written.keys() == {f"simulated_{name}.csv" for name in ("survey", "sample", "drivers")}
    assert written == {name: (EXAMPLES / name).read_text() for name in written}


def test_the_sample_gives_back_the_curves_that_made_it():
    for sex, fish in pd.read_csv(EXAMPLES / "simulated_sample.csv").groupby("Sex"):
        fit = fit_curve(summarise(fish["Age"], fish["Length (mm)"]), error="multiplicative")
        for key, truth in zip(fit.parameters, SAMPLE_CURVES[sex], strict=True):
            assert abs(fit.parameters[key] - truth) < 3 * fit.standard_errors[key]
