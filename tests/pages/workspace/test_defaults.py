"""A workspace leaves out what is at its default, so a changed default would change saved work."""

import json
import zipfile
from pathlib import Path

import pytest

from growthdash.analyses.dataset import Dataset
from growthdash.analyses.evolution import run as evolution_run
from growthdash.analyses.fishing.stocks import published_stocks
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.analyses.life_history.ecogenetic import summary
from growthdash.analyses.life_history.ecogenetic.observations import compare
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest, study
from growthdash.analyses.life_history.traits.request import TraitsRequest
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.pages.evolution import state as evolution
from growthdash.pages.fishing import state as fishing
from growthdash.pages.fishing.views import VIEWS as FISHING_VIEWS
from growthdash.pages.life_history.ecogenetic import state as ecogenetic
from growthdash.pages.life_history.traits import state as traits
from growthdash.pages.population.bifurcation import state as bifurcation
from growthdash.pages.population.dynamics import state as dynamics
from growthdash.pages.stocks.layout import VIEWS as STOCKS_VIEWS
from growthdash.pages.workspace._versions import upgraded
from growthdash.pages.workspace.file import open_workspace
from growthdash.tables.cpue import WEIGHTINGS
from tests.test_released import RECORD

SAMPLES = Path(__file__).parent / "samples"
PAGES = ("growth", "stocks", "dynamics", "bifurcation", "evolution", "fishing", "life-history")


def defaults(parameters, options):
    numbers = {key: declaration.default for key, declaration in parameters.items()}
    return numbers | {key: next(iter(choices)) for key, choices in options.items()}


def present_defaults():
    constants = {name: [each.a, each.b] for name, each in StocksRequest().constants().values()}
    reading = {"data": [Dataset().source], "weighting": WEIGHTINGS}
    models = {"model": [GrowthRequest.model], "error": [GrowthRequest.error]}
    method = {key: [getattr(TraitsRequest, key)] for key in ("data", "exponent", "include")}
    return {
        "growth": defaults({}, reading | models),
        "stocks": defaults({}, STOCKS_VIEWS) | constants,
        "dynamics": defaults(dynamics.PARAMETERS, dynamics.CHOICES),
        "bifurcation": defaults(bifurcation.PARAMETERS, bifurcation.OPTIONS),
        "evolution": defaults(evolution.PARAMETERS | evolution_run.PARAMETERS, evolution.OPTIONS),
        **{f"fishing, {name}": vars(stock) for name, stock in published_stocks().items()},
        "traits": defaults(traits.SLIDERS, traits.MENUS | method),
        "ecogenetic": defaults(ecogenetic.PARAMETERS, ecogenetic.OPTIONS),
        "allocation": AllocationRequest().values(),
        "fishing": defaults(fishing.PHI_RANGE, {"view": FISHING_VIEWS}),
    }


def recorded(version):
    return json.loads((SAMPLES / f"version-{version}-defaults.json").read_text(encoding="utf-8"))


def test_the_defaults_of_version_2_stand():
    """Its record holds only the defaults that are not those of version 1."""
    present, changed = present_defaults(), recorded(2)
    for page, first in recorded(1).items():
        expected = first | changed.get(page, {})
        assert {key: present[page].get(key) for key in expected} == expected, page


def test_version_1_keeps_every_default_that_has_changed():
    first, changed = recorded(1)["ecogenetic"], recorded(2)
    assert list(changed) == ["ecogenetic"]
    settings = upgraded("life-history", {"tab": ["ecogenetic"]}, 1)
    for key in changed["ecogenetic"]:
        assert float(*settings[key]) == first[key]


def opened(tmp_path, version, settings):
    """The eco-genetic settings as they come out of a workspace of this version."""
    pages = [{"page": "life-history", "settings": {"tab": ["ecogenetic"]} | settings}]
    manifest = {"format": "growthdash-workspace", "version": version, "pages": pages, "files": []}
    with zipfile.ZipFile(tmp_path / "saved.growthdash", "w") as archive:
        archive.writestr("workspace.json", json.dumps(manifest))
    return open_workspace(tmp_path / "saved.growthdash", PAGES).pages[0].settings


def test_version_1_gives_the_run_that_the_release_gave_and_is_told_of_its_width(tmp_path):
    small = {"replicates": ["1"], "scale": ["0.05"], "years": ["120"]}
    result = study(EcogeneticRequest.from_query(opened(tmp_path, 1, small)))
    released = RECORD["json"]["ecogenetic --replicates 1 --scale 0.05 --years 120"]
    present_weights = compare(result.request.model, result.evolving)[2]
    assert present_weights.misfit == pytest.approx(released["/observations/2/misfit"])
    assert "2.2 times as wide" in summary.warnings(result)[0]


def test_what_version_1_saved_stays_and_version_2_gets_nothing_added(tmp_path):
    assert opened(tmp_path, 1, {"width": ["0.2"]})["width"] == ["0.2"]
    assert upgraded("life-history", {"tab": ["traits"]}, 1) == {"tab": ["traits"]}
    (page,) = open_workspace(SAMPLES / "version-2.growthdash", PAGES).pages
    assert page.settings == {"tab": ["ecogenetic"], "width": ["0.12"]}
