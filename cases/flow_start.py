"""The fields that a flow solve starts from."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from finbank.cases.flow_case import flow_fields, inlet_turbulence
from finbank.cases.foamfile import FieldFile, uniform
from finbank.cases.neighbours import Neighbour
from finbank.cases.setup import AnyFlow
from finbank.cases.trace import Trace
from finbank.geometry.arrays import Floats
from finbank.geometry.measures import RegionMeasures
from finbank.geometry.spec import MeshSpec

Start = Mapping[str, Floats | str]

# Cells between fins are far thinner than wide, so a neighbour along the tube counts as farther.
_AXIS_WEIGHTS = np.array([1.0, 1.0, 4.0])
# The power of the speed that each field goes with.
_POWERS = {"U": 1, "p": 2, "k": 2, "epsilon": 3, "omega": 1, "nut": 1}


def cold_start(spec: AnyFlow) -> Start:
    velocity = uniform(0, 0, 0)
    if isinstance(spec.mesh, MeshSpec):
        # A symmetric start would hold the flow in a symmetric state even where that is unstable.
        skew = 0.3 if spec.mesh.can_flap else 0.0
        velocity = uniform(spec.velocity, skew * spec.velocity, 0)
    return {
        "U": velocity,
        "p": uniform(0),
        **{name: uniform(value) for name, value in inlet_turbulence(spec).items()},
    }


def neighbour_start(spec: AnyFlow, neighbour: Neighbour, gas: RegionMeasures) -> Start:
    time = neighbour.flow_folder / Trace.load(neighbour.flow_folder).kept[-1]
    fields = mapped_start(spec, time, RegionMeasures.load(neighbour.mesh_folder / "gas.npz"), gas)
    ratio = spec.velocity / neighbour.spec.velocity
    return {name: values * ratio ** _POWERS[name] for name, values in fields.items()}


def mapped_start(
    spec: AnyFlow, time: Path, source: RegionMeasures, target: RegionMeasures
) -> dict[str, Floats]:
    """Another mesh's solution, by inverse-distance weights from its nearest cells."""
    from scipy.spatial import KDTree

    stretch = _AXIS_WEIGHTS if isinstance(spec.mesh, MeshSpec) else 1.0
    tree = KDTree(source.centres * stretch)
    distances, cells = tree.query(target.centres * stretch, k=4)
    weights = 1 / (np.square(distances) + 1e-30)
    weights /= weights.sum(axis=1, keepdims=True)
    return {
        name: np.einsum(
            "ck,ck...->c...", weights, FieldFile(time / name).internal(len(source.volumes))[cells]
        )
        for name in flow_fields(spec)
    }
