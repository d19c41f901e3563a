#!/usr/bin/python3
"""Holds vmlfn's estimate for fields against finite elements, and prints a Markdown table. Fails if an error is over twice its estimate.

calibrate.py PATH/TO/vmlfn FOLDER [SEED] [NAME=VALUE]...
Studies and references are kept in FOLDER, and only missing references are computed. NAME=VALUE goes to vmlfn as --set.
"""
import io
import pathlib
import re
import statistics
import sys

import numpy as np
import yaml

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1]))
import peer  # noqa: E402
import stacks  # noqa: E402
from measure import measure, set_flags  # noqa: E402


def table(text: str) -> np.ndarray:
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)


def without_rigid_motion(points: np.ndarray, values: np.ndarray) -> np.ndarray:
    turns = [np.cross(axis, points - points.mean(0)).ravel() for axis in np.eye(3)]
    modes = np.column_stack([np.tile(np.eye(3), (len(points), 1)), *turns])
    return values - (modes @ np.linalg.lstsq(modes, values.ravel(), rcond=None)[0]).reshape(-1, 3)


def true_error(study: stacks.Study, ours: np.ndarray, reference: np.ndarray) -> float:
    """On the scale of the tolerance: of the peak rise for heat, and of each component's range otherwise."""
    values, exact = ours[:, 3:], reference[:, 3:]
    if study["physics"] == "warpage":
        values, exact = (without_rigid_motion(ours[:, :3], field) for field in (values, exact))
    scale = np.ptp(exact, axis=0)
    if study["physics"] == "heat":
        scale = exact.max() - min(boundary.get("ambient", boundary.get("temperature")) for boundary in study["boundaries"])
    return float((abs(values - exact) / scale).max())


def main(vmlfn: str, folder: str, seed: str = "1", *settings: str) -> None:
    pathlib.Path(folder).mkdir(exist_ok=True)
    print("| Stack | Features | Estimate | True error | Estimate / true |\n|---|--:|--:|--:|--:|")
    ratios = []
    for name, study, mesh, points in stacks.cases(int(seed)):
        path, reference = pathlib.Path(folder, name + ".yaml"), pathlib.Path(folder, name + ".csv")
        path.write_text(yaml.safe_dump(study, sort_keys=False, default_flow_style=None, width=140))
        if not reference.exists():
            asked = pathlib.Path(folder, "points.csv")
            np.savetxt(asked, points, "%.7g", ",", header="x,y,z", comments="")
            # A family may name its own --outer, and the later flag wins.
            reference.write_text(peer.solve(path, "--at", asked, "--outer", 3, *mesh.split()).output)
        solve = measure(vmlfn, "solve", path, "--at", reference, *set_flags(*settings))
        features, percent = re.findall(r"with ([\d,]+) features.*error estimate is (\S+) %", solve.messages)[0]
        error = 100 * true_error(study, table(solve.output), table(reference.read_text()))
        ratios.append(float(percent) / error)
        print(f"| {name} | {features} | {float(percent):.2f} % | {error:.2f} % | {ratios[-1]:.1f} |", flush=True)
    print(f"\nEstimate / true: least {min(ratios):.2f}, median {statistics.median(ratios):.1f}, greatest {max(ratios):.1f}")
    sys.exit(min(ratios) < 0.5)


if __name__ == "__main__":
    main(*sys.argv[1:])
