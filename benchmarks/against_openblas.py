#!/usr/bin/python3
"""Runs `vmlfn bench` and the OpenBLAS baseline in turn, and prints our speed as a multiple of the baseline's.

against_openblas.py PATH/TO/vmlfn PATH/TO/openblas_baseline.py [ROUNDS]
"""
import statistics
import subprocess
import sys


def timings(command: list[str]) -> dict[str, float]:
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()
    return {name: float(seconds) for name, seconds in (line.split("=") for line in lines)}


def main(vmlfn: str, baseline: str, rounds: str = "5") -> None:
    pairs = [(timings([vmlfn, "bench"]), timings([sys.executable, baseline])) for _ in range(int(rounds))]
    for name in pairs[0][0]:
        ratios = [peer[name] / ours[name] for ours, peer in pairs]
        ours, peer = (statistics.median(pair[side][name] for pair in pairs) for side in (0, 1))
        print(f"{name}: {ours:.3f} s against {peer:.3f} s, median {statistics.median(ratios):.2f}x ({min(ratios):.2f} to {max(ratios):.2f})")


if __name__ == "__main__":
    main(*sys.argv[1:])
