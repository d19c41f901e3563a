"""Solved fields, and the study's outputs from them. A field is a polynomial on each brick, so NumPy samples it in bulk."""
import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
from dolfinx import fem

from fem.bricks import Bricks
from fem.study import Keys, Study, Unsupported, evaluate, refuse_unknown

# An extreme is first looked for on a lattice in every cell, and then closed in on in the most promising cells.
LATTICE_POINTS = 7
PROMISING_CELLS = 24

# Each zoom shrinks the lattice to a third, so the last one's spacing is under a thousandth of the cell.
ZOOMS = 5

KINDS = {"max", "min", "mean", "range", "value", "expression"}


def lattice(ticks: np.ndarray) -> np.ndarray:
    return np.array(list(itertools.product(ticks, repeat=3)))


def gauss_rule(order: int) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights on the unit cube, exact for a field of this order times a linear function."""
    ticks, weights = np.polynomial.legendre.leggauss(order + 1)
    return lattice((ticks + 1) / 2), lattice(weights / 2).prod(axis=1)


@dataclass(frozen=True)
class Field:
    """One scalar field. Row c of `nodal` holds its values at the nodes of cell c."""
    bricks: Bricks
    element: Any
    nodal: np.ndarray

    def sample(self, cells: Any, local_points: np.ndarray) -> np.ndarray:
        """A row for each cell, and a column for each point of the unit cube."""
        return self.nodal[cells] @ self.element.tabulate(0, local_points)[0, :, :, 0].T

    def at(self, point: np.ndarray) -> float:
        cell = self.bricks.cell_at(point)
        return float(self.sample(cell, ((point - self.bricks.lows[cell]) / self.bricks.sizes[cell])[None, :])[0])

    def mean(self, cells: np.ndarray) -> float:
        points, weights = gauss_rule(self.element.degree)
        return float(np.average(self.sample(cells, points) @ weights, weights=self.bricks.volumes[cells]))

    def max(self, cells: np.ndarray) -> float:
        whole = lattice(np.linspace(0, 1, LATTICE_POINTS))
        peaks = self.sample(cells, whole).max(axis=1)
        best = peaks.max()
        for cell in cells[peaks.argsort()[-PROMISING_CELLS:]]:
            points, width = whole, 1.0
            for _ in range(ZOOMS + 1):
                values = self.sample(cell, points)
                best = max(best, values.max())
                width *= 2 / (LATTICE_POINTS - 1)
                points = np.clip(points[values.argmax()] + width * (whole - 0.5), 0, 1)
        return float(best)

    def min(self, cells: np.ndarray) -> float:
        return -Field(self.bricks, self.element, -self.nodal).max(cells)

    def range(self, cells: np.ndarray) -> float:
        return self.max(cells) - self.min(cells)


def without_rigid_motion(displacement: list[Field]) -> list[Field]:
    """Takes away the motion t + θ × r that is nearest in the least-squares sense over the body's volume."""
    bricks, element = displacement[0].bricks, displacement[0].element
    centroid = np.average(bricks.centres, axis=0, weights=bricks.volumes)

    def arms(local_points: np.ndarray) -> np.ndarray:
        return bricks.lows[:, None, :] + bricks.sizes[:, None, :] * local_points - centroid

    points, weights = gauss_rule(element.degree)
    r = arms(points).reshape(-1, 3)
    volume = np.outer(bricks.volumes, weights).ravel()
    u = np.column_stack([component.sample(slice(None), points).ravel() for component in displacement])

    # With r measured from the centroid, t is the mean of u, and θ follows from the inertia: I θ = ∫ r × u.
    translation = volume @ u / volume.sum()
    spread = r.T @ (volume[:, None] * r)
    rotation = np.linalg.solve(np.trace(spread) * np.eye(3) - spread, volume @ np.cross(r, u))
    rigid = translation + np.cross(rotation, arms(element.points))
    return [Field(bricks, element, component.nodal - rigid[:, :, axis]) for axis, component in enumerate(displacement)]


@dataclass(frozen=True)
class Reading:
    """An output's value, and the scale of its field. An expression has no field, and so no scale."""
    value: float
    scale: float | None


class Solution:
    def __init__(self, study: Study, bricks: Bricks, functions: dict[str, fem.Function]) -> None:
        self.study = study
        self.bricks = bricks
        self.everywhere = np.arange(len(bricks.volumes))
        self.fields: dict[str, Field] = {}
        for physics, function in functions.items():
            space = function.function_space
            nodes = space.dofmap.list.array.reshape(len(bricks.volumes), -1)
            columns = function.x.array.reshape(-1, space.dofmap.bs).T
            components = [Field(bricks, space.element.basix_element, column[nodes]) for column in columns]
            if physics == "warpage":
                self.fields.update(zip(("ux", "uy", "uz"), without_rigid_motion(components)))
            else:
                self.fields["temperature" if physics == "heat" else "u"] = components[0]

    def scale(self, name: str) -> float:
        """What a tolerance is a share of: the peak rise for temperature, and the range over the body for any other field."""
        if name == "temperature":
            return self.fields[name].max(self.everywhere) - self.study.coldest_ambient()
        return self.fields[name].range(self.everywhere)

    def outputs(self) -> dict[str, Reading]:
        scales = {name: self.scale(name) for name in self.fields}
        readings: dict[str, Reading] = {}
        for name, output in self.study.outputs.items():
            refuse_unknown(output, KINDS | {"in", "at"}, f"the output '{name}'")
            if "expression" in output:
                known = self.study.parameters | {earlier: reading.value for earlier, reading in readings.items()}
                readings[name] = Reading(evaluate(output["expression"], known), None)
            else:
                (kind,) = output.keys() & KINDS
                readings[name] = Reading(self._measure(kind, output), scales[output[kind]])
        return readings

    def _measure(self, kind: str, output: Keys) -> float:
        if output[kind] not in self.fields:
            raise Unsupported(f"the peer has no field '{output[kind]}'. It has {', '.join(self.fields)}.")
        field = self.fields[output[kind]]
        if kind == "value":
            return field.at(np.array([self.study.number(coordinate) for coordinate in output["at"]]))
        cells = self.bricks.cells_in(self.study.named(output["in"]).box) if "in" in output else self.everywhere
        return {"max": field.max, "min": field.min, "mean": field.mean, "range": field.range}[kind](cells)
