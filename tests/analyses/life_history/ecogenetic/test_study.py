import dataclasses

import numpy as np
import pytest

from benchmarks.live import running_python
from growthdash.analyses.life_history.ecogenetic import summary
from growthdash.analyses.life_history.ecogenetic.observations import compare
from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.analyses.life_history.ecogenetic.study import (
    EcogeneticRequest,
    first_tasks,
    gather,
    run_task,
    stacked,
    study,
)
from growthdash.core.life_history.ecogenetic.model import Model
from growthdash.core.life_history.ecogenetic.simulation import simulate
from growthdash.runtime.celery_jobs import CeleryJobs
from tests.runtime.workers import awaited


def _preview(preset="calibrated", **changes):
    model = dataclasses.replace(PRESETS[preset].model, **changes)
    return study(EcogeneticRequest(model=model).preview())


def test_a_jobs_steps_give_the_commands_runs_and_pair_them_as_they_come():
    request = EcogeneticRequest(years=120, replicates=2, scale=0.05)
    results = []
    for task in first_tasks(request):
        while task:
            result, task = run_task(task)
            results.append(result)
    assert [len(gather(request, results[:done]).evolving) for done in range(5)] == [0, 0, 0, 1, 2]
    stepped, direct = gather(request, results), study(request)
    np.testing.assert_equal(stacked(stepped.fixed, "u"), stacked(direct.fixed, "u"))
    first, second = stacked(stepped.evolving, "u")
    assert first[-1] != second[-1]
    alone = simulate(Model(), years=120, seed=1, replicate=1, scale=0.05)
    np.testing.assert_equal(second, alone.series["u"])


@pytest.mark.slow
def test_a_celery_worker_gives_the_same_runs(redis):
    request, jobs = EcogeneticRequest(years=120, replicates=2, scale=0.05, seed=7), CeleryJobs()
    alone = simulate(Model(), years=120, seed=7, replicate=1, scale=0.05)
    with running_python(["-m", "growthdash", "worker"]):
        status = awaited(jobs, jobs.submit(run_task, first_tasks(request)))
    assert status.phase == "done"
    np.testing.assert_equal(vars(gather(request, status.results).evolving[1]), vars(alone))


def test_the_default_fits_table_s3_about_as_well_as_the_manual_says():
    run = simulate(Model(), years=111, seed=1)
    misfits = [column.misfit for column in compare(Model(), [run])]
    assert misfits == pytest.approx([0.26, 0.0, 0.24, 0.04, 0.065], abs=0.03)


def test_ages_that_few_fish_reach_are_left_out_of_the_misfit():
    rows = summary.misfit_rows(_preview())
    assert rows[0][:2] == ("1900–1910, weight at age", "1–8")
    assert rows[2][1] in ("1–7", "1–8", "1–9")


def test_the_printed_variation_in_a_is_what_dwarfs_the_stock():
    def present_weight(**changes):
        return _preview(**changes).evolving[0].by_age["weight"][100:111, 3].mean()

    assert present_weight(cv_a=0.23) < 20 < 120 < present_weight(cv_c=0.23, cv_u=0.15)


@pytest.mark.parametrize(
    ("preset", "changes", "words"),
    [
        ("calibrated", {"delta_1": 0.96, "delta_2": 10.82}, "nursery fish cycle"),
        ("unfished", {"omega": 0, "cv_a": 0.3}, "runs away"),
        ("steep", {}, "stunted"),
        ("calibrated", {"mesh": 20}, "out of reach"),
        ("heavy", {"f_present": 2, "mesh": 2, "half_eggs": 50}, "dies out in 1 of 1 runs"),
    ],
)
def test_odd_outcomes_are_explained(preset, changes, words):
    assert words in " ".join(summary.warnings(_preview(preset, **changes)))


def test_the_summary_follows_the_run():
    result = _preview()
    u = result.evolving[0].series["u"]
    assert (
        f"By 2019 the maturation intercept u goes from {u[0]:.1f} to {u[119]:.1f}"
        in summary.describe(result)
    )
    assert not summary.warnings(result)
    assert "c changes by 0% and acquisition a by 0%" in summary.describe(_preview("no-variation"))
    assert "final yield" in summary.describe(_preview("continued"))
    assert "is extinct by 190" in summary.describe(_preview(predation=20, omega=2))


def test_the_everyday_sentence_follows_the_run():
    def said(*preset, **changes):
        return summary._in_everyday_words(_preview(*preset, **changes))

    u = _preview().evolving[0].series["u"]
    assert f"about {u[0] - u[119]:.0f} cm shorter and to spend more on reproduction" in said()
    assert "mature and reproduce much as in 1900" in said("no-variation")
    assert said(predation=20, omega=2) == "The simulated plaice die out."


def test_a_run_without_the_release_from_crowding_says_so():
    assert "little or none of that release" in summary._describe_crowding(_preview())
    assert "release" not in summary._describe_crowding(_preview("steep"))
    assert summary._describe_crowding(_preview(predation=20, omega=2)) == ""
