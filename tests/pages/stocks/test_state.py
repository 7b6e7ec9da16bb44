import pytest

from growthdash.errors import InputError
from growthdash.pages.stocks.state import Settings
from growthdash.runtime import uploads
from growthdash.runtime.jobs import shared_jobs
from tests.analyses.stocks.surveys import example_fish, upload


@pytest.fixture(autouse=True)
def no_workers(monkeypatch):
    monkeypatch.setattr(type(shared_jobs()), "warm", lambda jobs, prepare: [])


def opened(**query):
    settings = Settings()
    settings.open(query)
    return settings


def test_new_fish_do_not_inherit_the_filters_or_catch_of_the_example():
    settings, fish = opened(where=["Area=N1"], length_weight=["Cod=0.01,3"]), upload(example_fish())
    settings.edit({"data"}, {"data": {"id": fish}})
    assert settings.working == {"data": [fish], "length_weight": ["Cod=0.01,3"]}


def test_a_refused_catch_does_not_take_along_the_fish_that_came_with_it():
    settings, fish, junk = opened(), upload(example_fish()), upload("a,b\n1,2\n")
    settings.edit({"data", "cpue"}, {"data": {"id": fish}, "cpue": {"id": junk}})
    assert settings.working == {"data": [fish]}
    assert "not a DATRAS file" in settings.error
    with pytest.raises(InputError):
        uploads.find(junk)


def test_too_many_areas_can_be_narrowed_while_the_last_result_stays():
    fish = example_fish()
    settings = opened(data=[upload(fish.assign(Area=fish.index % 40))])
    assert "too many" in settings.error
    assert settings.working == {}
    settings.edit({"area"}, {"area": ["1", "2"], "quarter": None})
    assert (settings.error, settings.working["where"]) == (None, ["Area=1", "Area=2"])


def test_the_thesis_preset_takes_all_pairs_of_quarter_one():
    fish = example_fish()
    source = upload(fish.assign(Quarter=1 + 2 * (fish.index % 3 > 0)))
    settings = opened(data=[source], where=["Species=Cod"], ages=["2-4"])
    settings.edit({"preset"}, {"preset": "thesis"})
    assert settings.working == {"data": [source], "where": ["Quarter=1"]}


@pytest.mark.parametrize("key", ["data", "cpue"])
def test_neither_an_address_nor_an_upload_box_can_name_a_path(key, tmp_path):
    path = tmp_path / "fish.csv"
    example_fish().to_csv(path, index=False)
    settings = opened(**{key: [str(path)]})
    assert "neither an example nor an uploaded file" in settings.error
    settings.edit({key}, {key: {"id": str(path)}})
    assert "neither an example nor an uploaded file" in settings.error
    assert settings.working == {}


def test_ages_in_another_unit_are_refused_until_the_unit_is_corrected():
    settings = opened(data=[upload(example_fish().rename(columns={"Age": "Age (months)"}))])
    assert "whole years" in settings.error
    settings.edit({"age_unit"}, {"age_unit": "years"})
    assert (settings.error, settings.working["age_unit"]) == (None, ["years"])
