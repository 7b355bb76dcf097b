"""The rule that settles every choice a study leaves open, from geometry and Reynolds number."""

import math
from dataclasses import dataclass, replace
from typing import Generic, Protocol

from typing_extensions import TypeVar

from finbank.geometry.shell.spec import ShellSpec
from finbank.geometry.spec import MeshSpec, Sides
from finbank.study.bank import Bank, BankCase, Gas, Model, Turbulence

REFINEMENT = {"coarse": 1 / 1.4, "medium": 1.0, "fine": 1.4}
DEFAULT_Y_PLUS = 1.0
# Staggered tubes that follow each other closer than this, in diameters, stand in a closed wake.
CLOSED_WAKE = 1.75
# The same in fin diameters, for the warning alone. A 45° layout cannot come so close.
FIN_WAKE = 1.4
# Serrated fins calm such wakes up to this gap, in diameters, and this Reynolds number on the gap,
# if their discs cover this share of the space between the tubes. docs/validation.md has the runs.
CALMING_GAP, CALMING_REYNOLDS, CALMING_COVER = 1 / 8, 2700, 0.5

Domain = MeshSpec | ShellSpec
# A bare `FlowSpec` is a tube bank's.
M = TypeVar("M", bound=Domain, default=MeshSpec, covariant=True)


@dataclass(frozen=True, kw_only=True)
class FlowSpec(Generic[M]):
    """All that decides a flow solution, and nothing else, so that equal specs can share one."""

    mesh: M
    velocity: float
    kinematic_viscosity: float
    turbulence: Turbulence
    turbulence_intensity: float
    unsteady: bool
    max_iterations: int | None

    @property
    def gap_velocity(self) -> float:
        return self.velocity / self.mesh.free_area_ratio


AnyFlow = FlowSpec[Domain]


class Conjugate(Protocol):
    """What the heat stage needs of any kind of case. `gas` is the stream round the tubes."""

    @property
    def gas(self) -> Gas: ...

    @property
    def model(self) -> Model: ...


def flow_spec(case: BankCase) -> FlowSpec:
    gas = case.gas
    return FlowSpec(
        mesh=mesh_spec(case),
        velocity=gas.velocity,
        kinematic_viscosity=gas.viscosity / gas.density,
        turbulence=case.model.turbulence,
        turbulence_intensity=gas.turbulence_intensity,
        unsteady=case.model.time == "unsteady",
        max_iterations=case.model.max_iterations,
    )


def mesh_spec(case: BankCase) -> MeshSpec:
    half_pitches, sides = _domain(case)
    return MeshSpec(
        bank=_shape(case.bank),
        half_pitches=half_pitches,
        sides=sides,
        wall_cell=wall_cell(case.reynolds, case.bank.tube.outer_diameter, case.model),
        refinement=REFINEMENT[case.model.mesh_level],
    )


def _domain(case: BankCase) -> tuple[int, Sides]:
    model = case.model
    is_timed = model.time == "unsteady" and has_closed_wakes(case.bank)
    needs_whole_pitch = model.sides in ("cyclic", "walls") or wakes_flap(case) or is_timed
    width = model.width or (1 if needs_whole_pitch else 0.5)
    return round(2 * width), model.sides or ("symmetry" if width == 0.5 else "cyclic")


def has_closed_wakes(bank: Bank) -> bool:
    """Whether symmetry planes would trap dead gas between one tube and the next behind it."""
    layout = bank.layout
    if layout.arrangement == "inline":
        return layout.rows > 1
    spacing = 2 * layout.longitudinal_pitch / bank.tube.outer_diameter
    return layout.rows > 2 and spacing < CLOSED_WAKE


def stands_in_fin_wakes(bank: Bank) -> bool:
    """No such bank is validated, and the CFD falls far below the correlations for them."""
    if bank.fin is None:
        return False
    spacing = 2 * bank.layout.longitudinal_pitch / bank.fin.outer_diameter
    return has_closed_wakes(bank) or (bank.layout.rows > 2 and spacing < FIN_WAKE)


def has_slow_wake(spec: AnyFlow) -> bool:
    """Whether the last row's duty may creep on long after the pressure drop and shear are still."""
    mesh = spec.mesh
    if not isinstance(mesh, MeshSpec) or mesh.can_flap:
        return False
    return mesh.bank.fin is not None and has_closed_wakes(mesh.bank)


def wakes_flap(case: BankCase) -> bool:
    return has_closed_wakes(case.bank) and not _has_calming_teeth(case)


def _has_calming_teeth(case: BankCase) -> bool:
    """Whether the drag of close, serrated fins leaves closed wakes only a weak flapping."""
    fin, layout, diameter = case.bank.fin, case.bank.layout, case.bank.tube.outer_diameter
    if fin is None or fin.teeth is None:
        return False
    gap = round(fin.gap / diameter, 9)
    if gap > CALMING_GAP or gap * case.reynolds > CALMING_REYNOLDS:
        return False
    tube, disc = (math.pi / 4 * each**2 for each in (diameter, fin.outer_diameter))
    between_tubes = layout.transverse_pitch * layout.longitudinal_pitch - tube
    return disc - tube >= CALMING_COVER * between_tubes


def _shape(bank: Bank) -> Bank:
    """The bank without what a mesh cannot see."""
    fin = bank.fin
    if fin and fin.teeth:
        fin = replace(fin, teeth=replace(fin.teeth, offset=bool(fin.teeth.offset)))
    return Bank(
        tube=replace(bank.tube, conductivity=0.0, length=1.0),
        fin=fin and replace(fin, conductivity=0.0),
        layout=replace(bank.layout, tubes_per_row=1),
    )


def wall_cell(reynolds: float, diameter: float, model: Model) -> float:
    """The first cell's height that puts its centre at the target y+, on the mean."""
    # Rounded to a power of √2, so that neighbouring speeds share a mesh.
    reynolds = 2.0 ** (round(2 * math.log2(reynolds)) / 2)
    friction_over_gap_speed = 0.7 * reynolds**-0.25
    y_plus = model.y_plus or DEFAULT_Y_PLUS
    return float(2 * y_plus * diameter / (reynolds * friction_over_gap_speed))
