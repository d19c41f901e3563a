#!/usr/bin/python3
"""How one thermal solve grows with powered blocks, with chiplets and with the tiles of a power map. Prints a Markdown table.

scaling.py PATH/TO/vmlfn
The chiplets here line up. real_packages.py has scattered ones.
"""
import json
import math
import pathlib
import random
import re
import sys
import tempfile
from typing import Any

from measure import measure, printed_values

Part = dict[str, Any]


def study(side: float, device: Part) -> Part:
    die, lid = {"x": [0, side], "y": [0, side]}, {"x": [-5, side + 5], "y": [-5, side + 5]}
    return {"physics": "heat", "length_unit": "mm",
            "materials": {name: {"conductivity": k} for name, k in {"si": 130, "mould": 0.9, "tim": 4, "cu": 390}.items()},
            "layers": [{"thickness": 0.1, **die, "material": "si"}, {"thickness": 0.5, **die, **device},
                       {"thickness": 0.05, **die, "material": "tim"}, {"thickness": 2, **lid, "material": "cu"}],
            "boundaries": [{"face": "top", "convection": 8000, "ambient": 300}]}


def tiles(count: int, pitch: float, size: float, watts: float, **more: Any) -> list[Part]:
    r, across = random.Random(count), math.ceil(math.sqrt(count))
    corners = [((i % across + 0.5) * pitch - size / 2, (i // across + 0.5) * pitch - size / 2) for i in range(count)]
    return [{"x": [x, x + size], "y": [y, y + size], "power": watts * r.expovariate(1), **more} for x, y in corners]


def blocks(count: int) -> Part:
    pitch = 20 / math.ceil(math.sqrt(count))
    return study(20, {"material": "si", "blocks": tiles(count, pitch, pitch, 100 / count)})


def chiplets(count: int) -> Part:
    return study(8 * math.ceil(math.sqrt(count)), {"material": "mould", "blocks": tiles(count, 8, 6, 10, material="si")})


def power_map(across: int, folder: pathlib.Path) -> Part:
    r = random.Random(across)
    rows = ([100 / across**2 * r.expovariate(1) * (6 if (i * 8 // across, j * 8 // across) == (2, 5) else 1) for i in range(across)] for j in range(across))
    (folder / "map.csv").write_text("".join(",".join(f"{watts:.4g}" for watts in row) + "\n" for row in rows))
    return study(20, {"material": "si", "power_map": "map.csv"})


def main(vmlfn: str) -> None:
    print("| Stack | Features | Estimate | Processor time | Peak memory |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        cases = [(f"{n:,} powered blocks", lambda n=n: blocks(n)) for n in (100, 1000, 10000)]
        cases += [(f"{n} chiplets in mould", lambda n=n: chiplets(n)) for n in (4, 40)]
        cases += [(f"{n} × {n} power map", lambda n=n: power_map(n, folder)) for n in (64, 512)]
        for label, build in cases:
            (folder / "study.json").write_text(json.dumps(build(), indent=1))
            run = measure(vmlfn, "solve", folder / "study.json", "--threads", 1)
            features = re.findall(r"with ([\d,]+) features", run.messages)[0]
            percent = 100 * float(printed_values(run)["error_estimate"])
            print(f"| {label} | {features} | {percent:.2f} % | {run.processor_seconds:.1f} s | {run.megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
