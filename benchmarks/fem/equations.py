"""The weak forms, and their direct solution by MUMPS."""
from typing import Any, Callable, Sequence

import numpy as np
import ufl
from dolfinx import fem, mesh
from petsc4py import PETSc

from fem.bricks import Bricks
from fem.study import Keys, Study, Unsupported, as_list, evaluate

GIGAPASCAL = 1e9


class Equations:
    """A study's equations on one mesh. Numbers enter as constants and cell values, so that one compiled form serves many designs."""

    def __init__(self, study: Study, bricks: Bricks, order: int) -> None:
        self.study = study
        self.bricks = bricks
        self.order = order
        self.per_cell = fem.FunctionSpace(bricks.mesh, ("DG", 0))

        # Exact for products of two shape functions on a brick. UFL's own guess for hexahedra is far higher, and slower.
        self.quadrature = {"quadrature_degree": 2 * order}
        self.dx = ufl.Measure("dx", domain=bricks.mesh, metadata=self.quadrature)

        solids = [part for part in study.parts if part.is_solid]
        self.materials = [part.material for part in solids]
        self.material_of_cell = np.zeros(len(bricks.volumes), dtype=int)
        for index, part in enumerate(solids):
            self.material_of_cell[bricks.cells_in(part.box)] = index

    def solve(self) -> dict[str, fem.Function]:
        """The solution of each physics, by its name."""
        solutions = {physics: self.scalar() for physics in self.study.physics if physics != "warpage"}
        if "warpage" in self.study.physics:
            if "heat" in solutions:
                heating = solutions["heat"] - self.constant(self.study.number(self.study.keys["stress_free_temperature"]))
            else:
                heating = self.varying(self.study.keys["temperature_change"])
            solutions["warpage"] = self.displacement(heating)
        return solutions

    def scalar(self) -> fem.Function:
        """−∇·(K∇u) − κ²u = f. Heat has κ = 0 and Helmholtz has K = 1. Powers of `metres` bring the mesh's lengths to SI."""
        study, metres, dx = self.study, self.study.metres, self.dx
        space = fem.FunctionSpace(self.bricks.mesh, ("Lagrange", self.order))
        u, v = ufl.TrialFunction(space), ufl.TestFunction(space)

        def conductance(axis: int) -> fem.Function:
            def of(material: Keys) -> float:
                values = as_list(material.get("conductivity", 1))
                return metres * study.number(values[axis % len(values)])
            return self.by_material(of)

        stiffness = sum(conductance(axis) * u.dx(axis) * v.dx(axis) for axis in range(3)) * dx
        if "wavenumber" in study.keys:
            stiffness -= self.constant(study.number(study.keys["wavenumber"]) ** 2 * metres**3) * u * v * dx

        density = np.zeros(len(self.bricks.volumes))
        for part in study.parts:
            if part.power is not None:
                cells = self.bricks.cells_in(part.box)
                density[cells] += part.power / self.bricks.volumes[cells].sum()
        load = self.by_cell(density) * v * dx
        for part in study.parts:
            if part.source is not None:
                weight = np.zeros(len(density))
                weight[self.bricks.cells_in(part.box)] = metres**3
                load += self.by_cell(weight) * self.varying(part.source) * v * dx

        facets = self.bricks.facets_under(study)
        ds = self.surface_measure(facets)
        fixed = []
        for index, side in enumerate(study.boundaries):
            if "convection" in side:
                film = self.constant(study.number(side["convection"]) * metres**2)
                stiffness += film * u * v * ds(index)
                load += film * self.constant(study.number(side["ambient"])) * v * ds(index)
            if "flux" in side:
                load += self.constant(metres**2) * self.varying(side["flux"]) * v * ds(index)
            for key in side.keys() & {"temperature", "value"}:
                fixed.append(fem.dirichletbc(study.number(side[key]), fem.locate_dofs_topological(space, 2, facets[index]), space))
        return solve_directly(space, stiffness, load, fixed=fixed)

    def displacement(self, heating: Any) -> fem.Function:
        """∇·σ = 0 in a free body, with σ = λ tr(ε) I + 2μ ε − (3λ + 2μ) α ΔT I. The result still holds some rigid motion."""
        def of_materials(key: str) -> np.ndarray:
            return np.array([self.study.number(material[key]) for material in self.materials])[self.material_of_cell]

        modulus, ratio = of_materials("youngs_modulus") / GIGAPASCAL, of_materials("poisson_ratio")
        shear = modulus / (2 + 2 * ratio)
        lame = 2 * shear * ratio / (1 - 2 * ratio)
        stress_per_kelvin = (3 * lame + 2 * shear) * of_materials("expansion")

        space = fem.VectorFunctionSpace(self.bricks.mesh, ("Lagrange", self.order))
        u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
        swelling = self.by_cell(lame) * ufl.div(u) * ufl.div(v)
        shearing = self.by_cell(2 * shear) * ufl.inner(ufl.sym(ufl.grad(u)), ufl.sym(ufl.grad(v)))
        load = self.by_cell(stress_per_kelvin) * heating * ufl.div(v) * self.dx
        return solve_directly(space, (swelling + shearing) * self.dx, load, pinned=self.supports(space))

    def supports(self, space: fem.FunctionSpace) -> list[int]:
        """Six unknowns at three corners of the underside, which stop rigid motion. A thermal load is in balance, so they bear no force."""
        lows, sizes = self.bricks.lows, self.bricks.sizes
        underside = np.flatnonzero(lows[:, 2] == lows[:, 2].min())

        def node(towards_x: int, towards_y: int) -> int:
            corners = lows[underside, :2] + sizes[underside, :2] * (towards_x, towards_y)
            cell = underside[(corners @ (2 * towards_x - 1, 2 * towards_y - 1)).argmax()]
            # A cell's first nodes are its corners, with x running fastest.
            return int(space.dofmap.cell_dofs(cell)[towards_x + 2 * towards_y])

        held_axes = {(0, 0): (0, 1, 2), (1, 0): (1, 2), (0, 1): (2,)}
        return [3 * node(*corner) + axis for corner, axes in held_axes.items() for axis in axes]

    def surface_measure(self, facets: list[np.ndarray]) -> ufl.Measure:
        """A measure whose part i is the study's boundary i."""
        every = np.concatenate(facets)
        if min(map(len, facets)) == 0 or len(np.unique(every)) < len(every):
            raise Unsupported("the peer needs each boundary to cover some surface, and no two to overlap.")
        owners = np.repeat(np.arange(len(facets), dtype=np.int32), [len(some) for some in facets])
        rising = every.argsort()
        tags = mesh.meshtags(self.bricks.mesh, 2, every[rising], owners[rising])
        return ufl.Measure("ds", domain=self.bricks.mesh, subdomain_data=tags, metadata=self.quadrature)

    def constant(self, value: float) -> fem.Constant:
        return fem.Constant(self.bricks.mesh, value)

    def varying(self, formula: Any) -> Any:
        coordinates = dict(zip("xyz", ufl.SpatialCoordinate(self.bricks.mesh)))
        value = evaluate(formula, self.study.parameters | coordinates, ufl)
        return self.constant(value) if isinstance(value, float) else value

    def by_cell(self, values: np.ndarray) -> fem.Function:
        function = fem.Function(self.per_cell)
        function.x.array[self.per_cell.dofmap.list.array] = values
        return function

    def by_material(self, value: Callable[[Keys], float]) -> fem.Function:
        return self.by_cell(np.array([value(material) for material in self.materials])[self.material_of_cell])


