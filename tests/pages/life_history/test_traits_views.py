import io

import pytest
from plotly.io.json import to_json_plotly

from growthdash.analyses.life_history.traits import summary
from growthdash.analyses.life_history.traits.fit import fit_traits
from growthdash.pages.life_history.traits import state, views
from growthdash.runtime import uploads

LINK = "<a href=x>y</a>"
FILES = {
    "one fish": "age,weight|1,4|2,33|3,143|4,301|5,443|6,546",
    "too young": "id,L1,L2|A,6,11|B,7,12",
    "no growth": "id,age,weight|" + "|".join(f"{i},{t},5" for i in "ABC" for t in range(1, 6)),
    "larvae": "id,age (days),weight (mg)|"
    + "|".join(f"{i},{t},{i * t**2}" for i in (1, 2, 3) for t in (5, 9, 14, 20, 30)),
    "markup": "id,site,w1,w2,w3,w4,w5|"
    + "|".join(
        f"{LINK}{i},{LINK * (i % 2 + 1)},4,33,143,{290 + i},{400 + 9 * i}" for i in range(6)
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("include", ["fitted", "unflagged"])
@pytest.mark.parametrize("name", FILES)
def test_every_view_of_an_awkward_file_has_marks_or_a_message(name, include):
    upload = uploads.save(io.BytesIO(FILES[name].replace("|", "\n").encode()), "fish.csv")
    # A size that never changes is taken for the size at capture, unless it is chosen.
    chosen = {"size_column": ["weight"]} if name == "no growth" else {}
    current, _ = state.from_query({"data": [upload.id], "include": [include]} | chosen)
    result = fit_traits(current.request)
    assert "nan" not in summary.describe(result)
    for show in views.OF_A_FIT.values():
        for key, figure in show(result, current).items():
            assert to_json_plotly(figure)
            if key.endswith("-figure"):
                assert figure["data"] or figure["layout"]["annotations"]
                assert LINK not in str([trace | {"customdata": 0} for trace in figure["data"]])


@pytest.mark.parametrize("name", state.PRESETS)
def test_a_preset_survives_the_controls(name):
    current, problems = state.from_query(state.with_preset({"where": ["Area=Fished"]}, name))
    assert (current.preset(), problems) == (name, [])
    assert state.from_controls(state.to_values(current)) == current


def test_each_bad_value_in_the_address_gets_a_notice_and_the_rest_stay():
    query = {"exponent": ["1"], "noise": ["9"], "view": ["x"], "t_mat_max": ["6"], "data": ["x"]}
    current, problems = state.from_query(query)
    assert len(problems) == 4
    assert current.to_query() == {"t_mat_max": ["6"]}
