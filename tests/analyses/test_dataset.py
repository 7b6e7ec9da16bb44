import argparse
import io
import math
import os
from dataclasses import fields
from urllib.parse import parse_qs, urlencode

import pytest
from growthdash.commands.dataset_options import add_dataset_options, dataset_from

from growthdash.analyses.dataset import EXAMPLES, Dataset, discard, load
from growthdash.errors import InputError
from growthdash.runtime import codec, uploads
from growthdash.tables.choices import Choices

EVERY_CHOICE = Choices(
    age_column="Ålder",
    length_column="-TL, mm",
    year_column="",
    count_column="N & more",
    weight_column="w",
    group_columns=("Sex", "Lake"),
    where=(("Sex", "F"), ("Sex", ""), ("Note", "a=b")),
    ages=(-math.inf, 7.5),
    years=(1990.0, math.inf),
    unit="cm",
    convert_to="mm",
    tenfold="correct",
    plus_group="keep",
    decimal_mark=",",
    mid_class=False,
    id_column="Tag",
    spread_column="s.d.",
    spread_kind="se",
    rows="means",
    age_unit="days",
    estimated_ages="keep",
    missing_codes="keep",
    hidden_rows="drop",
    release_length_column="L1",
    liberty_column="Days out",
    release_date_column="",
    recapture_date_column="T2",
    haul_column="Tow no.",
    date_column="",
    year_fraction="add",
    birthday="15 April",
)
DATASETS = [
    Dataset(),
    Dataset(choices=Choices(group_columns=(), ages=(3.0, 3.0))),
    Dataset(
        source="simulated_sample",
        sheet="Blad 2",
        encoding="cp1252",
        choices=EVERY_CHOICE,
        cpue="simulated_survey",
        weighting="raise-to-catch",
    ),
]


def test_the_round_trips_cover_every_choice():
    assert all(getattr(EVERY_CHOICE, field.name) != field.default for field in fields(Choices))


@pytest.mark.parametrize("dataset", DATASETS)
def test_a_dataset_survives_its_url_its_command_and_the_cache(dataset):
    assert Dataset.from_query(parse_qs(urlencode(dataset.to_query(), doseq=True))) == dataset
    parser = argparse.ArgumentParser()
    add_dataset_options(parser)
    assert dataset_from(parser.parse_args(dataset.arguments())) == dataset
    assert codec.decode(codec.encode(dataset)) == dataset


@pytest.mark.parametrize("key", ["data", "cpue"])
def test_a_url_cannot_name_a_local_file(key, tmp_path):
    path = tmp_path / "fish.csv"
    path.write_text("age,length\n1,10\n")
    with pytest.raises(InputError, match="neither an example nor an uploaded file"):
        Dataset.from_query({key: [str(path)]})


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("ages", "young", "range such as 1-10"),
        ("ages", "-", "range such as 1-10"),
        ("years", "2010-2000", "lowest first"),
        ("where", "Sex", "COLUMN=VALUE"),
        ("unit", "feet", "no choice for unit"),
        ("class_position", "top", "middle or lower"),
        ("weighting", "heavy", "no weighting"),
        ("weighting", "raise-to-catch", "needs a file"),
    ],
)
def test_a_bad_value_is_named(key, value, cause):
    with pytest.raises(InputError, match=cause):
        Dataset.from_query({key: [value]})


@pytest.mark.parametrize("source", EXAMPLES)
def test_examples_are_labelled_simulated_and_raise_no_question(source):
    dataset = Dataset(source=source)
    assert "simulated" in dataset.name
    assert load(dataset).questions == ()


def test_a_filter_finds_a_header_with_an_equals_sign():
    upload = uploads.save(io.BytesIO(b"age,length,Sex (1=male)\n1,10,1\n2,20,2\n"), "fish.csv")
    dataset = Dataset(source=upload.id, choices=Choices(where=(("Sex (1=male)", "2"),)))
    assert load(Dataset.from_query(dataset.to_query())).length.tolist() == [20]
    assert dataset.arguments()[0] == "fish.csv"


def test_memory_does_not_outlive_a_deleted_upload_or_a_changed_file(tmp_path):
    dataset = Dataset(source=uploads.save(io.BytesIO(b"age,length\n1,10\n2,20\n"), "a.csv").id)
    assert load(dataset) is load(dataset)
    discard(dataset.source)
    with pytest.raises(InputError, match="no longer here"):
        load(dataset)

    path = tmp_path / "fish.csv"
    for moment, length in enumerate((20, 30)):
        path.write_text(f"age,length\n1,10\n2,{length}\n")
        os.utime(path, (moment, moment))
        assert load(Dataset(source=str(path))).length.max() == length
