"""Seeded families of small devices and modules on which the estimates of outputs are tuned, beside those of tuning_stacks.py."""
import random

from families import Case, Family, Mesh, StackSet, islands, layer, middle, near, over, part, probe, solid
from stacks import Study, between, box, cooled, heat, square


def package_on_package(r: random.Random) -> Case:
    """A memory package that stands on two rows of balls, with air between it and the logic die below."""
    row, height = near(r, 1, 2), near(r, 0.1, 0.2)
    outline, die = square(6, 12), box(near(r, 3, 4), near(r, 2, 4), near(r, 4, 5.5), near(r, 4, 6))
    rows = [{**box(x, 0, row, 12), "material": "balls"} for x in (0, 12 - row)]
    layers = [layer("lower", between(r, 0.2, 0.4), "laminate", outline),
              islands("logic_tier", height, *rows, part("logic", "si", die, power=between(r, 1.5, 4))),
              islands("standoff", 0.08, *rows),
              layer("upper", between(r, 0.12, 0.25), "laminate", outline),
              layer("memory_tier", between(r, 0.25, 0.45), "mould", outline,
                    blocks=[part("memory", "si", die, power=between(r, 0.2, 0.6))])]
    along = between(r, 25, 60)
    materials = {"laminate": [along, along, between(r, 1, 3)], "balls": [0.5, 0.5, between(r, 8, 20)], "si": 125, "mould": 0.9}
    study = heat(materials, layers, [cooled("bottom", between(r, 800, 3e3), 315), cooled("top", between(r, 20, 200), 305)])
    outputs = {"t_logic": over("max", "logic"), "t_memory": over("mean", "memory"), "t_balls": over("max", "standoff"),
               "spread": over("range", "upper"), "t_board": probe(*middle(die), 0)}
    return study | {"outputs": outputs}, Mesh(h=4, hz=1, grade=2, gradez=1)


def power_module(r: random.Random) -> Case:
    """A switch and a diode, each on its own island of copper on a ceramic, over a base plate with a jet of water under part of it."""
    split, y, depth = near(r, 11, 13), near(r, 3.5, 5), near(r, 4, 6)
    ceramic = box(0, 0, 22, 14)
    switch = part("switch", "sic", box(near(r, 3, 5), y, near(r, 4, 5), depth), power=between(r, 50, 110))
    diode = part("diode", "sic", box(near(r, 15.5, 17), y, near(r, 2, 3), depth), power=between(r, 10, 30))
    layers = [layer("base", between(r, 1.5, 3), "cu", ceramic),
              layer("ceramic", r.choice([0.32, 0.38, 0.63]), "ceramic", ceramic),
              islands("tracks", 0.3, part("high_side", "cu", box(0, 1, split, 12)),
                      part("low_side", "cu", box(split + 1, 1, 21 - split, 12))),
              islands("dies", between(r, 0.15, 0.35), switch, diode)]
    boundaries = [cooled("bottom", between(r, 2e4, 5e4), 338, x=[0, split]), cooled("bottom", between(r, 3e3, 8e3), 338, x=[split, 22])]
    study = heat({"cu": 390, "ceramic": between(r, 24, 170), "sic": 330}, layers, boundaries)
    outputs = {"t_switch": over("max", "switch"), "t_diode": over("mean", "diode"), "spread": over("range", "ceramic"),
               "t_track": over("min", "high_side"), "t_case": probe(*middle(switch), 0)}
    return study | {"outputs": outputs}, Mesh(h=4, hz=2, grade=1, gradez=1, ratio=0.12, order=4)


def clip_bond(r: random.Random) -> Case:
    """A transistor in a leadless package. Its heat leaves by the exposed pad, and through a copper clip that leads down to the pins."""
    pad_end, y, depth = near(r, 3.8, 4.3), near(r, 0.8, 1.2), near(r, 2.4, 3)
    body, pins = box(0, 0, 6, 5), box(5.2, y, 0.8, depth)
    die = box(near(r, 0.6, 1.2), y, near(r, 1.8, 2.3), depth)
    clip = box(die["x"][0], y, 6 - die["x"][0], depth)
    layers = [layer("frame", 0.2, "mould", body, blocks=[part("pad", "cu", box(0, 0, pad_end, 5)), part("pins", "cu", pins)]),
              layer("chip", between(r, 0.08, 0.2), "mould", body,
                    blocks=[part("die", "si", die, power=between(r, 3, 8)), part("post", "cu", pins)]),
              layer("strap", between(r, 0.12, 0.25), "mould", body, blocks=[part("clip", "cu", clip)]),
              layer("cover", between(r, 0.2, 0.4), "mould", body)]
    boundaries = [cooled("bottom", between(r, 4e3, 1.5e4), 320, x=[0, pad_end]), cooled("bottom", between(r, 1e4, 3e4), 320, x=[5.2, 6]),
                  cooled("top", between(r, 15, 500), 320)]
    study = heat({"mould": between(r, 0.7, 3), "cu": 350, "si": 115}, layers, boundaries)
    outputs = {"t_junction": over("max", "die"), "t_pins": over("mean", "pins"), "drop": over("range", "clip"),
               "t_pad": over("min", "pad"), "t_top": probe(*middle(die), sum(each["thickness"] for each in layers))}
    return study | {"outputs": outputs}, Mesh(h=2, hz=1, grade=2, gradez=1)


