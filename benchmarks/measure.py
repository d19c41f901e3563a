"""Runs a whole process and measures it."""
import os
import subprocess
import tempfile
import time
from typing import Any, NamedTuple


class Failed(SystemExit):
    """A command ended with an error. Unless it is caught, the script ends with its message."""


class Measured(NamedTuple):
    seconds: float
    """By the wall clock."""
    processor_seconds: float
    """User and system time, of all threads."""
    megabytes: float
    """The peak of resident memory."""
    output: str
    messages: str


def measure(*command: Any) -> Measured:
    words = [str(word) for word in command]

    # Files, because a full pipe would stall the command while we wait for it.
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        with subprocess.Popen(words, stdout=output, stderr=messages) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        output.seek(0)
        messages.seek(0)
        run = Measured(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read(), messages.read())
    if process.returncode != 0:
        raise Failed(f"{' '.join(words)} ended with code {process.returncode}:\n{run.messages}")
    return run


def set_flags(*settings: str) -> list[str]:
    return [word for setting in settings for word in ("--set", setting)]


def printed_values(run: Measured) -> dict[str, str]:
    """The name=value lines of `vmlfn solve`."""
    return dict(line.split("=", 1) for line in run.output.splitlines() if "=" in line)
