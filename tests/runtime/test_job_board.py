import pytest

from growthdash.errors import UnavailableError
from growthdash.runtime import job_board
from growthdash.runtime.job_board import Board, Entry


def join(board, name, *, browser, chains=1):
    return board.join(name, Entry(name, list(range(chains))), browser=browser, tab=f"{name} tab")


def test_a_job_of_many_chains_takes_turns_with_a_later_one():
    board = Board()
    join(board, "large", browser="a", chains=50)
    board.claim()
    join(board, "small", browser="b", chains=2)
    assert [board.claim()[0].step for _ in range(5)] == ["small", "large"] * 2 + ["large"]


def test_a_browsers_fourth_job_pushes_aside_its_first_and_nobody_elses():
    board = Board()
    join(board, "other", browser="b")
    for name in "1234":
        join(board, name, browser="a")
    assert [job.step for job in board.ready()] == ["other", "2", "3", "4"]
    phase, message = board.entries["1"].seen_by("a")
    assert (phase, "3 jobs" in message) == ("cancelled", True)
    join(board, "1", browser="a")
    assert [job.step for job in board.ready()] == ["other", "3", "4", "1"]


def test_a_full_server_refuses_a_new_job_and_changes_nothing(monkeypatch):
    monkeypatch.setattr(job_board, "_MAX_RUNNING", 2)
    board = Board()
    for name in "ab":
        join(board, name, browser=name)
    with pytest.raises(UnavailableError, match="2 jobs running"):
        join(board, "c", browser="c")
    join(board, "a", browser="c")  # sharing a running job adds no work
    assert sorted(board.entries) == ["a", "b"]


def test_finished_jobs_are_forgotten_oldest_first_when_they_take_too_much_room():
    board = Board()
    for name in "123":
        join(board, name, browser="a")
        job, chain = board.claim()
        job.finish(chain, more=False, size=40_000_000)
    assert [job.step for job in join(board, "4", browser="a")] == ["1"]
    assert list(board.entries) == ["2", "3", "4"]


def test_one_browsers_long_steps_leave_a_worker_for_others():
    board = Board()
    for name, browser in (("first", "greedy"), ("second", "greedy"), ("third", "other")):
        board.join(name, Entry(name, [0], long=True), browser=browser, tab="")
    first, third = board.claim()[0], board.claim()[0]
    assert (first.step, third.step, board.claim()) == ("first", "third", None)
    first.finish(0, more=False, size=0)
    assert board.claim()[0].step == "second"