def embedded_bridge(r: random.Random) -> Case:
    """Only a bridge, sunk in the substrate, carries heat well from a bare optical die to its neighbour under a cold plate."""
    edge, gap, y, depth = near(r, 6, 8), near(r, 0.3, 0.8), near(r, 2, 3), near(r, 2, 4)
    reach = near(r, 1, 2)
    outline, host, guest = box(0, 0, 14, 9), box(0, 0, edge, 9), box(edge + gap, 0, near(r, 3.5, 4.5), 9)
    bridge = part("bridge", "si", box(edge - reach, y, 2 * reach + gap, depth))
    layers = [layer("core", between(r, 0.4, 0.8), "laminate", outline),
              layer("build_up", between(r, 0.06, 0.1), "film", outline, blocks=[bridge]),
              islands("joints", 0.04, part("host_bumps", "bumps", host), part("guest_bumps", "bumps", guest)),
              islands("dies", between(r, 0.3, 0.6), part("host", "si", host, power=between(r, 15, 35)),
                      part("guest", "si", guest, power=between(r, 0.4, 1)))]
    along = between(r, 2, 6)
    materials = {"laminate": [along, along, 0.6], "film": between(r, 0.5, 2), "bumps": [0.8, 0.8, between(r, 3, 8)], "si": 130}
    study = heat(materials, layers, [cooled("top", between(r, 1.5e4, 4e4), x=host["x"]), cooled("bottom", between(r, 30, 200))])
    outputs = {"t_host": over("mean", "host"), "t_guest": over("max", "guest"), "drop": over("range", "bridge"),
               "t_core": over("mean", "core"), "t_link": probe(edge + gap / 2, y + depth / 2, layers[0]["thickness"])}
    return study | {"outputs": outputs}, Mesh(h=4, hz=1, grade=2, gradez=1)


def gate_fingers(r: random.Random) -> Case:
    """A quarter of a radio amplifier: heat enters through narrow strips on a film of GaN, with a resistive seed layer below it."""
    width, pitch, length = between(r, 0.004, 0.01), near(r, 0.04, 0.07), near(r, 0.07, 0.15)
    die, thickness = box(0, 0, 0.3, 0.25), r.choice([0.075, 0.1])
    fingers = [box(pitch * (i + 0.5) - width / 2, 0, width, length) for i in range(2)]
    flux = round(near(r, 3, 6) / width * 1e6)
    layers = [layer("wafer", thickness, "wafer", die), layer("seed", 0.0005, "seed", die), layer("film", 0.002, "gan", die)]
    boundaries = [cooled("bottom", between(r, 3e5, 1.5e6), 340), *({"face": "top", **finger, "flux": flux} for finger in fingers)]
    study = heat({"wafer": between(r, 150, 450), "seed": between(r, 12, 40), "gan": 150}, layers, boundaries)
    top = thickness + 0.0025
    outputs = {"t_channel": over("max", "film"), "t_outer": probe(*middle(fingers[1]), top), "t_film": over("mean", "film"),
               "t_between": probe(pitch, 0, top), "spread": over("range", "wafer")}
    return study | {"outputs": outputs}, Mesh(h=0.2, hz=0.05, grade=3, gradez=2, ratio=0.22)


def corner_bonds(r: random.Random) -> Case:
    """A moulded package that four dabs of glue hold to a board, with air under the rest of it."""
    width, depth, dab = near(r, 8, 10), near(r, 6, 8), near(r, 1.2, 2)
    package = box(0, 0, width, depth)
    dabs = [{**box(x, y, dab, dab), "material": "glue"} for x in (0, width - dab) for y in (0, depth - dab)]
    layers = [layer("board", between(r, 0.6, 1), "laminate", box(0, 0, width + near(r, 2, 4), depth)),
              islands("bonds", between(r, 0.2, 0.3), *dabs),
              layer("package", between(r, 0.5, 0.9), "moulded", package)]
    materials = {"laminate": solid(22, 0.2, between(r, 15, 18)), "glue": solid(between(r, 2, 8), 0.33, between(r, 30, 55)),
                 "moulded": solid(between(r, 25, 45), 0.27, between(r, 6, 9))}
    outputs = {"warpage_board": over("range", "board", "uz"), "warpage_package": over("range", "package", "uz"),
               "lift": over("mean", "package", "uz"), "under_centre": probe(*middle(package), layers[0]["thickness"], "uz"),
               "shift": over("max", "bonds", "uy")}
    study = {"physics": "warpage", "temperature_change": -near(r, 100, 160), "materials": materials, "layers": layers, "outputs": outputs}
    return study, Mesh(h=7, hz=2, grade=2, gradez=1)


