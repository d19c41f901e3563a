"""Seeded families of stacks on which the estimates of outputs are tuned. held_out_stacks.py has those that test them."""
import random

from families import Case, Family, Mesh, StackSet, layer, middle, near, over, probe, solid
from stacks import Study, between, box, cooled, heat, square


def bare_chiplets(r: random.Random) -> Case:
    """Three dies in air, each on its own bumps, cooled through the carrier below."""
    corners = [(near(r, 1, 2), near(r, 1, 3)), (near(r, 9, 10), near(r, 3, 5)), (near(r, 3, 6), near(r, 11, 12))]
    sites = [box(x, y, near(r, 2, 6), near(r, 2, 5)) for x, y in corners]
    dies = [{"name": f"die{i}", **site, "material": "si", "power": between(r, 0.5, 8)} for i, site in enumerate(sites)]
    layers = [layer("carrier", between(r, 0.3, 1), "carrier", square(9, 18)),
              {"name": "bumps", "thickness": 0.06, "blocks": [{**site, "material": "bumps"} for site in sites]},
              {"name": "dies", "thickness": between(r, 0.15, 0.7), "blocks": dies}]
    study = heat({"carrier": between(r, 15, 170), "bumps": [0.7, 0.7, between(r, 2, 12)], "si": 130}, layers,
                 [cooled("bottom", between(r, 2e3, 3e4))])
    outputs = {"t_die0": over("max", "die0"), "t_die1": over("mean", "die1"), "t_die2": over("min", "die2"),
               "t_carrier": over("max", "carrier"), "t_between": probe(8.5, 9, layers[0]["thickness"])}
    return study | {"outputs": outputs}, Mesh(h=4, hz=1, grade=2, gradez=1)


def narrow_gap(r: random.Random) -> Case:
    """A hot die and a cool one with a slit of mould between them, under a poor TIM and fierce cooling."""
    edge, gap = near(r, 6, 8), between(r, 0.03, 0.2)
    depth = near(r, 4, 6)
    hot = box(0, 0, edge, depth, name="hot", material="si", power=between(r, 20, 60))
    cool = box(edge + gap, 0, near(r, 2, 4), depth - near(r, 1, 2), name="cool", material="si", power=between(r, 0.2, 2))
    footprint = box(0, 0, 13, 8)
    layers = [layer("fan_out", between(r, 0.03, 0.1), "wiring", footprint),
              layer("dies", between(r, 0.2, 0.7), "mould", footprint, blocks=[hot, cool]),
              layer("tim", between(r, 0.08, 0.3), "tim", footprint),
              layer("plate", between(r, 0.3, 1), "cu", footprint)]
    materials = {"wiring": [between(r, 10, 80), between(r, 10, 80), 1.5], "mould": 0.8, "si": 130, "tim": between(r, 0.5, 3), "cu": 390}
    study = heat(materials, layers, [cooled("top", between(r, 4e4, 2e5))])
    outputs = {"t_hot": over("max", "hot"), "t_cool": over("max", "cool"), "t_cool_mean": over("mean", "cool"),
               "spread": over("range", "hot"), "t_plate": over("max", "plate")}
    return study | {"outputs": outputs}, Mesh(h=4, hz=1, grade=2, gradez=2)


