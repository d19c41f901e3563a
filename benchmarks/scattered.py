"""Studies made from chiplets-8: one in which a die moves, and ones with any number of scattered dies."""
import copy
import math
import random
from typing import Any

Keys = dict[str, Any]

# chiplets-20 has 20 dies of these sizes and powers on an interposer 45 mm wide, whose substrate and lid reach 5 mm further.
AREA_FOR_EACH_DIE = 45**2 / 20
DIE_SIDES = (3.0, 9.2)
WATTS_PER_MM2 = (0.1, 0.8)
OVERHANG = 5
MARGIN = 1.5
LEAST_GAP = 0.15

# No other die of chiplets-8 shares any y with this one, so it can cross the package in x, past every other die's edges.
MOVING_DIE = "die6"


def chips(study: Keys) -> Keys:
    return next(layer for layer in study["layers"] if "blocks" in layer)


def are_apart(one: Keys, other: Keys, axes: str = "xy") -> bool:
    return any(one[axis][1] + LEAST_GAP <= other[axis][0] or other[axis][1] + LEAST_GAP <= one[axis][0] for axis in axes)


def moving_die(chiplets: Keys) -> Keys:
    """Only the die's position, `x_die`, is swept."""
    study = copy.deepcopy(chiplets) | {"name": "moving-die"}
    layer = chips(study)
    die = next(block for block in layer["blocks"] if block["name"] == MOVING_DIE)
    if not all(are_apart(die, other, "y") for other in layer["blocks"] if other is not die):
        raise ValueError(f"{MOVING_DIE} would run into another die.")

    start, width = die["x"][0], round(die["x"][1] - die["x"][0], 2)
    die["x"] = ["x_die", f"x_die + {width}"]
    study["parameters"] = {name: {"default": entry["default"]} for name, entry in study["parameters"].items()}
    study["parameters"]["x_die"] = {"default": start, "min": layer["x"][0] + MARGIN, "max": round(layer["x"][1] - MARGIN - width, 2)}
    return study


def scattered_dies(chiplets: Keys, count: int) -> Keys:
    """The package grows with the number of dies, so that they stay as dense as in chiplets-20."""
    r = random.Random(f"scattered {count}")
    side = round(math.sqrt(count * AREA_FOR_EACH_DIE), 2)

    def somewhere(length: float) -> list[float]:
        start = r.uniform(MARGIN, side - MARGIN - length)
        return [round(start, 2), round(start + length, 2)]

    # The largest go first, while there is room for them.
    sizes = sorted(((r.uniform(*DIE_SIDES), r.uniform(*DIE_SIDES)) for _ in range(count)), key=math.prod, reverse=True)
    dies: list[Keys] = []
    while len(dies) < count:
        width, depth = sizes[len(dies)]
        place = {"x": somewhere(width), "y": somewhere(depth)}
        if all(are_apart(place, die) for die in dies):
            watts = width * depth * r.uniform(*WATTS_PER_MM2)
            dies.append({"name": f"die{len(dies)}", **place, "material": "silicon", "power": f"{watts:.1f}*load"})

    study = copy.deepcopy(chiplets) | {"name": f"scattered-{count}"}
    for layer in study["layers"]:
        beyond = OVERHANG if layer["x"][0] < 0 else 0
        layer["x"], layer["y"] = ([-beyond, round(side + beyond, 2)] for _ in "xy")
    chips(study)["blocks"] = dies
    study["outputs"] = {f"t_{die['name']}": {"max": "temperature", "in": die["name"]} for die in dies}
    return study
