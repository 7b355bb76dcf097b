"""The cross-section of a bank: rings and lanes stitched together and mirrored to its width."""

from dataclasses import dataclass

import numpy as np

from finbank.geometry.arrays import NONE, Floats, Indices, Mask
from finbank.geometry.lanes import mesh_lanes
from finbank.geometry.polygons import closed_corners, plane_areas, reversed_corners
from finbank.geometry.ring import Ring
from finbank.geometry.spec import MeshSpec


@dataclass(frozen=True, kw_only=True)
class Plane:
    """Cells run anticlockwise, in flow order. `is_fin` leads with this fin, the next."""

    points: Floats
    cells: Indices
    is_wall: Mask
    is_fin: Mask
    # The row of the tube whose ring a cell lies in, or NONE.
    row: Indices

    @property
    def outlines(self) -> Floats:
        """Each cell's four corners."""
        return self.points[closed_corners(self.cells)]


def build_plane(spec: MeshSpec, ring: Ring) -> Plane:
    strip = _half_pitch(spec, ring)
    pitch = spec.bank.layout.transverse_pitch / 2
    copies = []
    for index in range(spec.half_pitches):
        points = strip.points.copy()
        points[..., 1] = index * pitch + (pitch - points[..., 1] if index % 2 else points[..., 1])
        copies.append(Plane(**{**vars(strip), "points": points}))
    return tidied(stitched(copies, tolerance=1e-8 * pitch))


def _half_pitch(spec: MeshSpec, ring: Ring) -> Plane:
    grid = np.arange(ring.angles.size).reshape(ring.angles.shape)
    cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], -1)
    radii = ring.radii[:, None]
    parts, rims = [], []
    for row, (x, y) in enumerate(spec.tube_centres()):
        inward = -1 if y > 0 else 1
        xs, ys = x + radii * np.cos(ring.angles), y + inward * radii * np.sin(ring.angles)
        points = np.stack([xs, ys], axis=-1)
        rims.append(points[-1])
        parts.append(
            Plane(
                points=points.reshape(-1, 2),
                cells=cells.reshape(-1, 4),
                is_wall=ring.is_wall.ravel(),
                is_fin=ring.is_fin.reshape(2, -1),
                row=np.full(ring.is_wall.size, row),
            )
        )
    lane_points, lane_cells = mesh_lanes(spec, ring, rims)
    lanes = Plane(
        points=lane_points,
        cells=lane_cells,
        is_wall=np.zeros(len(lane_cells), dtype=bool),
        is_fin=np.zeros((2, len(lane_cells)), dtype=bool),
        row=np.full(len(lane_cells), NONE),
    )
    return stitched([*parts, lanes], tolerance=1e-8 * spec.bank.envelope_diameter)


def stitched(parts: list[Plane], *, tolerance: float) -> Plane:
    """One plane from several; of points that coincide, the first is kept."""
    points = np.concatenate([part.points for part in parts])
    starts = np.cumsum([0] + [len(part.points) for part in parts])
    key = _clusters(points[:, 0], tolerance) * len(points) + _clusters(points[:, 1], tolerance)
    _, kept, new_index = np.unique(key, return_index=True, return_inverse=True)
    cells = [
        np.where(part.cells == NONE, NONE, new_index[part.cells + start])
        for part, start in zip(parts, starts, strict=False)
    ]
    return Plane(
        points=points[kept],
        cells=np.vstack(cells),
        is_wall=np.concatenate([part.is_wall for part in parts]),
        is_fin=np.concatenate([part.is_fin for part in parts], axis=1),
        row=np.concatenate([part.row for part in parts]),
    )


def _clusters(values: Floats, tolerance: float) -> Indices:
    """A label shared by values within tolerance; rounding would part two that straddle a step."""
    order = np.argsort(values)
    labels = np.empty(len(values), dtype=np.int64)
    labels[order] = np.concatenate([[0], np.cumsum(np.diff(values[order]) > tolerance)])
    return labels


def tidied(plane: Plane) -> Plane:
    corners = plane.outlines
    clockwise = plane_areas(corners) < 0
    cells = np.where(clockwise[:, None], reversed_corners(plane.cells), plane.cells)
    # Numbered along the flow, a Gauss-Seidel sweep carries information downstream in one pass.
    order = np.argsort(corners[..., 0].mean(axis=1), kind="stable")
    return Plane(
        points=plane.points,
        cells=cells[order],
        is_wall=plane.is_wall[order],
        is_fin=plane.is_fin[:, order],
        row=plane.row[order],
    )
