from urllib.parse import parse_qs, urlsplit

import pytest

from growthdash.analyses.dataset import Dataset
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.pages.fishing.link import fishing_link
from tests.tables.made_files import as_text, sample


@pytest.mark.parametrize(("unit", "in_a_year"), [("months", 12), ("days", 365)])
def test_the_link_carries_years_and_millimetres_whatever_the_file_has(tmp_path, unit, in_a_year):
    def linked(name, columns):
        (tmp_path / name).write_text(as_text(columns))
        request = GrowthRequest(dataset=Dataset(source=str(tmp_path / name)))
        (link,) = fishing_link(fit_growth(request))
        query = parse_qs(urlsplit(link.href).query)
        return {key: float(query[key][0]) for key in ("fit_L_inf", "fit_K")}

    age, length = sample(300)
    usual = linked("usual.csv", {"Age": age, "TL (mm)": length})
    other = linked("other.csv", {f"Age ({unit})": in_a_year * age, "TL (m)": length / 1000})
    assert other == pytest.approx(usual, rel=1e-4)
    assert usual["fit_K"] == pytest.approx(0.3, rel=0.1)
