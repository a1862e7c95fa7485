"""The careers of the followed people: survival, cohorts, and what an FTC leads to."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from warehouse.report import plots, style
from warehouse.report.parts import Chart, Heading, Part, Section
from warehouse.report.stored import Stored
from warehouse.report.wording import counted, label, labelled, number
from warehouse.schema.queries import STATES, WEEKS_PER_YEAR

Z_95 = 1.96
# With fewer stays at risk, or people hired, the normal interval cannot be trusted.
FEWEST = 30
FEWEST_STAYS = 100  # that begin, for a curve to be drawn at all
HORIZONS = (4, 13, 26, 39, WEEKS_PER_YEAR)
CAREERS_DRAWN = 50
STAYS = {
    "unemployed": "Unemployment",
    "ftc": "FTCs",
    "oec": "OECs",
    "public": "Public jobs",
    "director": "Directorships",
    "inactive": "Inactivity",
}
COHORTS = {
    "unemployed": ("The unemployed of week 0", "first_state := 'unemployed'"),
    "ftc": ("Those on an FTC in week 0", "first_state := 'ftc'"),
    "young": ("Those aged 15–24 in week 0", "ages := '15-24'"),
}
WEEKS = "Weeks after the warm-up"


def section(run: Stored) -> Section:
    followed = run.ask("SELECT count_if(left_censored) FROM spells WHERE run_id = $id").item()
    if not followed:
        return Section("careers", "Careers", "This run followed nobody: see --followed.", [])
    parts: list[Part] = [
        *_stays(run),
        Heading("Where cohorts go"),
        *(_cohort(run, name) for name in COHORTS),
        *_stepping_stone(run),
        _single_careers(run),
    ]
    each = followed / run.row["replications"]
    text = f"From the spells of {counted(each, 'agent')} followed in each replication."
    return Section("careers", "Careers", text, parts)


def _stays(run: Stored) -> Iterator[Part]:
    curves = {state: _survival(run, state) for state in STAYS}
    few = [state for state, curve in curves.items() if _begun(curve.data) < FEWEST_STAYS]
    text = ""
    if len(few) < len(STAYS):
        text = (
            "Kaplan–Meier estimates with 95% bands, for stays that begin in the measured weeks, "
            "and the share that has left for a job. A stay still going on at the end counts for as "
            "long as it was seen. A renewed FTC is one stay, and unemployment that ends in its "
            f"first week lasts 0 weeks. A curve stops when fewer than {FEWEST} stays are left. "
        )
    if few:
        names = ", ".join(STAYS[state] for state in few)
        text += f"Under {FEWEST_STAYS} stays, so no curve: {names}."
    yield Heading("How long stays last", text.strip())
    yield from (curve for state, curve in curves.items() if state not in few)


def _begun(curve: pl.DataFrame) -> int:
    return curve["at_risk"][0] if curve.height else 0


def _survival(run: Stored, state: str) -> Chart:
    curve = run.ask(
        f"""
        SELECT weeks, 'Still there' AS series, 100 * surviving AS value,
            greatest(0, value - 100 * {Z_95} * standard_error) AS low,
            least(100, value + 100 * {Z_95} * standard_error) AS high, at_risk,
            100 * left_for_a_job AS hired
        FROM survival($id, $state) WHERE at_risk >= {FEWEST} ORDER BY weeks
        """,
        state=state,
    )
    hired = curve.select("weeks", "at_risk", series=pl.lit("Left for a job"), value="hired")
    halved = curve.filter(pl.col("value") <= 50)["weeks"]
    median = f"Median: {counted(halved[0], 'week')}" if len(halved) else "Median not reached"
    return Chart(
        f"survival-{state}",
        STAYS[state],
        "Percent of stays",
        pl.concat([curve.drop("hired"), hired], how="diagonal"),
        partial(
            plots.lines, x="weeks", x_label="Weeks since the start", from_zero=True, steps=True
        ),
        f"{median}; {counted(_begun(curve), 'stay')}.",
    )


def _cohort(run: Stored, name: str) -> Chart:
    title, members = COHORTS[name]
    shares = run.ask(
        f"SELECT week, state, 100 * share AS value, agents FROM cohort($id, {members})"
    )
    size = counted(sum(shares.filter(week=0)["agents"]), "career")
    return Chart(f"cohort-{name}", title, "Percent of the cohort", shares, _draw_cohort, f"{size}.")


def _draw_cohort(data: pl.DataFrame, unit: str) -> Figure:
    figure, axes = plots.panel(unit, WEEKS, height=290)
    wide = data.pivot("state", index="week", values="value").fill_null(0).sort("week")
    states = [state for state in STATES if state in wide.columns]
    colours = [style.STATE_COLOURS[state] for state in states]
    axes.stackplot(wide["week"], wide.select(states).to_numpy().T, colors=colours, linewidth=0)
    axes.margins(0)
    _state_legend(figure)
    return figure


def _single_careers(run: Stored) -> Chart:
    spells = run.ask(f"""
        WITH own AS (FROM spells WHERE run_id = $id AND replication = 0), chosen AS (
            SELECT individual_id FROM own WHERE left_censored AND state = 'ftc'
            ORDER BY hash(individual_id) LIMIT {CAREERS_DRAWN}
        )
        SELECT individual_id, state, start_week, coalesce(end_week, weeks) AS end_week
        FROM own JOIN chosen USING (individual_id) JOIN runs USING (run_id) ORDER BY ALL
    """)
    people = counted(spells["individual_id"].n_unique(), "career")
    return Chart(
        "careers",
        "Single careers that start on an FTC",
        "One line a person",
        spells,
        _draw_careers,
        f"{people} drawn at random, sorted by time spent on an OEC.",
    )


def _draw_careers(data: pl.DataFrame, unit: str) -> Figure:
    figure, axes = plots.panel(unit, WEEKS, height=290)
    length = pl.col("end_week") - pl.col("start_week")
    settled = length.filter(pl.col("state") == "oec").sum().over("individual_id")
    spells = data.with_columns(line=pl.struct(-settled, "individual_id").rank("dense"))
    line, start, end = spells.select("line", "start_week", "end_week").to_numpy().T
    corners = np.array([(start, line), (end, line), (end, line + 0.85), (start, line + 0.85)])
    colours = [style.STATE_COLOURS[state] for state in spells["state"]]
    axes.add_collection(PolyCollection(list(corners.transpose(2, 0, 1)), facecolors=colours))
    axes.set(xlim=(0, end.max()), ylim=(0.7, line.max() + 1), yticks=[])
    _state_legend(figure)
    return figure


def _state_legend(figure: Figure) -> None:
    keys = [Patch(color=style.STATE_COLOURS[state]) for state in STATES]
    names = ["65 or dead" if state == "outside" else label(state) for state in STATES]
    plots.legend(figure, keys, names, handlelength=1, labelspacing=0.25)


def _stepping_stone(run: Stored) -> Iterator[Part]:
    title = "Is an FTC a stepping stone or a trap?"
    horizons = [weeks for weeks in HORIZONS if 2 * weeks <= run.row["weeks"]]
    query = "SELECT $weeks::INTEGER AS weeks, * FROM stepping_stone($id, horizon := $weeks)"
    answers = [run.ask(query, weeks=weeks) for weeks in horizons]
    answers = [each for each in answers if each.height and each["people"][0] >= FEWEST]
    if not answers:
        yield Heading(title, "Too few hires were followed: raise --weeks or --followed.")
        return
    margin = 100 * Z_95 * pl.col("standard_error")
    last = answers[-1].with_columns(value=100 * pl.col("difference"))
    last = last.with_columns(low=pl.col("value") - margin, high=pl.col("value") + margin)
    yield Heading(title, verdict(last.filter(state="oec").row(0, named=True)))
    on_oec = pl.concat(answers).filter(state="oec")
    yield Chart(
        "stepping-stone",
        "On an OEC later",
        "Percent",
        pl.concat(
            on_oec.select("weeks", series=pl.lit(name), value=100 * pl.col(column))
            for column, name in {
                "took_ftc": "Took an FTC",
                "kept_searching": "Kept searching",
            }.items()
        ),
        partial(plots.lines, x="weeks", x_label="Weeks later", from_zero=True),
    )
    yield Chart(
        "stepping-stone-states",
        f"The gap in each state, {last['weeks'][0]} weeks later",
        "Percentage points",
        last.filter(pl.col("took_ftc") + pl.col("kept_searching") > 0).select(
            labelled("state").alias("label"), "value", "low", "high"
        ),
        plots.dots,
        "Those who took an FTC minus those who kept searching, with 95% intervals.",
    )


def verdict(on_oec: dict[str, float]) -> str:
    """What the gap in the share on an OEC says, and no more than its interval allows."""
    answer = "This sample cannot tell."
    if on_oec["low"] > 0:
        answer = "In this run it looks like a stepping stone."
    elif on_oec["high"] < 0:
        answer = "In this run it looks like a trap."
    gap, low, high = (number(on_oec[name], signed=True) for name in ("value", "low", "high"))
    return (
        f"{answer} {on_oec['weeks']} weeks after taking an FTC, {on_oec['took_ftc']:.1%} of the "
        f"formerly unemployed hold an OEC, against {on_oec['kept_searching']:.1%} of those who "
        f"kept searching that week: a gap of {gap} points (95% interval {low} to {high}; "
        f"{on_oec['hires']:,} hires). The two groups are matched on sex, age, occupation and time "
        "unemployed. Firms also choose on productivity, so this does not prove a cause."
    )
