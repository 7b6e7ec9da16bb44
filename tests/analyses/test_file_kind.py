import io

import pandas as pd
import pytest

from growthdash.analyses._file_kind import sort_uploads
from growthdash.errors import InputError
from growthdash.runtime import settings, uploads


def sent(content, name="mine.csv"):
    return uploads.save(io.BytesIO(content), name).id


def example(name):
    return pd.read_csv(settings.DATA / "examples" / f"simulated_{name}.csv")


def command_for(table):
    return sort_uploads([sent(table.to_csv(index=False).encode())])[0]


@pytest.mark.parametrize(
    ("name", "command"),
    [
        *((name, "fit") for name in ("sample", "survey", "tags", "repeats")),
        ("biology", "biology"),
        ("trajectories", "traits"),
        ("assessment", "project"),
    ],
)
def test_the_content_decides_and_not_the_name(name, command):
    assert command_for(example(name)) == command


def test_lengths_and_weights_without_ages_are_biology():
    assert command_for(example("biology")[["Length (cm)", "Weight (g)"]]) == "biology"


def test_an_assessment_that_lacks_a_quantity_is_not_taken_for_a_catch_curve():
    with pytest.raises(InputError, match="natural mortality"):
        command_for(example("assessment").drop(columns="M"))


def test_what_no_page_can_use_is_refused_with_its_kind_and_not_kept():
    upload = sent(example("drivers").to_csv(index=False).encode())
    with pytest.raises(InputError, match="totals for each year"):
        sort_uploads([upload])
    with pytest.raises(InputError):
        uploads.find(upload)


def test_several_files_of_fish_are_refused_with_the_reason():
    content = example("sample").to_csv(index=False).encode()
    with pytest.raises(InputError, match="tables of one assessment"):
        sort_uploads([sent(content, "a.csv"), sent(content, "b.csv")])


def test_a_path_is_no_upload():
    with pytest.raises(InputError, match="No file has arrived"):
        sort_uploads([str(settings.DATA / "examples" / "simulated_sample.csv")])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("assessments/faroe_cod_tables.zip", "project"),
        ("biology/brook_trout_catch_at_age.csv", "biology"),
        ("biology/striped_bass_two_readers.csv", "biology"),
        ("biology/yelloweye_rockfish_maturity.csv", "biology"),
        ("biology/trout_kenai_tags.csv", "fit"),
        ("datras/exchange_2009.zip", "fit"),
        ("trajectories/perch_back_calculated.csv", "traits"),
    ],
)
def test_real_files_find_their_page(shared_data, name, command):
    path = shared_data / name
    assert sort_uploads([sent(path.read_bytes(), path.name)])[0] == command


def test_recruits_at_age_1_are_not_taken_for_ages(shared_data):
    path = shared_data / "assessments" / "published_summary_2022.csv"
    with pytest.raises(InputError):
        sort_uploads([sent(path.read_bytes(), path.name)])


def test_an_assessment_may_come_as_a_file_for_each_quantity():
    columns = {"natage": "stock_n_thousands", "wstock": "stock_weight_kg", "fatage": "F"}
    long = example("assessment")
    ids = [
        sent(long.pivot(index="year", columns="age", values=own).to_csv().encode(), f"{name}.csv")
        for name, own in (columns | {"natmort": "M", "maturity": "maturity"}).items()
    ]
    command, source = sort_uploads(ids)
    assert (command, uploads.find(source).name) == ("project", "my_stock.zip")
