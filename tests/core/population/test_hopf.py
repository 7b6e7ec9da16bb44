import dataclasses
from itertools import islice

import numpy as np
import pytest

from growthdash.core.population.hopf import hopf_points
from growthdash.core.population.model import Model
from growthdash.core.population.regimes import regimes
from growthdash.core.population.stability import roots, stability
from tests.core.population.references import MAIN, persisting_models, printed


@pytest.mark.parametrize(
    ("phi", "K", "period"),
    [
        (0, "0.114680", "25.645"),
        (0.2, "0.255408", "24.237"),
        (0.8, "0.061054", "44.345"),
        (1, "0.100436", "55.943"),
    ],
)
def test_reference_first_hopf_points(phi, K, period):
    first = hopf_points(Model(phi=phi))[0]
    assert (first.K, first.period) == (printed(K), printed(period))


@pytest.mark.parametrize("phi", [0.3, 0.5, 0.7])
def test_intermediate_plasticity_has_no_hopf_point(phi):
    assert hopf_points(Model(phi=phi)) == ()


def test_every_hopf_point_has_a_root_on_the_imaginary_axis():
    for point in hopf_points(Model()):
        assert np.abs(roots(Model(K=point.K)) - 2j * np.pi / point.period).min() < 1e-8


def test_crossings_add_up_to_the_unstable_roots():
    close_pair = Model(phi=0.6603056, zeta=0.1653106, kappa=0.2413431, K=2.79)
    for m in [close_pair, *islice(persisting_models(5, MAIN), 500)]:
        crossed = sum(1 if p.destabilising else -1 for p in hopf_points(m) if p.K < m.K)
        assert crossed == (roots(m).real > 0).sum(), m


def test_regimes_agree_with_the_leading_root_over_all_parameters():
    models = list(islice(persisting_models(6), 500))
    settings = {
        key: np.array([vars(m)[key] for m in models]) for key in dataclasses.asdict(Model())
    }
    assert regimes(Model(), settings).cycles.tolist() == [not stability(m).stable for m in models]
