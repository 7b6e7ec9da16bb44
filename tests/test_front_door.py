"""`import growthdash as gd`."""

import doctest
import inspect
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import growthdash as gd
from growthdash.analyses.dataset import Dataset, load
from growthdash.commands._registry import COMMANDS
from growthdash.runtime.settings import DATA

SAMPLE = DATA / "examples" / "simulated_sample.csv"
CALLS = [
    ("inspect", {"data": "simulated_sample"}),
    ("fit", {"data": "simulated_sample", "compare": "Sex"}),
    ("fit", {"data": "simulated_survey", "model": "automatic"}),
    ("biology", {"data": "simulated_biology", "compare": "Sex"}),
    ("stocks", {"data": "simulated_stocks", "cpue": "simulated_stocks_cpue"}),
    ("equilibrium", {"phi": 0.7}),
    ("equilibrium", {"K": 0.01}),
    ("simulate", {"phi": 0.7, "zeta": 0.1}),
    ("hopf", {"phi": 0.7, "zeta": 0.1}),
    ("regime_map", {"y": "K:linear"}),
    ("sweep", {"along": "K", "sweep_points": 10, "sweep_days": 500}),
    ("selection", {"phi": 0.55, "zeta": 0.55}),
    ("evolve", {"phi": 0.55, "zeta": 0.55, "days": 500}),
    ("harvest", {"stock": "sole", "larval_limit": True}),
    ("project", {"data": "simulated_assessment", "effort_change": -20, "replicates": 100}),
    ("traits", {"data": "simulated_trajectories", "maintenance": 0.47}),
    ("traits", {"performance": True, "simulated_fish": 20}),
    ("ecogenetic", {"replicates": 1, "scale": 0.05, "years": 120}),
    ("allocation", {}),
]
FUNCTIONS = [verb.replace("-", "_") for verb in COMMANDS]


def rounded(values):
    """Sums over a cached array can differ from those over a fresh one in the last digit."""
    return json.loads(json.dumps(values), parse_float=lambda text: f"{float(text):.9g}")


def test_the_import_loads_no_library_and_lists_each_command():
    check = (
        "import sys, growthdash; print(*dir(growthdash));"
        "print(*{'dash', 'flask', 'numpy', 'pandas', 'numba', 'plotly'} & {*sys.modules});"
        "growthdash.fit, growthdash.simulate; print('dash' in sys.modules)"
    )
    lines = subprocess.check_output([sys.executable, "-c", check], text=True).split("\n")
    assert {*lines[0].split()} == {*FUNCTIONS, "InputError", "__version__"}
    assert lines[1:3] == ["", "False"]


@pytest.mark.parametrize(("name", "keywords"), CALLS, ids=str)
def test_a_result_is_the_commands_and_shows_itself(name, keywords, command):
    result = getattr(gd, name)(**keywords)
    words = [
        value if key == "data" else f"--{key.replace('_', '-')}" + f"={value}" * (value is not True)
        for key, value in keywords.items()
    ]
    assert rounded(result.to_dict()) == rounded(command(name.replace("_", "-"), *words))
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["warnings"] == result.warnings
    shown = repr(result).partition("Warning:")[0]
    assert len(shown.splitlines()) < 30 and len(shown) < 2500
    assert "<table" in result._repr_html_() or result.table().empty
    for table in result._findings.tables:
        assert isinstance(result.table(table), pd.DataFrame)
    for plot in result._findings.figures:
        assert isinstance(result.plot(plot), go.Figure)
    assert result.plot().data or result.plot().layout.annotations


def test_every_function_is_tried():
    assert {name for name, _ in CALLS} >= {*FUNCTIONS}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_options_and_its_example_runs(name):
    function = getattr(gd, name)
    assert "=" in function.__doc__.partition("Parameters")[0]
    assert "Source" in function.__doc__ or name in ("inspect", "fit")
    for key in inspect.signature(function).parameters:
        assert f"\n{key}\n    " in function.__doc__
    example = doctest.DocTestParser().get_doctest(function.__doc__, {}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert (outcome.failed, outcome.attempted > 1) == (0, True)


def test_a_frame_a_path_and_an_example_give_the_same_fit(monkeypatch):
    monkeypatch.chdir(SAMPLE.parent)
    frame = pd.read_csv(SAMPLE, comment="#")
    expected = gd.fit("simulated_sample", compare="Sex").to_dict()
    for data in (
        frame,
        frame.set_index("Sex"),
        SAMPLE,
        str(SAMPLE),
        SAMPLE.name,
        Path(SAMPLE.name),
    ):
        result = gd.fit(data, compare="Sex")
        assert result.to_dict() == expected
        assert len(result.plot().data) > 2 and len(result.table("length at age"))
    assert load(Dataset(source=SAMPLE.name)).total == len(frame)


def test_a_frames_numbers_are_taken_as_they_are():
    """In a file, 1.234 might be a thousand and more."""
    age = np.repeat(np.arange(1, 7), 5)
    length = np.round(1 + age * 0.211 + np.tile(np.arange(5), 6) * 0.011, 3)
    frame = pd.DataFrame({"Ålder": age, "Length (cm)": length}, index=np.arange(30) * 7)
    frame.loc[7, "Length (cm)"] = np.nan
    found = gd.inspect(frame, age_column="Ålder").to_dict()
    assert found["fish"] == 29
    assert found["mean_recorded_length"] == pytest.approx(frame["Length (cm)"].mean())


def test_keywords_take_python_values_or_their_text():
    plain = gd.inspect("simulated_sample", where={"Sex": ["F"]}, ages=(2, None))
    assert plain.to_dict() == gd.inspect("simulated_sample", where="Sex=F", ages="2-").to_dict()
    assert 0 < plain.to_dict()["fish"] < 200
    assert plain.table("fish")["age"].min() == 2


def test_a_plot_holds_the_numbers_of_the_table():
    result = gd.simulate(phi=np.float32(0.75), zeta=0.1)
    resource = result.table("series")["resource"].to_numpy()
    assert result.plot().data[0].y == pytest.approx(resource, rel=1e-6)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: gd.fit("absent.csv"), gd.InputError, r"absent\.csv"),
        (lambda: gd.fit([1, 2]), gd.InputError, "not a list"),
        (lambda: gd.fit(None), gd.InputError, "not a NoneType"),
        (lambda: gd.fit(), TypeError, "data"),
        (lambda: gd.fit(SAMPLE, modle="gompertz"), TypeError, r"Did you mean model\?"),
        (lambda: gd.fit(SAMPLE, model="cubic"), gd.InputError, "model must be one of"),
        (lambda: gd.fit(SAMPLE, jackknife=True), gd.InputError, "does not apply"),
        (lambda: gd.fit(SAMPLE, bootstrap="yes"), gd.InputError, "bootstrap must be"),
        (lambda: gd.fit(SAMPLE, ages=3), gd.InputError, "such as 1-10"),
        (lambda: gd.simulate(phi=2), gd.InputError, "from 0 to 1"),
        (lambda: gd.simulate(phi=[0.1, 0.2]), gd.InputError, r"phi cannot be \[0.1, 0.2\]"),
        (lambda: gd.equilibrium().table("x"), gd.InputError, "This result has equilibrium"),
        (lambda: Dataset(source=pd.DataFrame()), gd.InputError, r"growthdash\.fit"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
