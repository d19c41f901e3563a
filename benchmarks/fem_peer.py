#!/usr/bin/python3
"""Solves one design of a study with finite elements: DOLFINx hexahedra, and a Cholesky factorisation by MUMPS.

Prints CSV with each output's value and the scale of its field, or with --at, the fields at some points.
Standard error gets the processor time for the mesh, the assembly and the solve.
The first run of each kind of study also compiles its forms, so time a second one.

The defaults are the mesh that real_packages.py compares against.
Needs DOLFINx 0.5 (on Debian 12: python3-dolfinx-real and python3-yaml).
"""
import argparse
import dataclasses
import logging
import pathlib
import sys
import time

import fem  # noqa: F401 (it limits BLAS to one thread, and so comes before NumPy)
import numpy as np

from fem.bricks import Bricks, Resolution
from fem.equations import Equations
from fem.fields import Solution
from fem.study import Study, Unsupported


def setting(text: str) -> tuple[str, float]:
    name, value = text.split("=")
    return name, float(value)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", type=pathlib.Path)
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE", help="fixes a parameter")
    parser.add_argument("--at", type=pathlib.Path, metavar="POINTS.csv", help="has a header, and x, y and z as its first columns")
    parser.add_argument("--h", type=float, help="the widest element in x and y, in the study's length unit")
    parser.add_argument("--hz", type=float, help="the thickest element")
    parser.add_argument("--outer", type=float, help="how many times wider elements may be outside the powered region")
    parser.add_argument("--grade", type=int, help="how many ever thinner elements line each edge of a material or a patch, in x and y")
    parser.add_argument("--gradez", type=int, help="the same in z")
    parser.add_argument("--grade-loads", type=int, help="the same at edges where only the power changes")
    parser.add_argument("--ratio", type=float, help="each such element's width, as a share of the one before")
    parser.add_argument("--order", type=int, help="the elements' polynomial degree")
    parser.set_defaults(**dataclasses.asdict(Resolution()))
    return parser.parse_args()


def print_outputs(solution: Solution) -> None:
    readings = solution.outputs()
    print("output,value,scale")
    for name, reading in readings.items():
        print(f"{name},{reading.value:.10g},{'' if reading.scale is None else format(reading.scale, '.7g')}")


def print_fields(solution: Solution, path: pathlib.Path) -> None:
    print(",".join(["x", "y", "z", *solution.fields]))
    for point in np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2), ndmin=2):
        print(",".join(f"{number:.10g}" for number in [*point, *(field.at(point) for field in solution.fields.values())]))


def main(arguments: argparse.Namespace) -> None:
    # The form compiler would report each of its steps.
    logging.disable(logging.INFO)
    study = Study(arguments.study, dict(arguments.set))
    resolution = Resolution(**{field.name: getattr(arguments, field.name) for field in dataclasses.fields(Resolution)})

    start = time.process_time()
    bricks = Bricks(study, resolution)
    functions = Equations(study, bricks, resolution.order).solve()
    seconds = time.process_time() - start

    unknowns = max(len(function.x.array) for function in functions.values())
    print(f"{len(bricks.volumes)} cells, {unknowns} unknowns, {seconds:.3f} processor seconds", file=sys.stderr)
    solution = Solution(study, bricks, functions)
    if arguments.at is None:
        print_outputs(solution)
    else:
        print_fields(solution, arguments.at)


if __name__ == "__main__":
    try:
        main(parse_arguments())
    except (Unsupported, OSError) as error:
        sys.exit(f"fem_peer.py: {error}")
