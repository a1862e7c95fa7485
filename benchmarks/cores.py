"""Two cores against one, and what the whole command adds to the engine."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.command import Finished, engine_seconds, worksim
from benchmarks.markdown import at_least, at_most, table
from benchmarks.sizes import DEFAULT_SCALE, Sizes
from population import Population, build_population
from simulation.run import RunSettings, simulate
from simulation.runner import Runner
from sources import Sources, load_sources

LEAST_SPEED_UP = 1.7
MOST_OVERHEAD = 1.5
MOST_COMPARISON_SECONDS = 180
WORKERS = (1, 2)
REPEATS = 3


def cores(sizes: Sizes) -> str:
    return f"{_replications(sizes)}\n\n{_whole_command(sizes)}"


def comparison(sizes: Sizes) -> str:
    with TemporaryDirectory() as folder:
        options = ("--replications", sizes.pairs, "--workers", WORKERS[-1])
        done = worksim(Path(folder, "results.duckdb"), "compare", "el-khomri", *options)
    row = [
        f"`{done.line}`",
        f"{done.seconds:.1f}",
        at_most(done.seconds, MOST_COMPARISON_SECONDS, " s"),
    ]
    return table(["Command", "Seconds", "Goal"], [row])


def _replications(sizes: Sizes) -> str:
    sources = load_sources()
    population = build_population(sources, DEFAULT_SCALE, 0)
    settings = RunSettings(replications=sizes.replications, warmup=sizes.warmup, weeks=sizes.weeks)

    def seconds(workers: int, started: bool) -> float:
        with Runner(workers) as runner:
            if started:
                _start_processes(population, sources, runner)
            start = perf_counter()
            simulate(population, sources, settings, runner)
            return perf_counter() - start

    def best(workers: int, started: bool) -> float:
        return min(seconds(workers, started) for _ in range(REPEATS))

    one = best(1, started=False)
    rows = [["One core", f"{one:.1f}", "", ""]]
    for label, started in {"already started": True, "started meanwhile": False}.items():
        two = best(2, started)
        figures = (f"{two:.1f}", f"{one / two:.2f}", at_least(one / two, LEAST_SPEED_UP))
        rows.append([f"Two cores, the second process {label}", *figures])
    return (
        f"{sizes.replications} replications of {sizes.warmup} + {sizes.weeks} weeks, from the "
        f"population to the gathered tables; the best of {REPEATS}. `worksim run` starts the "
        "second process while it builds the population.\n\n"
        + table(["", "Seconds", "Speed-up", "Goal"], rows)
    )


def _start_processes(population: Population, sources: Sources, runner: Runner) -> None:
    """Keep the caller busy until another process has run the engine."""
    caller, settings = os.getpid(), RunSettings(warmup=0, weeks=1)

    def work(_: None, __: int) -> int:
        simulate(population, sources, settings, Runner(1))
        return os.getpid()

    while set(runner.map(work, None, range(2 * runner.workers))) == {caller}:
        pass


def _whole_command(sizes: Sizes) -> str:
    start_up = _fastest("--warmup", 0, "--weeks", 1)[0].seconds
    options = (
        "--replications",
        sizes.replications,
        "--warmup",
        sizes.warmup,
        "--weeks",
        sizes.weeks,
    )
    rows = []
    for workers in WORKERS:
        done, engine = _fastest(*options, "--workers", workers)
        overhead = (done.seconds - start_up) / engine
        rows.append(
            [
                *(workers, f"{done.seconds:.1f}", f"{engine:.1f}"),
                f"{overhead:.2f}, {at_most(overhead, MOST_OVERHEAD)}",
                f"{overhead * workers:.2f}, {at_most(overhead * workers, MOST_OVERHEAD)}",
            ]
        )
    columns = [
        "Workers",
        "Command, s",
        "`engine_seconds`",
        "(Command - start-up) / engine",
        "The same over one worker's share of the engine",
    ]
    return (
        f"The same through `worksim run`, into a new warehouse. Start-up, {start_up:.1f} s, is the "
        "time of a run of one week: imports, sources, population and an almost empty "
        f"warehouse.\n\n{table(columns, rows)}"
    )


def _fastest(*options: object) -> tuple[Finished, float]:
    return min((_run(*options) for _ in range(REPEATS)), key=lambda run: run[0].seconds)


def _run(*options: object) -> tuple[Finished, float]:
    with TemporaryDirectory() as folder:
        file = Path(folder, "results.duckdb")
        return worksim(file, "run", *options), engine_seconds(file)
