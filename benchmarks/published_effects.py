"""`python -m benchmarks.published_effects`: the papers' experiments under both models, as a page.

Each experiment is a real `worksim` command. Finished ones stay in the warehouse, which computes
again only what new settings, parameters or code have changed.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import polars as pl
import typer

import warehouse
from benchmarks.command import worksim
from benchmarks.markdown import table
from pipelines.options import DEFAULT_PAIRS

PUBLISHED = Path(__file__).with_suffix(".csv")
CEILINGS = {f"charge-reduction-{each}": f"Reduction up to {each} SMIC" for each in (1.2, 1.3, 2.2)}
AGREES = "agrees"
SETS = ("worksim-2020", "france-2014")


@dataclass(frozen=True)
class Experiment:
    """`variants` gives each scenario, or each level of a sweep in rising order, its label.

    `when` is a measured year, or a period of the scenario. The paper of 2020 reads its figures
    after two years and table 3 after four; it gives no date for tables 1 and 2.
    """

    command: str
    variants: Mapping[str, str]
    options: str = "--weeks 104"
    when: int | str = 2

    def arguments(self) -> list[str]:
        return [*self.command.split(), *self.variants, *self.options.split()]


EXPERIMENTS = {
    "charges": Experiment(
        "compare",
        {"reference": "Reduction up to 1.6 SMIC", **CEILINGS},
        "--against no-charge-reduction --weeks 104",
    ),
    "renewals": Experiment("compare", {"ftc-renewable-twice": "FTC renewable twice"}),
    "el-khomri": Experiment("compare", {"el-khomri": "El Khomri"}, "--weeks 208", when=4),
    "free-time": Experiment(
        "sweep free_time_preference",
        {"0.5": "α0 halved, in odds", "2": "α0 doubled, in odds"},
        "--times --weeks 104",
    ),
    "reservation": Experiment(
        "sweep reservation_utility_decay",
        {"0": "Ru3 = 0", "2": "Ru3 doubled"},
        "--times --weeks 104",
    ),
    "pessimism": Experiment("sweep pessimistic_weight", {"0": "ω−1 = 0", "1": "ω−1 = 1"}),
    "slump": Experiment(
        "compare",
        {"el-khomri-demand-minus-25": "El Khomri, demand −25%"},
        "--against demand-minus-25 --weeks 104",
    ),
    "boom": Experiment(
        "compare",
        {"el-khomri-demand-plus-25": "El Khomri, demand +25%"},
        "--against demand-plus-25 --weeks 104",
    ),
    "unified-transition": Experiment(
        "compare", {"unified-contract": "Unified contract"}, "", when="transition"
    ),
    "unified-long-run": Experiment(
        "compare", {"unified-contract": "Unified contract"}, "", when="long run"
    ),
}
COLUMNS = (
    *("Source", "Change", "When", "Indicator", "Published reference", "Published effect"),
    *(f"`{name}`" for name in SETS),
)

Row = Mapping[str, Any]


def published_rows() -> pl.DataFrame:
    return pl.read_csv(PUBLISHED, comment_prefix="#", schema_overrides={"variant": pl.String})


def verdict(published_direction: str, low: float, high: float) -> str:
    """Our effect has a direction if its interval leaves out zero."""
    ours = "up" if low > 0 else "down" if high < 0 else "none"
    if ours == published_direction:
        return AGREES
    if ours == "none":
        return "we find no effect"
    return "we find an effect" if published_direction == "none" else "opposite"


def _our_effects(experiment: Experiment, file: Path) -> dict[tuple[str, str], Row]:
    """By variant and indicator, from the comparison that was last asked for."""
    by_year = isinstance(experiment.when, int)
    effects, moment = ("effects", "year") if by_year else ("period_effects", "period")
    with warehouse.connect(file) as connection:
        rows = connection.sql(
            f"SELECT *, dense_rank() OVER (ORDER BY swept_value) AS level FROM {effects} "
            "JOIN compared_scenarios USING (comparison_id, scenario) "
            f"WHERE comparison_id = latest_comparison() AND {moment} = ?",
            params=[experiment.when],
        ).pl()
    found = {}
    for row in rows.iter_rows(named=True):
        swept = row["swept_value"] is not None
        variant = list(experiment.variants)[row["level"] - 1] if swept else row["scenario"]
        found[variant, row["indicator"]] = row
    return found


def _theirs(experiment: Experiment, published: Row) -> list[str]:
    effect, direction = published["effect"], published["direction"]
    stated = direction if effect is None else f"{effect:+,g}"
    return [
        published["source"],
        experiment.variants[published["variant"]],
        f"year {experiment.when}" if isinstance(experiment.when, int) else experiment.when,
        f"`{published['indicator']}`",
        "" if published["reference"] is None else f"{published['reference']:,g}",
        f"{stated} (none)" if direction == "none" and effect is not None else stated,
    ]


def _ours(published: Row, ours: Row | None) -> tuple[str, str]:
    """Our effect, and what we say of its direction."""
    if ours is None or ours["ci_low"] is None:
        return "undefined", ""  # a cost per job, when employment does not move
    low, high, direction = ours["ci_low"], ours["ci_high"], published["direction"]
    digits = 0 if ours["unit"].startswith(("thousands", "euros")) else 2
    effect = f"{ours['difference']:+,.{digits}f} ({low:+,.{digits}f} to {high:+,.{digits}f})"
    judged = verdict(direction, low, high) if direction else ""
    return effect if judged in (AGREES, "") else f"{effect}, **{judged}**", judged


app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def main(
    context: typer.Context,
    replications: Annotated[int, typer.Option(min=2, help="Pairs of runs.")] = DEFAULT_PAIRS,
    only: Annotated[
        list[str] | None, typer.Option(help=f"Repeatable: {', '.join(EXPERIMENTS)}.")
    ] = None,
    file: Annotated[
        Path, typer.Option("--warehouse", help="Where finished experiments are kept.")
    ] = Path("published-effects.duckdb"),
) -> None:
    """Run the published experiments. Other options, such as --scale, go to each command."""
    if unknown := set(only or ()) - EXPERIMENTS.keys():
        raise typer.BadParameter(f"no experiment {min(unknown)!r}.", param_hint="--only")
    common = ["--replications", str(replications), "--no-doubt", *context.args]
    lines, verdicts = [], {name: Counter[str]() for name in SETS}
    for name in only or EXPERIMENTS:
        experiment, found = EXPERIMENTS[name], {}
        for parameters in SETS:
            worksim(file, *experiment.arguments(), *common, "--parameters", parameters)
            found[parameters] = _our_effects(experiment, file)
        for row in published_rows().filter(experiment=name).iter_rows(named=True):
            lines.append(_theirs(experiment, row))
            for parameters, effects in found.items():
                effect, judged = _ours(row, effects.get((row["variant"], row["indicator"])))
                lines[-1].append(effect)
                verdicts[parameters].update(filter(None, [judged]))
    print("# The papers' experiments\n")
    command = f"python -m benchmarks.published_effects --replications {replications}"
    print(f"<!-- Generated by: {command} > docs/reference/paper-experiments.md -->\n")
    print(
        f"Effects with 95% intervals, from {replications} pairs of runs. Rates are in percent and "
        "their effects in points, people in thousands, costs in euros a year. `(none)` marks what "
        "the paper finds not significant or about nil. Agreeing in direction says nothing of size. "
        "[Published effects](../published-effects.md) says how to read this page.\n"
    )
    for parameters, counts in verdicts.items():
        tally = "; ".join(f"{what}, {count}" for what, count in counts.most_common())
        print(f"- `{parameters}`, over the {counts.total()} rows that have a direction: {tally}.")
    print(f"\n{table(COLUMNS, lines)}")


if __name__ == "__main__":
    app()