def die_stack(r: random.Random) -> Case:
    """Memory dies on bond layers, off-centre on a larger logic die, in mould."""
    logic = box(0, 0, near(r, 9, 11), near(r, 7, 9))
    memory = box(near(r, 0.5, 1.5), near(r, 0.5, 1.5), near(r, 4, 5), near(r, 4, 5))
    interface = box(near(r, 3, 4), near(r, 2, 3), near(r, 3, 4), near(r, 0.6, 1.5), name="interface", power=between(r, 1, 4))
    layers = [layer("logic", between(r, 0.05, 0.1), "si", logic, power=between(r, 2, 8), blocks=[interface])]
    tiers = r.choice([2, 3, 4])
    for tier in range(tiers):
        die = {"name": f"memory{tier}", **memory, "material": "si", "power": between(r, 0.2, 1)}
        layers += [layer(f"bond{tier}", 0.015, "mould", logic, blocks=[{**memory, "material": "bond"}]),
                   layer(f"tier{tier}", 0.05, "mould", logic, blocks=[die])]
    layers += [layer("cap", between(r, 0.3, 0.8), "cap", logic)]
    materials = {"si": 120, "mould": between(r, 0.5, 2), "bond": [0.4, 0.4, between(r, 1, 6)], "cap": between(r, 20, 200)}
    study = heat(materials, layers, [cooled("top", between(r, 5e3, 4e4), 310), cooled("bottom", between(r, 50, 1000), 320)])
    outputs = {"t_logic": over("max", "logic"), "t_interface": over("mean", "interface"), "t_lowest": over("max", "memory0"),
               "t_highest": over("mean", f"memory{tiers - 1}"), "t_sensor": probe(*middle(memory), 0)}
    return study | {"outputs": outputs}, Mesh(h=3, hz=0.25, grade=2, gradez=0, grade_loads=1)


def hot_spot(r: random.Random) -> Case:
    """A block of a tenth of a millimetre or so, in the thin active layer of a die that is warm all over."""
    side = between(r, 0.05, 0.25)
    spot = box(near(r, 0.7, 5), near(r, 0.7, 5), side, round(side * near(r, 1, 3), 3), name="spot", power=round(side * near(r, 2, 8), 3))
    die = square(4, 8)
    layers = [layer("active", between(r, 0.01, 0.03), "si", die, power=between(r, 10, 40), blocks=[spot]),
              layer("bulk", between(r, 0.1, 0.7), "si", die)]
    study = heat({"si": 120}, layers, [cooled("top", between(r, 8e3, 6e4))])
    outputs = {"t_max": over("max"), "t_spot": over("mean", "spot"), "t_die": over("mean", "bulk"),
               "t_sensor": probe(spot["x"][1] + 0.3, middle(spot)[1], 0), "spread": over("range", "active")}
    return study | {"outputs": outputs}, Mesh(h=2, hz=1, grade=0, gradez=2, grade_loads=2, ratio=0.22, order=4)


def via_field(r: random.Random) -> Case:
    """A power device on a board, partly over two fields of vias that lead down to a plate at a fixed temperature."""
    device = box(near(r, 4, 5), near(r, 4, 5), near(r, 3, 5), near(r, 3, 5))
    vias = [box(near(r, 2.5, 3.5), near(r, 5.5, 6), near(r, 2.5, 3), near(r, 0.5, 1), name="under", material="vias"),
            box(near(r, 10.5, 11), near(r, 2, 3), near(r, 1, 2), near(r, 7.5, 9), name="beside", material="vias")]
    board = square(7, 14)
    layers = [layer("pad", between(r, 0.1, 0.3), "pad", board),
              layer("core", between(r, 0.4, 1.5), "laminate", board, blocks=vias),
              layer("plane", between(r, 0.035, 0.1), "cu", board),
              layer("device", 0.3, "sic", device, power=between(r, 1, 4))]
    materials = {"pad": between(r, 2, 8), "laminate": [0.8, 0.8, 0.3], "vias": [2, 2, between(r, 30, 120)], "cu": 390, "sic": 300}
    study = heat(materials, layers, [{"face": "bottom", "temperature": 320}])
    outputs = {"t_device": over("max", "device"), "t_vias": over("mean", "under"), "t_far_vias": over("max", "beside"),
               "t_plane": over("min", "plane"), "t_corner": probe(13, 13, layers[0]["thickness"] + layers[1]["thickness"])}
    return study | {"outputs": outputs}, Mesh(h=4, hz=2, grade=1, gradez=1, ratio=0.07)