def sealed_cavity(r: random.Random) -> Case:
    """A sensor's package: a ceramic floor, four walls and a window of glass, around an empty cavity."""
    width, depth, wall = near(r, 8, 11), near(r, 6, 8), near(r, 0.7, 1.2)
    outline = box(0, 0, width, depth)
    walls = [box(0, 0, width, wall), box(0, depth - wall, width, wall), box(0, 0, wall, depth), box(width - wall, 0, wall, depth)]
    layers = [layer("floor", between(r, 0.35, 0.6), "alumina", outline),
              islands("walls", between(r, 0.5, 1), *({**each, "material": "resin"} for each in walls)),
              layer("window", between(r, 0.25, 0.5), "glass", outline)]
    materials = {"alumina": solid(310, 0.23, 7.1), "resin": solid(between(r, 10, 20), 0.3, between(r, 12, 20)),
                 "glass": solid(68, 0.21, between(r, 3.2, 5))}
    outputs = {"warpage_floor": over("range", "floor", "uz"), "warpage_window": over("range", "window", "uz"),
               "seat": probe(*middle(outline), layers[0]["thickness"], "uz"), "sag": over("mean", "window", "uz"),
               "draw": over("min", "walls", "ux")}
    study = {"physics": "warpage", "temperature_change": -near(r, 90, 140), "materials": materials, "layers": layers, "outputs": outputs}
    return study, Mesh(h=2.5, hz=2, grade=2, gradez=1)


def laser_bar(r: random.Random) -> Case:
    """A laser bar on a submount, flush with the front of a cooled copper block. Its own heat and the solder's setting give it a smile."""
    length, cavity, margin = near(r, 4, 6), near(r, 1, 2), near(r, 0.8, 1.5)
    bar = box(margin, 0, length, cavity)
    layers = [layer("block", between(r, 1, 2), "cu", box(0, 0, length + 2 * margin, 5)),
              layer("submount", between(r, 0.25, 0.4), "submount", box(margin, 0, length, cavity + near(r, 0.8, 1.5))),
              layer("bar", 0.12, "gaas", bar, power=between(r, 20, 45))]
    materials = {"cu": solid(120, 0.34, 17, conductivity=390), "gaas": solid(86, 0.31, 5.8, conductivity=46),
                 "submount": solid(between(r, 260, 330), 0.26, between(r, 4.5, 7), conductivity=between(r, 170, 210))}
    facet = sum(each["thickness"] for each in layers[:2])
    outputs = {"smile": over("range", "bar", "uz"), "emitter": probe(middle(bar)[0], 0, facet, "uz"), "advance": over("mean", "bar", "uy"),
               "t_bar": over("max", "bar"), "spread": over("range", "submount")}
    study = {"physics": ["heat", "warpage"], "stress_free_temperature": near(r, 390, 430), "materials": materials, "layers": layers,
             "boundaries": [cooled("bottom", between(r, 3e4, 8e4), 293)], "outputs": outputs}
    return study, Mesh(h=2.5, hz=2, grade=2, gradez=1)


def double_sided(r: random.Random) -> Case:
    """A strip with a die on each face, at opposite ends, which bend it into an S."""
    width = near(r, 4, 6)
    under, above = box(0, 0, near(r, 4, 6), width), box(near(r, 7, 8.5), 0, near(r, 3.5, 5), width)
    layers = [layer("lower_die", between(r, 0.2, 0.5), "si", under),
              layer("strip", between(r, 0.3, 0.7), "laminate", box(0, 0, 14, width)),
              layer("upper_die", between(r, 0.2, 0.5), "si", above)]
    materials = {"si": solid(150, 0.25, 2.8), "laminate": solid(between(r, 18, 30), 0.2, between(r, 12, 17))}
    outputs = {"bow": over("range", "strip", "uz"), "tilt": over("range", "upper_die", "uz"), "seat": over("mean", "lower_die", "uz"),
               "tip": probe(14, width / 2, layers[0]["thickness"], "uz"), "reach": over("max", "strip", "ux")}
    study = {"physics": "warpage", "temperature_change": -near(r, 100, 150), "materials": materials, "layers": layers, "outputs": outputs}
    return study, Mesh(h=3, hz=1, grade=2, gradez=1)


FAMILIES: list[Family] = [
    package_on_package, power_module, clip_bond, embedded_bridge, gate_fingers, corner_bonds, sealed_cavity, laser_bar]

# The stored studies were drawn with these seeds. Others would give other stacks.
DEVICES = [StackSet("Tuning", FAMILIES, each_family=2, seed="untouched", checks_order=True),
           StackSet("Tuning", [double_sided], each_family=2, seed="blind", checks_order=True)]
