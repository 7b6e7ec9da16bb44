import itertools

import pytest

from growthdash.core._progress import Stopped, checkpoint, counted, listening, side_by_side
from growthdash.core.population.model import Model
from growthdash.core.population.simulation import simulate


def test_an_inner_loop_can_be_stopped_but_leaves_the_count_to_the_outer_one():
    heard = []
    with listening(lambda *told: heard.append(told)):
        assert [b for _ in counted("ab", "Outer") for b in counted("x", "Inner")] == ["x", "x"]
        list(counted("a", "Next"))
    list(counted("a", "Unheard"))
    assert heard == [("Outer", 0), ("Outer", 0), ("Outer", 0.5), ("Outer", 0.5), ("Next", 0)]


def test_work_side_by_side_keeps_its_order_and_is_stopped_in_its_threads():
    assert side_by_side(str.upper, "abc", "Shouting") == ["A", "B", "C"]
    calls = itertools.count()

    def stop_soon(_doing, _fraction):
        if next(calls) > 5:
            raise Stopped

    def endless(_item):
        while True:
            checkpoint()

    with pytest.raises(Stopped), listening(stop_soon):
        side_by_side(endless, range(20), "Never done")


def test_a_simulation_stops_where_its_listener_says():
    fractions = []

    def stop_halfway(_doing, fraction):
        fractions.append(fraction)
        if fraction >= 0.5:
            raise Stopped

    with pytest.raises(Stopped), listening(stop_halfway):
        simulate(Model(), days=100)
    assert fractions == sorted(set(fractions)) and (fractions[0], fractions[-1]) == (0, 0.5)
