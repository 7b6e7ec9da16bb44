import numpy as np
import pytest
from scipy.special import expit

from growthdash.core.life_history.traits.maturation import age_at_first_spawning, reaction_norm


def records(slope):
    """Fish that mature around the line 40 − 3·age."""
    random = np.random.RandomState(1)
    ages = np.repeat([2.0, 3.0, 4.0], 5000)
    lengths = random.normal(19 + 4 * ages, 4)
    return ages, lengths, random.rand(len(ages)) < expit(slope * (lengths - 40 + 3 * ages))


def test_first_spawning_needs_four_months_after_maturation():
    assert age_at_first_spawning(np.array([0.2, 3.0, 11 / 3, 3.7])).tolist() == [1, 4, 4, 5]


def test_a_known_norm_and_its_width_are_recovered():
    norm = reaction_norm(*records(0.5))
    assert norm.midpoints == pytest.approx([34, 31, 28], abs=0.3)
    assert norm.sizes[2] - norm.sizes[0] == pytest.approx(2 * np.log(3) / 0.5, rel=0.1)


def test_a_sharp_threshold_is_found_too():
    assert reaction_norm(*records(1e6)).midpoints == pytest.approx([34, 31, 28], abs=0.1)


def test_there_is_no_norm_where_smaller_fish_spawn_first_or_fish_are_few():
    assert np.isnan(reaction_norm(*records(-0.5)).sizes).all()
    assert np.isnan(reaction_norm(*(column[::250] for column in records(0.5))).sizes).all()
