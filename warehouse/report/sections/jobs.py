"""Flows of jobs, and the events that end people's contracts."""

from functools import partial

from warehouse.report import diagram, plots, style
from warehouse.report.parts import Chart, Section
from warehouse.report.stored import Stored
from warehouse.report.wording import label, labelled
from warehouse.schema.queries import PER_YEAR
from warehouse.schema.reasons import TO_ANOTHER_JOB

LOOKS = {
    "vacant": ("Vacant", style.ORANGE),
    "filled": ("Filled", style.BLUE),
    "pending": ("Pending", style.PURPLE),
    "none": ("No job", style.MUTED),
}
LAYOUT = diagram.Layout(
    size=(style.PANEL_WIDTH, 250),
    box=(80, 44),
    widest_arrow=13,
    text_size=11,
    places={"vacant": (43, 225), "filled": (307, 225), "none": (43, 25), "pending": (307, 25)},
)


def section(run: Stored) -> Section:
    stocks = run.ask("""
        SELECT status AS state,
            sum(agents) * any_value(scale / (weeks * replications)) / 1000 AS value
        FROM job_stocks JOIN runs USING (run_id) WHERE run_id = $id AND week > 0 GROUP BY ALL
    """)
    flows = run.ask(f"""
        SELECT from_status AS state, to_status AS to_state,
            sum(agents) * any_value({PER_YEAR}) / 1000 AS value
        FROM job_flows JOIN runs USING (run_id) WHERE run_id = $id GROUP BY ALL
    """)
    jobs = Chart(
        "job-flows",
        "Jobs created, filled and destroyed",
        "Thousands of jobs; on arrows, thousands a year",
        diagram.tabulate(stocks, flows),
        partial(diagram.draw, layout=LAYOUT, looks=LOOKS),
        "Arrows from “No job” are creations, and those to it destructions. Flows under "
        f"{diagram.LEAST_SHARE:.1%} of the total are in the data only.",
    )
    text = (
        "A job is a post in a firm or in the public sector. It is pending while the firm waits "
        "after an FTC before it may offer the post again."
    )
    return Section("jobs", "Job flows", text, [jobs, _endings(run, "oec"), _endings(run, "ftc")])


def _endings(run: Stored, contract: str) -> Chart:
    reasons = run.ask(
        """
        SELECT if(list_contains($quits, reason), 'quit', reason) AS label,
            sum(persons_per_year) / 1000 AS value
        FROM flow_reasons
        WHERE run_id = $id AND from_state = $contract
            AND reason NOT IN ('ageing', 'renewal', 'internal_promotion')
        GROUP BY ALL ORDER BY round(value, 6) DESC, label
        """,
        contract=contract,
        quits=list(TO_ANOTHER_JOB),
    )
    return Chart(
        f"{contract}-endings",
        f"How {label(contract)}s end",
        "Thousands a year",
        reasons.with_columns(labelled("label")),
        partial(plots.bars, colour=style.STATE_COLOURS[contract]),
        "Quits include moves to another job or to running a firm."
        if "quit" in reasons["label"]
        else "",
    )
