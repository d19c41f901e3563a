"""Runs fem_peer.py in a process of its own, and reads what it prints."""
import csv
import pathlib
import re
import sys
from typing import Any, NamedTuple

from measure import measure

SCRIPT = pathlib.Path(__file__).with_name("fem_peer.py")


class PeerSolve(NamedTuple):
    processor_seconds: float
    """For the mesh, the assembly and the solve. The start of Python and the sampling of outputs are left out, in the peer's favour."""
    megabytes: float
    output: str

    def column(self, name: str) -> dict[str, float]:
        """The `value` or the `scale` of each output."""
        return {row["output"]: float(row[name]) for row in csv.DictReader(self.output.splitlines()) if row[name]}


def solve(study: pathlib.Path, *flags: Any) -> PeerSolve:
    run = measure(sys.executable, SCRIPT, study, *flags)
    return PeerSolve(float(re.findall(r"(\S+) processor seconds", run.messages)[0]), run.megabytes, run.output)
