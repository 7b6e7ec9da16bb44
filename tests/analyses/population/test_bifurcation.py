import numpy as np
import pytest

from growthdash.analyses.population.axis import Axis
from growthdash.analyses.population.branch import BranchRequest, branch
from growthdash.analyses.population.regime_map import MapRequest, regime_map
from growthdash.analyses.population.sweep import SweepRequest, first_legs, sweep_leg
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model
from growthdash.core.population.stability import stability
from growthdash.errors import InputError
from tests.core.population.references import printed


@pytest.mark.parametrize("keys", [("phi", "K"), ("K", "kappa"), ("zeta", "phi")])
def test_map_cells_agree_with_the_leading_root(keys):
    result = regime_map(MapRequest(x=Axis(keys[0]), y=Axis(keys[1])))
    for column, row in np.random.default_rng(7).integers(200, size=(60, 2)):
        model = Model(**{keys[0]: result.x[column], keys[1]: result.y[row]})
        assert result.cells.persists[row, column] == equilibrium(model).persists
        assert result.cells.cycles[row, column] != stability(model).stable


def test_map_curves_lie_on_the_boundaries():
    result = regime_map(MapRequest())
    assert result.limitation.x == pytest.approx(0.641668, abs=1e-4)
    for phi, K in zip(result.persistence.x[::10], result.persistence.y[::10], strict=True):
        assert equilibrium(Model(phi=phi)).required_resource == pytest.approx(K, rel=1e-3)
    curve = np.column_stack(list(vars(result.stability).values()))
    for phi, K, period in curve[curve[:, 0] < 0.5][::10]:
        found = stability(Model(phi=phi, K=K))
        assert found.leading_root[0] == pytest.approx(0, abs=1e-5)
        assert found.period == pytest.approx(period, rel=1e-3)


def test_a_map_without_consumers_has_no_curves():
    result = regime_map(MapRequest(model=Model(kappa=0.1)))
    assert not result.cells.persists.any()
    assert result.persistence.x.size == result.stability.x.size == result.limitation.x.size == 0


def test_points_of_one_map_share_a_request():
    assert MapRequest(model=Model(phi=0.2, K=3)) == MapRequest()


def test_bad_axes_are_refused():
    with pytest.raises(InputError, match="two different axes"):
        MapRequest(x=Axis("K"))
    with pytest.raises(InputError, match="not colour"):
        Axis("colour")


def test_branch_marks_where_consumers_appear_and_stability_changes():
    result = branch(BranchRequest(model=Model(phi=0.2), axis=Axis("K")))
    assert result.values[result.branching] == pytest.approx([equilibrium(Model(phi=0.2)).resource])
    lost, regained = result.hopf
    assert result.values[lost] == printed("0.255408")
    assert result.hopf_periods[0] == printed("24.237")
    assert np.flatnonzero(result.unstable).tolist() == list(range(lost, regained))


def test_both_directions_of_a_sweep_find_the_reference_cycle_and_the_stable_state():
    for leg in first_legs(SweepRequest(sweep_points=11)):
        points = {}
        while leg:
            found, leg = sweep_leg(leg)
            points |= {point.value: point for point in found}
        assert len(points) == 11
        assert points[1.0].period == pytest.approx(53.63, rel=1e-3)
        assert points[1.0].extremes["resource"] == pytest.approx((0.07106, 0.11006), rel=3e-3)
        assert (points[0.5].period, points[0.5].settled) == (None, True)
        assert points[0.5].extremes["resource"] == pytest.approx((0.036412,) * 2, rel=3e-3)


def test_the_upward_sweep_keeps_a_cycle_beside_a_stable_equilibrium():
    model = Model(phi=0.785)
    request = SweepRequest(branch=BranchRequest(model=model, axis=Axis("K")), sweep_points=100)
    swings = []
    for leg in first_legs(request):
        points = []
        while leg:
            found, leg = sweep_leg(leg)
            points += found
        point = min(points, key=lambda point: abs(point.value - 1))
        swings.append(np.ptp(point.extremes["resource"]))
    assert stability(Model(phi=0.785, K=point.value)).stable
    assert swings[0] > 100 * swings[1]
