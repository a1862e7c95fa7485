"""What a user waits for: whole commands, from the first with nothing compiled."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from benchmarks.command import worksim
from benchmarks.markdown import table
from benchmarks.sizes import Sizes


def commands(sizes: Sizes) -> str:
    timed = (
        (("run",), "The first: it compiles the engine"),
        *((("run", "--seed", seed), "A new population, and its run") for seed in (1, 2)),
        (("compare", "el-khomri"), "With both intervals"),
        (("history", "--until", 2024), ""),
    )
    rows = []
    with TemporaryDirectory() as folder, patch.dict(os.environ, WORKSIM_CACHE=f"{folder}/cache"):
        for arguments, remark in timed:
            done = worksim(Path(folder, "results.duckdb"), *arguments, *sizes.command_options)
            rows.append([f"`{done.line}`", f"{done.seconds:.1f}", remark])
    return f"In turn, into one warehouse.\n\n{table(['Command', 'Seconds', ''], rows)}"