def graphite_strap(r: random.Random) -> Case:
    """A sheet that conducts hundreds of times better along itself than across, from two dies to a clamp at a fixed temperature."""
    length = near(r, 20, 30)
    sites = [box(near(r, 1, 3), near(r, 1, 2), near(r, 2, 4), near(r, 2, 4)), box(near(r, 9, 11), near(r, 6.5, 7), near(r, 1, 3), 2)]
    dies = [{"name": f"die{i}", **site, "material": "si", "power": between(r, 0.5, 3)} for i, site in enumerate(sites)]
    layers = [{"name": "clamp", "thickness": 0.5, "blocks": [box(length - 4, 0, 4, 10, material="aluminium")]},
              layer("sheet", between(r, 0.1, 0.5), "graphite", box(0, 0, length, 10)),
              {"name": "dies", "thickness": 0.3, "blocks": dies}]
    materials = {"aluminium": 200, "graphite": [between(r, 800, 1600), between(r, 200, 1600), between(r, 3, 10)], "si": 130}
    boundaries = [{"face": "bottom", "temperature": 295}, cooled("top", between(r, 10, 300), 310, layer="sheet")]
    outputs = {"t_die0": over("max", "die0"), "t_die1": over("mean", "die1"), "t_sheet": over("mean", "sheet"),
               "t_clamp": over("max", "clamp"), "t_midway": probe(15, 5, 0.5)}
    return heat(materials, layers, boundaries) | {"outputs": outputs}, Mesh(h=4, hz=1, grade=2, gradez=3)


def bends(*regions: str) -> Study:
    """The outputs that every warped family has: the range of uz in each region, and how far the first one reaches along x."""
    return {f"warpage_{region}": over("range", region, "uz") for region in regions} | {"reach": over("max", regions[0], "ux")}


def fan_out(r: random.Random) -> Case:
    """Two unequal dies in a strip of mould, on a thin wiring layer, with more mould over them."""
    strip = box(0, 0, 14, 9)
    y, depth = near(r, 1, 2), near(r, 4, 6)
    dies = [box(near(r, 1, 2), y, near(r, 4, 5), depth, name="die0", material="si"),
            box(near(r, 8, 9), y, near(r, 2, 4), depth, name="die1", material="si")]
    layers = [layer("wiring", between(r, 0.03, 0.06), "polymer", strip),
              layer("dies", between(r, 0.2, 0.4), "mould", strip, blocks=dies),
              layer("cover", between(r, 0.15, 0.3), "mould", strip)]
    materials = {"polymer": solid(between(r, 3, 8), 0.34, 35), "mould": solid(between(r, 12, 25), 0.3, between(r, 9, 15)),
                 "si": solid(131, 0.28, 2.8)}
    outputs = bends("wiring", "die0") | {"lift": over("mean", "die1", "uz"), "corner": probe(0, 9, 0, "uz")}
    study = {"physics": "warpage", "temperature_change": -140, "materials": materials, "layers": layers, "outputs": outputs}
    return study, Mesh(h=3, hz=0.2, grade=2, gradez=0)


def stiffener(r: random.Random) -> Case:
    """A bare die and a metal ring, both glued to a substrate."""
    side, width = near(r, 16, 20), near(r, 1.5, 3)
    ring = [box(0, 0, side, width), box(0, side - width, side, width), box(0, 0, width, side), box(side - width, 0, width, side)]
    die = box(near(r, 4.5, 6), near(r, 4.5, 6), near(r, 5, 6.5), near(r, 5, 6.5))

    def filled(in_ring: str, in_die: str) -> list[Study]:
        return [{**bar, "material": in_ring} for bar in ring] + [{"name": in_die, **die, "material": in_die}]

    layers = [layer("substrate", between(r, 0.4, 1), "laminate", box(0, 0, side, side)),
              {"name": "joints", "thickness": 0.1, "blocks": filled("glue", "underfill")},
              {"name": "parts", "thickness": between(r, 0.4, 0.8), "blocks": filled("metal", "si")}]
    materials = {"laminate": solid(26, 0.22, between(r, 12, 16)), "glue": solid(between(r, 0.5, 4), 0.35, 45),
                 "underfill": solid(8, 0.32, 28), "metal": r.choice([solid(120, 0.34, 17), solid(195, 0.29, 10.5)]),
                 "si": solid(150, 0.25, 2.8)}
    outputs = bends("substrate", "si") | {"lowest": over("min", "substrate", "uz"), "centre": probe(side / 2, side / 2, 0, "uz")}
    study = {"physics": "warpage", "temperature_change": -130, "materials": materials, "layers": layers, "outputs": outputs}
    return study, Mesh(h=7, hz=0.4, grade=2, gradez=0)


