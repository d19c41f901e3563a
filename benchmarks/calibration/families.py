"""What the tuning set and the held-out set are built from.

A family gives a study, in mm, and the mesh of its reference. The stacks are small, so that fine meshes are affordable.
"""
import random
from typing import Any, Callable, Iterator, NamedTuple

from stacks import Study


class Mesh(NamedTuple):
    """The flags of fem_peer.py that bear these names."""
    h: float
    hz: float
    grade: int
    gradez: int
    outer: float = 1
    grade_loads: int = 0
    ratio: float = 0.15
    order: int = 3

    def flags(self) -> list[str]:
        return [f"--{name.replace('_', '-')}={value}" for name, value in self._asdict().items()]

    def coarser(self) -> "Mesh":
        """Cubic elements in place of higher ones, or else larger elements that are graded more gently."""
        if self.order > 3:
            return self._replace(order=3)
        return self._replace(h=1.5 * self.h, hz=2 * self.hz, ratio=1.5 * self.ratio)


Case = tuple[Study, Mesh]
Family = Callable[[random.Random], Case]


class StackSet(NamedTuple):
    folder: str
    """Where the test project keeps the studies and their references."""
    families: list[Family]
    each_family: int
    seed: str
    checks_order: bool = False
    """Whether references are also compared with elements of one order less. That shows errors which a gentler grading hides."""

    def rivals(self, mesh: Mesh) -> set[Mesh]:
        """The poorer meshes from which a reference's uncertainty is found."""
        return {mesh.coarser(), mesh._replace(order=mesh.order - 1)} if self.checks_order else {mesh.coarser()}

    def cases(self) -> Iterator[tuple[str, Study, Mesh]]:
        for family in self.families:
            for number in range(1, self.each_family + 1):
                name = f"{family.__name__.replace('_', '-')}-{number}"
                study, mesh = family(random.Random(f"{self.seed} {name}"))
                yield name, {"version": 2, "name": name, "length_unit": "mm", **study}, mesh


def near(r: random.Random, low: float, high: float) -> float:
    return round(r.uniform(low, high), 2)


def layer(name: str, thickness: float, material: str, footprint: Study, **more: Any) -> Study:
    return {"name": name, "thickness": thickness, **footprint, "material": material, **more}


def islands(name: str, thickness: float, *blocks: Study) -> Study:
    """A layer that is empty but for its blocks."""
    return {"name": name, "thickness": thickness, "blocks": list(blocks)}


def part(name: str, material: str, footprint: Study, **more: float) -> Study:
    return {"name": name, **footprint, "material": material, **more}


def over(kind: str, region: str | None = None, field: str = "temperature") -> Study:
    return {kind: field} if region is None else {kind: field, "in": region}


def probe(x: float, y: float, z: float, field: str = "temperature") -> Study:
    return {"value": field, "at": [round(x, 4), round(y, 4), round(z, 4)]}


def middle(part: Study) -> tuple[float, float]:
    return sum(part["x"]) / 2, sum(part["y"]) / 2


def solid(gigapascals: float, ratio: float, ppm: float, **more: Any) -> Study:
    return {"youngs_modulus": float(f"{gigapascals}e9"), "poisson_ratio": ratio, "expansion": float(f"{ppm}e-6"), **more}
