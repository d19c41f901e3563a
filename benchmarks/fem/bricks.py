"""The mesh: the cells of a rectangular grid that hold material. Every edge in the study is a line of the grid."""
import itertools
import math
from dataclasses import dataclass

import numpy as np
import ufl
from dolfinx import mesh
from mpi4py import MPI

from fem.study import EVERYWHERE, Box, Keys, Study, Unsupported, as_list

# Coordinates that agree to this many decimals are one line of the grid.
DECIMALS = 9

# DOLFINx numbers a hexahedron's corners with x running fastest.
CORNERS = np.array([(x, y, z) for z, y, x in itertools.product((0, 1), repeat=3)])

# The axis across each face, and whether the face is at that axis's upper end.
FACES = {"xmin": (0, False), "xmax": (0, True), "ymin": (1, False), "ymax": (1, True), "bottom": (2, False), "top": (2, True)}


@dataclass(frozen=True)
class Resolution:
    """How fine the elements are. The flags of fem_peer.py explain each field."""
    h: float = 6
    hz: float = 2
    outer: float = 1
    grade: int = 0
    gradez: int = 0
    grade_loads: int = 0
    ratio: float = 0.3
    order: int = 2


def grid_lines(study: Study, axis: int, resolution: Resolution) -> np.ndarray:
    def ends(spans: list[tuple[float, float]]) -> set[float]:
        return {round(end, DECIMALS) for span in spans if span != EVERYWHERE for end in span}

    patches = [study.span(side, "xyz"[axis]) for side in study.boundaries]
    solids = ends([part.box[axis] for part in study.parts if part.is_solid] + patches)
    powered = ends([part.box[axis] for part in study.parts if part.power is not None])
    edges = sorted(solids | ends([part.box[axis] for part in study.parts]))

    def levels(edge: float) -> int:
        if edge in solids:
            return resolution.gradez if axis == 2 else resolution.grade
        return resolution.grade_loads if edge in powered else 0

    lines = list(edges)
    for start, end in itertools.pairwise(edges):
        is_outside = bool(powered) and not min(powered) < (start + end) / 2 < max(powered)
        widest = resolution.hz if axis == 2 else resolution.h * (resolution.outer if is_outside else 1)
        count = max(1, math.ceil(round((end - start) / widest, DECIMALS)))
        width = (end - start) / count
        lines += [start + width * index for index in range(1, count)]
        lines += [start + width * resolution.ratio**level for level in range(1, levels(start) + 1)]
        lines += [end - width * resolution.ratio**level for level in range(1, levels(end) + 1)]
    return np.unique(np.round(lines, DECIMALS))


def within(points: np.ndarray, box: Box) -> np.ndarray:
    low, high = np.transpose(box)
    return ((low < points) & (points < high)).all(axis=1)


class Bricks:
    """A DOLFINx mesh, with each cell's lowest corner and size in the order in which DOLFINx keeps the cells."""

    def __init__(self, study: Study, resolution: Resolution) -> None:
        lines = [grid_lines(study, axis, resolution) for axis in range(3)]
        middles = [(line[:-1] + line[1:]) / 2 for line in lines]
        filled = np.zeros([len(middle) for middle in middles], dtype=bool)
        for part in study.parts:
            if part.is_solid:
                filled[tuple(slice(*np.searchsorted(middle, span)) for middle, span in zip(middles, part.box))] = True

        shape = [len(line) for line in lines]
        corners = (np.argwhere(filled)[:, None, :] + CORNERS).reshape(-1, 3)
        nodes, cells = np.unique(np.ravel_multi_index(corners.T, shape), return_inverse=True)
        positions = np.column_stack([line[index] for line, index in zip(lines, np.unravel_index(nodes, shape))])
        trilinear = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.hexahedron, 1))
        self.mesh = mesh.create_mesh(MPI.COMM_SELF, cells.reshape(-1, 8), positions, trilinear)

        vertices = self.mesh.geometry.x[self.mesh.geometry.dofmap.array.reshape(-1, 8)]
        self.lows: np.ndarray = vertices[:, 0]
        self.sizes: np.ndarray = vertices[:, 7] - vertices[:, 0]
        self.centres: np.ndarray = self.lows + self.sizes / 2
        self.volumes: np.ndarray = self.sizes.prod(axis=1)

    def cells_in(self, box: Box) -> np.ndarray:
        return np.flatnonzero(within(self.centres, box))

    def cell_at(self, point: np.ndarray) -> int:
        outside = (abs(point - self.centres) - self.sizes / 2).max(axis=1)
        if outside.min() > 1e-6 * self.sizes.max():
            raise Unsupported(f"the point {point} is outside the body.")
        return int(outside.argmin())

    def facets_under(self, study: Study) -> list[np.ndarray]:
        """For each of the study's boundaries, the exposed facets that it covers."""
        self.mesh.topology.create_connectivity(2, 3)
        exposed = mesh.exterior_facet_indices(self.mesh.topology)
        cells_of = self.mesh.topology.connectivity(2, 3)
        owners = cells_of.array[cells_of.offsets[exposed]]

        # From a cell's centre to that of its facet is half the cell along one axis, and nothing along the others.
        outward = (mesh.compute_midpoints(self.mesh, 2, exposed) - self.centres[owners]) / self.sizes[owners]

        def covered(side: Keys, face: str) -> np.ndarray:
            if face not in FACES:
                raise Unsupported(f"the peer does not know the face '{face}'.")
            axis, is_upper = FACES[face]
            heights = study.layers[-1 if is_upper else 0].box[2] if axis == 2 else EVERYWHERE
            if "layer" in side:
                heights = study.named(side["layer"]).box[2]
            faces_that_way = outward[:, axis] > 0.25 if is_upper else outward[:, axis] < -0.25
            return faces_that_way & within(self.centres[owners], (study.span(side, "x"), study.span(side, "y"), heights))

        return [exposed[np.any([covered(side, face) for face in as_list(side["face"])], axis=0)] for side in study.boundaries]
