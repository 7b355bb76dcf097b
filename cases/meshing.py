"""The mesh stage: the two regions as an OpenFOAM case."""

from pathlib import Path

import numpy as np

from finbank.cases.dictionaries import write_bare_system
from finbank.cases.foamfile import Entries
from finbank.cases.polymesh import write_polymesh
from finbank.cases.setup import Domain
from finbank.geometry.bank_mesh import LayeredMesh, build_bank_mesh
from finbank.geometry.measures import measure_region
from finbank.geometry.spec import MeshSpec


def write_mesh(spec: Domain, folder: Path) -> None:
    mesh = _build(spec)
    write_bare_system(folder)
    for name, region in mesh.regions.items():
        write_polymesh(folder / "constant" / name / "polyMesh", region, _patch_types(spec, name))
        measure_region(region, mesh.plane, layers=len(mesh.levels) - 1).save(folder / f"{name}.npz")
    np.save(folder / "columns.npy", mesh.plane.outlines)
    (folder / "mesh.foam").touch()


def _build(spec: Domain) -> LayeredMesh:
    if isinstance(spec, MeshSpec):
        return build_bank_mesh(spec)
    from finbank.geometry.shell.mesh import build_shell_mesh  # Loads scipy, which a bank can spare.

    return build_shell_mesh(spec)


def _patch_types(spec: Domain, region: str) -> dict[str, Entries]:
    other = "metal" if region == "gas" else "gas"
    types: dict[str, Entries] = {
        "inlet": {"type": "patch"},
        "outlet": {"type": "patch"},
        "bore": {"type": "wall"},
        f"{region}_to_{other}": {
            "type": "mappedWall",
            "sampleMode": "nearestPatchFace",
            "sampleRegion": other,
            "samplePatch": f"{other}_to_{region}",
        },
    }
    for name, edge in spec.edges.items():
        types[name] = {"type": edge}
        if edge == "cyclic":
            types[name]["neighbourPatch"] = "high_side" if name == "low_side" else "low_side"
    return types
