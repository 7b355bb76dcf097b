"""Flows through one bank at nearby Reynolds numbers, of which one is a good start for another."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from finbank.cases.setup import FlowSpec

# The widest ratio of two neighbours' Reynolds numbers.
NEAR = 1.5


@dataclass(frozen=True, kw_only=True)
class Neighbour:
    spec: FlowSpec
    mesh_folder: Path
    flow_folder: Path


def family(spec: FlowSpec) -> FlowSpec | None:
    """What neighbours have in common. The mean of flapping wakes would remember their start."""
    if spec.mesh.can_flap or spec.unsteady:
        return None
    return replace(spec, mesh=replace(spec.mesh, wall_cell=0), velocity=0, kinematic_viscosity=0)


def distance(one_reynolds: float, other_reynolds: float) -> float:
    """Up to 1 between neighbours."""
    return round(abs(math.log(one_reynolds / other_reynolds, NEAR)), 9)
