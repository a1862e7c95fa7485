"""A run at a glance."""

from warehouse.report.parts import Headline, Section
from warehouse.report.sections.origins import protocol
from warehouse.report.stored import Stored
from warehouse.report.wording import number

# Each indicator's name for the reader, how its figures are written, and its field.
SHOWN = {
    "unemployment_rate": ("Unemployment", "{}%", "of the labour force"),
    "employment_rate": ("Employment", "{}%", "of people aged 15–64"),
    "ftc_share": ("FTCs in jobs", "{}%", "of private employees"),
    "ftc_share_of_hires": ("FTCs in hires", "{}%", "of private hires"),
    "entry_rate": ("Hires a year", "{}", "per 100 private employees"),
    "wage_p50": ("Median wage", "€{}", "net, a month at full time"),
}


def section(run: Stored) -> Section:
    text = (
        f"Scenario “{run.row['scenario']}”. {protocol(run)} An OEC is an open-ended contract (CDI) "
        "and an FTC a fixed-term one (CDD), both in the private sector. As in published figures, "
        "these shares and hires leave out agency work, which the flows below count as FTCs."
    )
    return Section("run", "The run", text, figures(run))


def figures(run: Stored) -> list[Headline]:
    means = run.ask(
        """
        SELECT indicator, mean, target
        FROM indicator_means LEFT JOIN target_fit USING (run_id, indicator)
        WHERE run_id = $id AND list_contains($names, indicator) AND mean IS NOT NULL
        ORDER BY list_position($names, indicator)
        """,
        names=list(SHOWN),
    )
    headlines = []
    for indicator, mean, target in means.iter_rows():
        name, written, field = SHOWN[indicator]
        published = "" if target is None else f"\nPublished: {written.format(number(target))}"
        headlines.append(Headline(name, written.format(number(mean)), field + published))
    return headlines
