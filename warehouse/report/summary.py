"""The top of the report: each result in a sentence or two, with its scale and its seed."""

from collections.abc import Iterator
from dataclasses import dataclass

from warehouse.captions import effects as captions
from warehouse.report.sections import headlines, history
from warehouse.report.stored import Stored
from warehouse.report.wording import counted

RATES = ("Unemployment", "Employment", "FTCs in jobs")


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
        compared = result.ask("FROM compared_scenarios WHERE comparison_id = $id")
        for scenario in compared["scenario"]:
            text = "\n".join(captions.about_variant(result.connection, result.id, scenario))
            yield Finding(f"“{scenario}” against “{row['reference_scenario']}”", text, origin)
    elif kind == "run":
        rates = (each for each in headlines.figures(result) if each.label in RATES)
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
