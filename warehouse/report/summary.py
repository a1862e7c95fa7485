"""The top of the report: each result in a sentence or two, with its scale and its seed."""

from collections.abc import Iterator
from dataclasses import dataclass

from warehouse.report.sections import headlines, history
from warehouse.report.stored import Stored
from warehouse.report.wording import counted, number

EFFECTS = {
    "unemployment_rate": "Unemployment",
    "employment_rate": "Employment",
    "ftc_share": "FTCs in jobs",
}


@dataclass(frozen=True)
class Finding:
    subject: str
    text: str
    origin: str


def findings(kind: str, result: Stored) -> Iterator[Finding]:
    row = result.row
    origin = f"Scale 1/{row.get('scale', 1):g}, seed {row['seed']}"
    if "replications" in row:
        origin += f", {counted(row['replications'], 'replication')}"
    if row.get("as_of"):
        origin += f", as of {row['as_of']}"
    origin += f"; {result.id}"
    if kind == "comparison":
        for scenario, text in _effects(result):
            yield Finding(f"“{scenario}” against “{row['reference_scenario']}”", text, origin)
    elif kind == "run":
        rates = (each for each in headlines.figures(result) if each.label in EFFECTS.values())
        figures = (f"{each.label}: {each.value} {each.remark.splitlines()[0]}." for each in rates)
        yield Finding(f"A run of “{row['scenario']}”", " ".join(figures), origin)
    elif kind == "history":
        errors = (f"{each.label} of {each.value} points." for each in history.scores(result))
        yield Finding("France since 2014", " ".join(errors), origin)
    elif kind == "sweep":
        yield Finding(f"A sweep of {row['swept']}", "", origin)
    elif kind == "territory":
        text = f"Scenario “{row['scenario']}” over {counted(row['years'], 'year')}."
        yield Finding(row["territory"], text, origin)
    else:
        yield Finding("A population", "", origin)


def _effects(comparison: Stored) -> Iterator[tuple[str, str]]:
    effects = comparison.ask(
        """
        SELECT scenario, indicator, difference, ci_low, ci_high FROM effects
        WHERE comparison_id = $id AND year IS NULL AND list_contains($names, indicator)
            AND difference IS NOT NULL
        ORDER BY scenario, list_position($names, indicator)
        """,
        names=list(EFFECTS),
    )
    for (scenario,), own in effects.group_by("scenario", maintain_order=True):
        yield str(scenario), " ".join(_effect(*each) for each in own.drop("scenario").iter_rows())


def _effect(indicator: str, difference: float, low: float | None, high: float | None) -> str:
    interval = "no interval"
    if low is not None and high is not None:
        interval = f"95% interval {number(low, signed=True)} to {number(high, signed=True)}"
    return f"{EFFECTS[indicator]}: {number(difference, signed=True)} points ({interval})."
