"""Run the real `worksim` command, timing its stages and weighing its memory."""

import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

import warehouse

MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Finished:
    """`peak_bytes` is the resident memory of the largest process."""

    line: str
    seconds: float
    peak_bytes: int
    messages: tuple[tuple[float, str], ...]

    def reached(self, stage: str) -> float:
        """Seconds from the start to the first message that begins with this word."""
        return next(when for when, message in self.messages if message.startswith(stage))


def worksim(file: Path, *arguments: object) -> Finished:
    """Run `worksim ARGUMENTS --warehouse FILE`. Its messages go on to standard error."""
    words = [str(argument) for argument in arguments]
    line, messages = shlex.join(["worksim", *words]), []
    print(line, file=sys.stderr)
    command = [sys.executable, "-P", "-m", "pipelines", *words, "--warehouse", str(file)]
    start = perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8"
    ) as process:
        for message in process.stderr or ():
            messages.append((perf_counter() - start, message))
            print(f"  {message}", end="", file=sys.stderr)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = perf_counter() - start
    if code := os.waitstatus_to_exitcode(status):
        raise SystemExit(f"`{line}` failed with status {code}.")
    return Finished(line, seconds, usage.ru_maxrss * MAXRSS_BYTES, tuple(messages))


def engine_seconds(file: Path) -> float:
    """Of the only run in this warehouse."""
    return float(warehouse.query(file, "SELECT engine_seconds FROM runs").item())
