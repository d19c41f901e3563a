"""Seeded families of awkward stacks. Each gives a study, in mm, and the finite-element mesh that resolves it."""
import math
import random
from typing import Any, Callable, Iterator

Study = dict[str, Any]
Case = tuple[Study, str]


def between(r: random.Random, low: float, high: float) -> float:
    return float(f"{math.exp(r.uniform(math.log(low), math.log(high))):.3g}")


def box(x: float, y: float, width: float, depth: float, **more: Any) -> Study:
    return {"x": [round(x, 4), round(x + width, 4)], "y": [round(y, 4), round(y + depth, 4)], **more}


def square(centre: float, side: float, **more: Any) -> Study:
    return box(centre - side / 2, centre - side / 2, side, side, **more)


def heat(conductivities: dict[str, Any], layers: list[Study], boundaries: list[Study]) -> Study:
    return {"physics": "heat", "materials": {name: {"conductivity": k} for name, k in conductivities.items()},
            "layers": layers, "boundaries": boundaries}


def cooled(face: Any, h: float, ambient: float = 300, **more: Any) -> Study:
    return {"face": face, "convection": h, "ambient": ambient, **more}


def tiny_die(r: random.Random) -> Case:
    die, spreader = between(r, 0.8, 3), between(r, 30, 75)
    at = spreader * r.uniform(0.3, 0.5)
    layers = [square(at, die, thickness=between(r, 0.1, 0.5), material="si", power=5),
              square(at, die, thickness=0.02, material="tim"),
              square(spreader / 2, spreader, thickness=between(r, 1, 10), material="cu")]
    return heat({"si": 130, "tim": between(r, 4, 80), "cu": 390}, layers, [cooled("top", between(r, 500, 2e4))]), \
        f"--h {die / 2} --outer {spreader / die / 2} --hz 2 --grade 4 --gradez 3"


def chiplets(r: random.Random, material: str | None) -> list[Study]:
    return [box(2 + 9 * i + r.uniform(0, 1), 2 + r.choice([0, 4]), between(r, 4, 7.5), r.choice([6, 12]), material=material, power=between(r, 2, 30))
            for i in range(2)]


def in_mould(r: random.Random) -> Case:
    layers = [square(10, 26, thickness=between(r, 0.4, 1.5), material="laminate"),
              square(10, 20, thickness=between(r, 0.2, 0.8), material="mould", blocks=chiplets(r, "si")),
              square(10, 20, thickness=between(r, 0.02, 0.1), material="tim"),
              square(10, 26, thickness=between(r, 0.5, 3), material="cu")]
    return heat({"laminate": [20, 20, 0.8], "mould": between(r, 0.3, 3), "si": 130, "tim": between(r, 1, 10), "cu": 390}, layers,
                [cooled("top", between(r, 2e3, 2e4)), cooled("bottom", 20)]), "--h 2.5 --outer 1.3 --hz 1.5 --grade 3 --gradez 2"


def in_air(r: random.Random) -> Case:
    layers = [square(10, 20, thickness=between(r, 0.1, 1), material="base"),
              {"name": "dies", "thickness": between(r, 0.2, 0.8), "blocks": chiplets(r, "si")}]
    return heat({"base": between(r, 2, 150), "si": 130}, layers, [cooled("bottom", between(r, 1e3, 1e4)), cooled("top", between(r, 10, 1e3))]), \
        "--h 1.5 --outer 1 --hz 0.5 --grade 3 --gradez 3"


def slivers(r: random.Random) -> Case:
    slit, strip = between(r, 0.005, 0.05), between(r, 0.02, 0.1)
    blocks = [box(r.uniform(3, 5), 0, slit, 10, material="oxide"), box(1, r.uniform(6, 7), 2, 2, power=3)]
    layers = [square(5, 10, thickness=0.3, material="si", power=0.1, blocks=blocks),
              square(5, 10, thickness=between(r, 0.02, 0.2), material="glue", blocks=[box(0, r.uniform(2, 5), 10, strip, material="cu")]),
              square(5, 10, thickness=1, material="cu")]
    return heat({"si": 130, "oxide": 1.4, "glue": between(r, 0.2, 2), "cu": 390}, layers, [cooled("top", 1e4)]), \
        "--h 0.5 --hz 0.5 --grade 3 --gradez 2"


def several_faces(r: random.Random) -> Case:
    layers = [square(10, 20, name="base", thickness=between(r, 1, 4), material="m", blocks=[box(r.uniform(1, 5), 3, 5, 6, power=10)]),
              box(r.uniform(8, 12), 2, between(r, 1, 5), 12, name="fin", thickness=between(r, 5, 15), material="m")]
    return heat({"m": between(r, 2, 200)}, layers, [cooled(["top", "xmin", "xmax", "ymin"], between(r, 50, 5e3), layer="fin"),
                                                    cooled(["top", "xmin"], between(r, 10, 500), 320, layer="base"), cooled("bottom", 100, 290)]), \
        "--h 1.5 --outer 1.5 --hz 1.5 --grade 3 --gradez 3"


