"""Gross flows of people: the diagram, the matrix of each group, and the main rates."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import polars as pl

from warehouse.captions.flows import GROSS_FLOWS
from warehouse.report import diagram, plots, style
from warehouse.report.parts import Chart, Heading, Matrix, Part, Section
from warehouse.report.sections import survey
from warehouse.report.stored import Stored
from warehouse.report.wording import label, number
from warehouse.schema.queries import STATES

ALL = "all"
GROUPS = {
    "sex": (ALL, "female", "male"),
    "ages": (ALL, "15-24", "25-49", "50-64"),
    "occupation": (ALL, "blue_collar", "middle", "manager"),
}
MEASURES = {
    "Thousands a year": pl.col("persons_per_year") / 1000,
    "A year per 100 in the row": 100 * pl.col("rate"),
}
RATES = {
    "unemployed": ("Hires of the unemployed", "unemployed", ("oec", "ftc")),
    "ftc": ("Moves out of an FTC", "on an FTC", ("oec", "unemployed")),
    "oec": ("Moves out of an OEC", "on an OEC", ("ftc", "unemployed")),
}

OTHER_JOBS = "public_or_director"
LOOKS = {
    state: (label(state), style.STATE_COLOURS[state])
    for state in ("unemployed", "inactive", "student", "retired")
} | {
    "oec": ("Open-ended, OEC", style.STATE_COLOURS["oec"]),
    "ftc": ("Fixed-term, FTC", style.STATE_COLOURS["ftc"]),
    OTHER_JOBS: ("Public, directors", style.STATE_COLOURS["public"]),
}
WIDE = diagram.Layout(
    size=(900, 450),
    box=(134, 56),
    widest_arrow=22,
    text_size=13,
    places={
        "student": (70, 225),
        "ftc": (290, 418),
        "oec": (640, 418),
        "unemployed": (330, 225),
        OTHER_JOBS: (620, 245),
        "inactive": (290, 32),
        "retired": (830, 90),
    },
)
NARROW = diagram.Layout(
    size=(style.PANEL_WIDTH, 520),
    box=(102, 44),
    widest_arrow=14,
    text_size=11,
    places={
        "student": (54, 25),
        "ftc": (55, 495),
        "oec": (290, 495),
        "unemployed": (60, 265),
        OTHER_JOBS: (228, 290),
        "inactive": (215, 60),
        "retired": (296, 165),
    },
)


def section(run: Stored) -> Section:
    groups = pl.concat(_group_matrix(run, *group) for group in product(*GROUPS.values()))
    parts: list[Part] = [_diagram(run), _matrix(run, groups), *survey.parts(run)]
    parts += [Heading("Gross flows by group"), *_rates(groups)]
    return Section("flows", "Worker flows", f"{GROSS_FLOWS} Means over the measured weeks.", parts)


def _diagram(run: Stored) -> Chart:
    def box(column: str) -> str:
        return f"if({column} IN ('public', 'director'), '{OTHER_JOBS}', {column})"

    stocks = run.ask(f"""
        SELECT {box("state")} AS state, sum(persons) / 1000 AS value
        FROM mean_stocks WHERE run_id = $id GROUP BY ALL
    """)
    flows = run.ask(f"""
        SELECT {box("from_state")} AS state, {box("to_state")} AS to_state,
            sum(persons_per_year) / 1000 AS value
        FROM flow_matrix WHERE run_id = $id AND 'outside' NOT IN (from_state, to_state) GROUP BY ALL
    """)
    return Chart(
        "flows",
        "Stocks and gross flows, ages 15 to 64",
        "Boxes: thousands of people. Arrows: thousands of moves a year",
        diagram.tabulate(stocks, flows),
        partial(diagram.draw, layout=WIDE, looks=LOOKS),
        f"Not drawn, but in the matrix: flows under {diagram.LEAST_SHARE:.1%} of all those between "
        "boxes, moves within a box, turning 15 or 65, and deaths.",
        partial(diagram.draw, layout=NARROW, looks=LOOKS),
    )


def _group_matrix(run: Stored, sex: str, ages: str, occupation: str) -> pl.DataFrame:
    return run.ask(
        """
        SELECT $sex AS sex, $ages AS ages, $occupation AS occupation,
            from_state, to_state, persons_per_year, rate
        FROM group_matrix(
            $id,
            sex := nullif($sex, 'all'),
            ages := replace($ages, 'all', '15-64'),
            occupation := nullif($occupation, 'all')
        )
        ORDER BY from_state, to_state
        """,
        sex=sex,
        ages=ages,
        occupation=occupation,
    )


def _matrix(run: Stored, groups: pl.DataFrame) -> Matrix:
    sheets = {}
    for group in product(*GROUPS.values()):
        own = groups.filter(**dict(zip(GROUPS, group, strict=True)))
        for name, measure in MEASURES.items():
            cells = own.select("from_state", "to_state", measure).drop_nulls().iter_rows()
            sheets[(*map(label, group), name)] = {(a, b): value for a, b, value in cells}
    choices = {label(name): [*map(label, options)] for name, options in GROUPS.items()}
    note = (
        "A group is as its members were before the move. The diagonal holds changes of job or "
        "occupation, and renewals. Outside is turning 15, turning 65 or dying. One agent is "
        f"{number(run.row['scale'])} people, so small cells are noisy."
    )
    menus = {**choices, "Moves": list(MEASURES)}
    return Matrix("The flow matrix of each group", note, STATES, menus, sheets, groups)


def _rates(groups: pl.DataFrame) -> Iterator[Chart]:
    everyone = dict.fromkeys(GROUPS, ALL)
    single = {ALL: everyone} | {
        option: everyone | {name: option} for name in GROUPS for option in GROUPS[name][1:]
    }
    for origin, (title, who, ends) in RATES.items():
        rows = [
            (label(name), f"→ {label(end)}", 100 * own.filter(to_state=end)["rate"].sum())
            for end in ends
            for name, group in single.items()
            if (own := groups.filter(from_state=origin, **group)).height
        ]
        data = pl.DataFrame(rows, ["label", "series", "value"], orient="row")
        yield Chart(f"rates-from-{origin}", title, f"Moves a year per 100 {who}", data, plots.dots)
