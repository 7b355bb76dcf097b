import pytest

from finbank.postproc.outcome import Outcome
from finbank.validation.refinement import RATIO, extrapolate, with_mesh_uncertainty


def levels(order, error=4.0):
    """Values that approach 100, with the given error on the medium mesh."""
    return [100 + error * RATIO ** (order * step) for step in (1, 0, -1)]


@pytest.mark.parametrize("order", [1.2, 2.0])
@pytest.mark.parametrize("error", [4.0, -4.0])
def test_a_power_law_gives_back_its_limit_and_order(order, error):
    estimate = extrapolate(*levels(order, error))
    assert (estimate.value, estimate.order) == pytest.approx((100, order))
    assert estimate.uncertainty == pytest.approx(1.25 * 4)


@pytest.mark.parametrize(("order", "used", "safety"), [(4.0, 2, 1.25), (0.5, 1, 3)])
def test_an_unlikely_order_is_not_extrapolated_with(order, used, safety):
    _, medium, fine = values = levels(order)
    estimate = extrapolate(*values)
    assert estimate.value == pytest.approx(fine + (fine - medium) / (RATIO**used - 1))
    assert estimate.uncertainty == pytest.approx(safety * abs(estimate.value - medium))
    assert estimate.order == pytest.approx(order)


@pytest.mark.parametrize(("values", "spread"), [((10, 12, 11), 2), ((10, 11, 13), 3)])
def test_values_with_no_limit_get_three_times_their_spread(values, spread):
    estimate = extrapolate(*values)
    assert (estimate.value, estimate.order, estimate.uncertainty) == (None, None, 3 * spread)


def test_a_slight_turn_gives_a_limit_and_still_warns():
    outcomes = [Outcome(status="converged", numbers={"dp": dp}) for dp in (90, 100.5, 100)]
    merged = with_mesh_uncertainty(*outcomes)
    assert merged.numbers["dp_extrapolated"] == pytest.approx(100 - 0.5 / 0.96)
    assert (merged.numbers["dp_gci"], merged.numbers.get("dp_order")) == (5.25, None)
    assert "not monotonic" in merged.warnings[0]


def test_the_medium_outcome_gains_columns_and_warnings():
    outcomes = [
        Outcome(status="converged", numbers={"nu": nu, "dp": dp})
        for nu, dp in zip(levels(2), (10, 12, 11), strict=True)
    ]
    merged = with_mesh_uncertainty(*outcomes)
    found = [merged.numbers[name] for name in ("nu", "nu_extrapolated", "nu_gci", "dp_coarse")]
    assert found == pytest.approx([104, 100, 5, 10])
    assert not {"dp_order", "dp_extrapolated", "t_out_gci"} & merged.numbers.keys()
    (warning,) = merged.warnings
    assert "Δp is not monotonic" in warning


def test_an_unconverged_level_gives_no_uncertainty():
    good, bad = (Outcome(status=s, numbers={"nu": 1.0}) for s in ("converged", "not-converged"))
    merged = with_mesh_uncertainty(good, good, bad)
    assert (merged.status, merged.numbers) == ("not-converged", {"nu": 1.0})
    assert "fine mesh" in merged.warnings[0]
