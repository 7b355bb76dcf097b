import pytest

from finbank.cases.plan import plan_case
from finbank.cases.setup import mesh_spec
from finbank.study.errors import StudyError

SOLID = {"type": "solid", "outer_diameter": "34 mm", "thickness": "0.5 mm", "pitch": "3 mm"}


@pytest.mark.parametrize(
    ("change", "same"),
    [
        ({"tube": {"outer_diameter": "2.4 cm"}}, [True, True, True]),
        ({"tube_side": {"wall_temperature": "300 K"}}, [True, True, False]),
        ({"tube": {"conductivity": "50 W/m/K"}}, [True, True, False]),
        ({"gas": {"heat_capacity": "1100 J/kg/K"}}, [True, True, False]),
        ({"gas": {"velocity": "5.001 m/s"}}, [True, False, False]),
        ({"gas": {"turbulence_intensity": "10 %"}}, [True, False, False]),
        ({"model": {"turbulence": "k-omega-sst"}}, [True, False, False]),
        ({"model": {"time": "unsteady"}}, [True, False, False]),
        ({"layout": {"pitch": "36.01 mm"}}, [False, False, False]),
        ({"mesh": {"level": "fine"}}, [False, False, False]),
    ],
)
def test_a_change_renews_just_the_stages_that_it_reaches(small_bank, change, same):
    before, after = plan_case(small_bank()), plan_case(small_bank(**change))
    keys = ("mesh_key", "flow_key", "heat_key")
    assert [getattr(before, key) == getattr(after, key) for key in keys] == same


@pytest.mark.parametrize("fin", [{"type": "none"}, SOLID])
@pytest.mark.parametrize(
    ("angle", "domain"),
    [(30, (1, "symmetry")), (45, (1, "symmetry")), (60, (2, "cyclic")), (90, (2, "cyclic"))],
)
def test_closed_wakes_get_a_whole_pitch(small_bank, fin, angle, domain):
    spec = mesh_spec(small_bank(fin=fin, layout={"angle": angle, "rows": 5}))
    assert (spec.half_pitches, spec.sides) == domain


def test_too_many_cells_are_refused(small_bank):
    case = small_bank(fin=SOLID, layout={"rows": 200}, model={"width": 8})
    with pytest.raises(StudyError, match=r"limit is 8,000,000.*layout\.rows \(200\)"):
        plan_case(case)
