#!/usr/bin/python3
"""The surrogate sweep of the package against the direct one, each a whole process. Prints a Markdown table.

surrogate.py PATH/TO/vmlfn [MILLIONS]...
"""
import pathlib
import random
import shutil
import sys
import tempfile

from measure import measure

STUDY = pathlib.Path(__file__).parent.parent / "examples/package.yaml"
DIRECT_DESIGNS = 400
FIELD_POINTS = 1_000_000


def main(vmlfn: str, *millions: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        out, points = pathlib.Path(name, "out"), pathlib.Path(name, "points.csv")
        direct = measure(vmlfn, "run", STUDY, "-o", out, "--set", f"sweep.points={DIRECT_DESIGNS}")
        print("| Method | Designs | Time | In direct designs | A design | Peak memory |\n|---|--:|--:|--:|--:|--:|")
        print(f"| direct | {DIRECT_DESIGNS} | {direct.seconds:.1f} s | {DIRECT_DESIGNS} | {direct.seconds / DIRECT_DESIGNS * 1e3:.0f} ms | {direct.megabytes:.0f} MB |")
        for designs in (int(float(count) * 1e6) for count in millions or ("1", "10")):
            shutil.rmtree(out)
            run = measure(vmlfn, "run", STUDY, "-o", out, "--set", f"sweep.points={designs}", "--set", "sweep.method=surrogate", "--set", "objectives={t_cpu: min, h: min}")
            print(f"| surrogate | {designs:,} | {run.seconds:.1f} s | {run.seconds / direct.seconds * DIRECT_DESIGNS:.0f} | {run.seconds / designs * 1e6:.1f} µs | {run.megabytes:.0f} MB |")

        def predict(count: int) -> float:
            r = random.Random(1)
            points.write_text("x,y,z\n" + "".join(f"{r.uniform(5, 35):.4f},{r.uniform(7, 33):.4f},{r.uniform(0, 3):.4f}\n" for _ in range(count)))
            return measure(vmlfn, "predict", out, "--at", points).seconds

        one = predict(1)
        print(f"\npredict --at: {one:.1f} s for one point, and {(predict(FIELD_POINTS) - one) / FIELD_POINTS * 1e6:.2f} µs for each further one, with reading and writing CSV.")


if __name__ == "__main__":
    main(*sys.argv[1:])