def solve_directly(space: fem.FunctionSpace, stiffness: ufl.Form, load: ufl.Form, fixed: Sequence[Any] = (),
                   pinned: Sequence[int] = ()) -> fem.Function:
    """`fixed` holds Dirichlet conditions, and `pinned` single unknowns that are held at zero."""
    bilinear, conditions = fem.form(stiffness), list(fixed)
    matrix = fem.petsc.assemble_matrix(bilinear, bcs=conditions)
    matrix.assemble()
    forces = fem.petsc.assemble_vector(fem.form(load))
    if conditions:
        fem.petsc.apply_lifting(forces, [bilinear], [conditions])
        fem.petsc.set_bc(forces, conditions)
    if pinned:
        matrix.zeroRowsColumns(pinned)
        forces.array[list(pinned)] = 0

    factor = PETSc.PC().create(space.mesh.comm)
    factor.setOperators(matrix)
    factor.setType(PETSc.PC.Type.CHOLESKY)
    factor.setFactorSolverType("mumps")
    solution = fem.Function(space)
    factor.apply(forces, solution.vector)
    if not np.isfinite(solution.x.array).all():
        raise Unsupported("MUMPS could not factorise the matrix. A piece of the body may be loose, or have no way to lose heat.")

    # PETSc's objects would otherwise keep their gigabytes until the process ends.
    factor.destroy()
    matrix.destroy()
    return solution