def uneven_reflow(r: random.Random) -> Case:
    """A thin bare die near a substrate's corner, heated more at one end, and more on top than below."""
    die = box(near(r, 0.5, 2), near(r, 0.5, 2), near(r, 5, 8), near(r, 3, 6))
    layers = [layer("substrate", between(r, 0.2, 0.6), "laminate", box(0, 0, 16, 10)),
              layer("attach", between(r, 0.02, 0.05), "attach", die),
              layer("die", between(r, 0.08, 0.3), "si", die)]
    materials = {"laminate": solid(between(r, 15, 30), 0.2, 14), "attach": solid(between(r, 0.2, 3), 0.38, 60),
                 "si": solid(150, 0.25, 2.8)}
    heating = f"{near(r, 30, 70)} + {near(r, 1, 4)}*x - {near(r, 0.1, 0.4)}*(y - 5)^2 + {near(r, 5, 25)}*z"
    outputs = bends("substrate", "die") | {"shift": over("mean", "die", "uy"), "corner": probe(16, 10, 0, "uz")}
    study = {"physics": "warpage", "temperature_change": heating, "materials": materials, "layers": layers, "outputs": outputs}
    return study, Mesh(h=6, hz=1, grade=2, gradez=1)


def powered_lid(r: random.Random) -> Case:
    """A die under an overhanging lid on a soft TIM, warped by its own heat."""
    die = box(near(r, 3.5, 5), near(r, 3.5, 5), near(r, 5, 7), near(r, 5, 7))
    outline = square(8, 16)
    layers = [layer("substrate", between(r, 0.5, 1), "laminate", outline),
              layer("bumps", 0.08, "bumps", die),
              layer("die", between(r, 0.3, 0.7), "si", die, power=between(r, 15, 40)),
              layer("tim", between(r, 0.05, 0.12), "gel", die),
              layer("lid", between(r, 0.5, 1.2), "cu", outline)]
    materials = {"laminate": solid(25, 0.22, 15, conductivity=[15, 15, 0.7]), "bumps": solid(9, 0.32, 27, conductivity=[0.7, 0.7, 4]),
                 "si": solid(150, 0.25, 2.8, conductivity=125), "cu": solid(120, 0.34, 17, conductivity=390),
                 "gel": solid(between(r, 0.005, 0.2), 0.42, 120, conductivity=between(r, 2, 6))}
    outputs = bends("substrate", "lid") | {"t_die": over("max", "die"), "t_substrate": over("mean", "substrate")}
    study = {"physics": ["heat", "warpage"], "stress_free_temperature": near(r, 400, 440), "materials": materials, "layers": layers,
             "boundaries": [cooled("top", between(r, 4e3, 2e4)), cooled("bottom", between(r, 20, 300))], "outputs": outputs}
    return study, Mesh(h=3, hz=0.6, grade=2, gradez=0)


FAMILIES: list[Family] = [
    bare_chiplets, narrow_gap, die_stack, hot_spot, via_field, graphite_strap, fan_out, stiffener, uneven_reflow, powered_lid]

# The stored studies were drawn with this seed. Another would give other stacks.
TUNING = StackSet("Tuning", FAMILIES, each_family=3, seed="held out")
