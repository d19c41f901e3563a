#!/usr/bin/python3
"""Designs a second, as a multiple of finite elements of about the same accuracy. Prints a Markdown table.

against_fem.py PATH/TO/vmlfn PATH/TO/fem_reference.py PATH/TO/HOTSPOT/DATA
Our time is the whole process. The peer's is the best of three of its own clock, which leaves out its start-up.
"""
import pathlib
import re
import sys
import tempfile

from measure import measure

EXAMPLES = pathlib.Path(__file__).parent.parent / "examples"


def main(vmlfn: str, fem: str, hotspot: str) -> None:
    print("| Study | Designs | Ours, a design | Peer, a design | Ratio | One `solve`: ours, peer | Peak memory: sweep, `solve` |\n|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder, data = pathlib.Path(name), pathlib.Path(hotspot)
        flags = {"-c": "example.config", "-f": "ev6.flp", "-p": "gcc.ptrace", "-materials_file": "example.materials"}
        measure(vmlfn, "import", "hotspot", *(word for flag, file in flags.items() for word in (flag, data / "example1" / file)), "-o", folder / "example1.yaml")
        cases = [(EXAMPLES / "package.yaml", 256, EXAMPLES / "package.yaml", EXAMPLES / "reference/package.csv", "--h 3 --hz 2 --grade 1"),
                 (folder / "example1.yaml", 64, data / "example1.yaml", data / "example1.csv", "--h 2 --hz 3.5 --outer 4 --grade 1"),
                 (EXAMPLES / "package-warpage.yaml", 32, EXAMPLES / "package-warpage.yaml", EXAMPLES / "reference/package-warpage.csv", "--h 4 --hz 2 --outer 1")]
        for study, designs, peer_study, points, mesh in cases:
            peers = [measure(sys.executable, fem, peer_study, points, *mesh.split()) for _ in range(3)]
            peer = min(float(re.findall(r"(\S+) s wall", run.output)[0]) for run in peers)
            sweep = measure(vmlfn, "run", study, "-o", folder / study.stem, "--set", f"sweep.points={designs}", "--no-report")
            one = min(measure(vmlfn, "solve", study) for _ in range(3))
            ours = sweep.seconds / designs
            print(f"| {study.stem} | {designs} | {ours:.3f} s | {peer:.2f} s | {peer / ours:.1f}× | {one.seconds:.1f} s, {min(peers).seconds:.1f} s "
                  f"| {sweep.megabytes:.0f} MB, {one.megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
