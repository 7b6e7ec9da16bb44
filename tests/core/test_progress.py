import pytest

from growthdash.core._progress import Stopped, counted, listening
from growthdash.core.population.model import Model
from growthdash.core.population.simulation import simulate


def test_an_inner_loop_can_be_stopped_but_leaves_the_count_to_the_outer_one():
    heard = []
    with listening(lambda *told: heard.append(told)):
        assert [b for _ in counted("ab", "Outer") for b in counted("x", "Inner")] == ["x", "x"]
        list(counted("a", "Next"))
    list(counted("a", "Unheard"))
    assert heard == [("Outer", 0), ("Outer", 0), ("Outer", 0.5), ("Outer", 0.5), ("Next", 0)]


def test_a_simulation_stops_where_its_listener_says():
    fractions = []

    def stop_halfway(_doing, fraction):
        fractions.append(fraction)
        if fraction >= 0.5:
            raise Stopped

    with pytest.raises(Stopped), listening(stop_halfway):
        simulate(Model(), days=100)
    assert fractions == sorted(set(fractions)) and (fractions[0], fractions[-1]) == (0, 0.5)
