"""The weekly engine: against the floor and Mesa, phase by phase, and at a large scale."""

from dataclasses import dataclass
from importlib.util import find_spec
from statistics import median
from time import perf_counter

from benchmarks.floor import floor_seconds
from benchmarks.markdown import NOT_INSTALLED, at_most, table
from benchmarks.sizes import DEFAULT_SCALE, Sizes
from population import Population, build_population
from simulation.labour import Market, load_parameters
from simulation.run import RunSettings
from simulation.runner import count_workers
from sources import load_sources
from sources.categories import FIRST_WORKING_AGE, LAST_WORKING_AGE

MOST_FLOORS = 25
MOST_SLOWDOWN = 2.5
MESA_WEEKS = 13
NANOSECONDS = 1e9


@dataclass(frozen=True, order=True)
class Timing:
    """One run, with its tables. `whole_seconds` adds placing the agents and the labels."""

    nanoseconds: float  # in the weekly loop, for each week of each person aged 15 to 64
    engine_seconds: float
    whole_seconds: float
    phases: tuple[tuple[str, float], ...]


def speed(sizes: Sizes) -> str:
    population = build_population(load_sources(), DEFAULT_SCALE, 0)
    persons, weeks = _of_working_age(population), sizes.warmup + sizes.weeks
    floors, runs = [], []
    for _ in range(sizes.repeats):  # in turn, so that both meet the same state of the machine
        floors.append(floor_seconds(persons, weeks) * NANOSECONDS / (persons * weeks))
        runs.append(_time_run(population, sizes))
    floor, best = min(floors), min(runs)

    def figures(times: list[float]) -> list[str]:
        return [f"{figure:,.1f}" for figure in (min(times), median(times), min(times) / floor)]

    mesa = _time_mesa(persons, sizes.repeats)
    verdict = at_most(best.nanoseconds / floor, MOST_FLOORS)
    rows = [
        ["The floor, compiled", *figures(floors), ""],
        ["The floor in Mesa", *(figures(mesa) if mesa else [NOT_INSTALLED, "", ""]), ""],
        ["The whole model", *figures([run.nanoseconds for run in runs]), verdict],
    ]
    return "\n\n".join(
        [
            f"1/{DEFAULT_SCALE}, one core, {persons:,} people aged 15-64, {sizes.warmup} weeks of "
            f"warm-up and {sizes.weeks} recorded, {sizes.repeats} repeats. The floor is one draw, "
            "the condition, three human capitals and the output of each person, with no decision.",
            table(["", "Best ns per person-week", "Median", "Floors", "Goal"], rows),
            f"The best run spends {best.engine_seconds:.3f} s in the weekly loop, and "
            f"{best.whole_seconds:.3f} s from the population to its tables.",
            _phase_table(best),
        ]
    )


def large_scale(sizes: Sizes) -> str:
    sources, cores = load_sources(), count_workers(None)
    small, large = (build_population(sources, at, 0) for at in (DEFAULT_SCALE, sizes.large_scale))
    usual = min(_time_run(small, sizes) for _ in range(sizes.repeats))

    def row(population: Population, threads: int, timing: Timing, judged: bool) -> list[object]:
        ratio = timing.nanoseconds / usual.nanoseconds
        return [
            *(f"1/{population.scale:g}", f"{_of_working_age(population):,}", threads),
            *(f"{timing.engine_seconds:.2f}", f"{timing.nanoseconds:.1f}", f"{ratio:.2f}"),
            at_most(ratio, MOST_SLOWDOWN) if judged else "",
        ]

    rows = [row(small, 1, usual, judged=False)]
    for threads in sorted({1, cores}):
        rows.append(row(large, threads, _time_run(large, sizes, threads), judged=threads == 1))
    columns = ["Scale", "Aged 15-64", "Threads", "Seconds", "ns per person-week", "Ratio", "Goal"]
    return (
        f"The weekly loop over {sizes.warmup} + {sizes.weeks} weeks: the best of {sizes.repeats} "
        f"runs at the default scale, and single runs at the larger.\n\n{table(columns, rows)}"
    )


def _of_working_age(population: Population) -> int:
    return int(population.individuals["age"].is_between(FIRST_WORKING_AGE, LAST_WORKING_AGE).sum())


def _time_run(population: Population, sizes: Sizes, threads: int = 1) -> Timing:
    values, start = load_parameters(), perf_counter()
    market = Market(population, values, threads=threads)
    market.warm_up(sizes.warmup)
    market.measure(sizes.weeks, followed=RunSettings.followed)
    whole = perf_counter() - start
    person_weeks = _of_working_age(population) * (sizes.warmup + sizes.weeks)
    seconds, phases = market.engine_seconds, tuple(market.phase_seconds.items())
    return Timing(seconds * NANOSECONDS / person_weeks, seconds, whole, phases)


def _time_mesa(persons: int, repeats: int) -> list[float]:
    if find_spec("mesa") is None:
        return []
    from benchmarks.mesa_floor import mesa_seconds

    seconds = (mesa_seconds(persons, MESA_WEEKS) for _ in range(repeats))
    return [each * NANOSECONDS / (persons * MESA_WEEKS) for each in seconds]


def _phase_table(run: Timing) -> str:
    shares = {f"`{name}`": seconds / run.engine_seconds for name, seconds in run.phases}
    shares["Python between phases, and recording"] = 1 - sum(shares.values())
    rows = [
        [name, f"{share:.1%}", f"{share * run.nanoseconds:.1f}"]
        for name, share in sorted(shares.items(), key=lambda entry: -entry[1])
    ]
    return table(["Phase", "Share", "ns per person-week"], rows)
