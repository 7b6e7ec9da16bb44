import shlex

import pytest

from growthdash.analyses.stocks.request import StocksRequest
from growthdash.cli import main
from tests.analyses.stocks.surveys import example_fish


def test_the_command_that_the_page_gives_runs(command):
    request = StocksRequest.from_query({"where": ["Area=N1"], "length_weight": ["Cod=0.01,3"]})
    result = command(*shlex.split(request.command())[1:])
    assert [fit["area"] for fit in result["fits"]] == ["N1"] * 6
    assert result["skipped"] == []
    assert {trend["predictor"] for trend in result["trends"]} == {"time", "biomass"}
    assert list(result["clusters"]["species"]["trees"]) == ["upgma", "complete", "wpgma"]
    assert result["clusters"]["areas"]["trees"] == {}


def test_any_headers_do_and_a_changed_file_is_read_again(command, tmp_path):
    path = tmp_path / "fish.csv"
    for years in (5, 6):
        fish = example_fish(["Cod"], years=years).rename(columns={"Area": "Lake"})
        fish.drop(columns="Species").to_csv(path, index=False)
        result = command("stocks", path, "--area-column", "Lake", "--species-column", "none")
        assert [fit["years"] for fit in result["fits"]] == [[2001, 2000 + years]] * 3


def test_a_question_names_the_option_that_answers_it(capsys):
    assert main(["stocks", "simulated_survey"]) == 2
    assert "Answer with --species-column Year or" in capsys.readouterr().err


def test_a_workbook_is_written_but_never_over_the_data(tmp_path, capsys):
    path, workbook = tmp_path / "fish.xlsx", tmp_path / "result.xlsx"
    example_fish(["Cod"]).to_excel(path, index=False)
    assert main(["stocks", str(path), "--workbook", str(workbook)]) == 0
    assert "3 of 3 pairs fitted" in capsys.readouterr().out
    assert workbook.read_bytes().startswith(b"PK")
    for target, cause in ((path, "would replace"), (tmp_path / "no" / "a.xlsx", "be written")):
        assert main(["stocks", str(path), "--workbook", str(target)]) == 2
        assert cause in capsys.readouterr().err


@pytest.mark.slow
def test_the_north_sea_survey_accounts_for_every_pair(command, shared_data):
    smalk, cpue = (shared_data / "datras" / f"nsibts_{name}.zip" for name in ("smalk", "cpue_area"))
    result = command("stocks", smalk, "--cpue", cpue, "--where", "Quarter=1")
    assert len(result["fits"]) + len(result["skipped"]) == 90
    assert all(pair["reason"] for pair in result["skipped"])
    fits = {(fit["species"], fit["area"]): fit for fit in result["fits"]}
    # Cod is in this file twice over.
    hauls = ("--cpue", cpue.with_name("nsibts_cpue_haul.zip"), "--where", "Species=Gadus morhua")
    cod = command("stocks", smalk, *hauls, "--where", "Quarter=1", "--where", "Area=1")["fits"][0]
    by_area = fits["Gadus morhua", "1"]["biomass"]
    assert by_area.keys() - cod["biomass"].keys() == {"2011"}
    ratios = [by_area[year] / biomass for year, biomass in cod["biomass"].items()]
    assert sum(ratios) / len(ratios) == pytest.approx(1, abs=0.15)


def test_haddock_in_area_one_gives_the_reference_fit(command, shared_data):
    where = ("Quarter=1", "Area=1", "Species=Melanogrammus aeglefinus")
    smalk = shared_data / "datras" / "nsibts_smalk.zip"
    (fit,) = command("stocks", smalk, "--ages", "1-6", *(f"--where={w}" for w in where))["fits"]
    assert (fit["fish"], fit["r_B"]) == (15_206, pytest.approx(0.3935, abs=1e-5))
    # The reference is for lower class bounds, 5 mm below the middle.
    assert fit["asymptotic_length"]["2004"] == pytest.approx(442.27 + 5, abs=0.01)