def fixed_meets_convection(r: random.Random) -> Case:
    edge, depth = round(r.uniform(2, 7), 2), r.choice([4, 10])
    layers = [square(5, 10, thickness=between(r, 0.5, 3), material="m"), square(5, 10, thickness=0.3, material="si", blocks=[box(5, 5, 3, 3, power=4)])]
    return heat({"m": between(r, 5, 200), "si": 130}, layers,
                [{"face": "bottom", "x": [0, edge], "y": [0, depth], "temperature": 300}, cooled("bottom", between(r, 100, 1e4), 310, x=[edge, 10])]), \
        "--h 1.2 --outer 1 --hz 0.8 --grade 5 --gradez 5"


def floorplan(r: random.Random) -> Case:
    def blocks() -> list[Study]:
        sides = [between(r, 0.15, 0.6), between(r, 1, 3), between(r, 3, 6)]
        return [box(r.uniform(0, 12 - side), r.uniform(0, 12 - side), side, side, power=between(r, 0.5, 2) * side) for side in sides]
    layers = [square(6, 12, thickness=between(r, 0.05, 0.2), material="si", power=0.5, blocks=blocks()), square(6, 12, thickness=0.02, material="bond"),
              square(6, 12, thickness=0.15, material="si", blocks=blocks()[1:]), square(6, 30, thickness=between(r, 1, 10), material="cu")]
    return heat({"si": 130, "bond": [0.5, 0.5, between(r, 1, 10)], "cu": 390}, layers, [cooled("top", 5e3)]), \
        "--h 0.35 --outer 10 --hz 3 --grade 2 --gradez 1"


def pillars(r: random.Random) -> Case:
    posts = [square(centre, between(r, 0.3, 1.5), material="cu") for centre in (r.uniform(2, 4), r.uniform(6, 8))]
    layers = [square(5, 10, thickness=0.5, material="cu"), square(5, 10, thickness=between(r, 0.2, 2), material="foam", blocks=posts),
              square(5, 10, thickness=0.2, material="si", power=2)]
    return heat({"cu": 400, "foam": 0.04, "si": 130}, layers, [{"face": "bottom", "temperature": 300}]), "--h 1.5 --outer 1 --hz 1 --grade 3 --gradez 3"


def warped(r: random.Random) -> Case:
    def solid(modulus: float, ratio: float, expansion: float) -> Study:
        return {"youngs_modulus": modulus * 1e9, "poisson_ratio": ratio, "expansion": expansion * 1e-6}
    die = box(r.uniform(2, 6), r.uniform(2, 6), between(r, 6, 12), between(r, 6, 12))
    layers = [square(10, 20, thickness=between(r, 0.3, 1.2), material="laminate"), {**die, "thickness": 0.08, "material": "underfill"},
              {**die, "thickness": between(r, 0.1, 0.8), "material": "si"}]
    materials = {"laminate": solid(24, 0.25, 15), "underfill": solid(between(r, 1, 10), 0.35, 30), "si": solid(163, 0.28, 2.6)}
    return {"physics": "warpage", "temperature_change": f"-120 + {between(r, 0.1, 3)}*x", "materials": materials, "layers": layers}, \
        "--h 2.5 --outer 1 --hz 0.6 --grade 3 --gradez 1"


def wave(r: random.Random) -> Case:
    layers = [square(5, 10, thickness=2, source=f"1e6*exp(-((x-{between(r, 3, 7)})^2 + (y-4)^2)/3)"), box(0, 0, between(r, 3, 7), 10, thickness=2)]
    return {"physics": "helmholtz", "wavenumber": between(r, 200, 900), "layers": layers, "boundaries": [{"face": "bottom", "value": 0}]}, \
        "--h 0.7 --outer 1 --hz 0.6 --grade 3 --gradez 3"


FAMILIES: list[tuple[Callable[[random.Random], Case], int]] = [
    (tiny_die, 4), (in_mould, 4), (in_air, 4), (slivers, 4), (several_faces, 4), (fixed_meets_convection, 4), (floorplan, 4), (pillars, 3),
    (warped, 3), (wave, 2)]


def probes(r: random.Random, study: Study) -> list[list[float]]:
    """In each layer and block: the centre at three heights, and 40 random points, half of them on its top or bottom."""
    points, bottom = [], 0.0
    for layer in study["layers"]:
        top = round(bottom + layer["thickness"], 6)
        for part in [part for part in [layer, *layer.get("blocks", [])] if "x" in part]:
            points += [[sum(part["x"]) / 2, sum(part["y"]) / 2, z] for z in (bottom, (bottom + top) / 2, top)]
            points += [[r.uniform(*part["x"]), r.uniform(*part["y"]), r.choice([bottom, top, r.uniform(bottom, top), r.uniform(bottom, top)])]
                       for _ in range(40)]
        bottom = top
    return points


def cases(seed: int) -> Iterator[tuple[str, Study, str, list[list[float]]]]:
    for family, count in FAMILIES:
        for number in range(1, count + 1):
            name = f"{family.__name__.replace('_', '-')}-{number}"
            r = random.Random(f"{seed} {name}")
            study, mesh = family(r)
            for index, layer in enumerate(study["layers"]):
                layer.setdefault("name", f"layer{index}")
            yield name, {"version": 1, "name": name, "length_unit": "mm", **study}, mesh, probes(r, study)
