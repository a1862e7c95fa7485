"""`worksim scenarios`: the built-in scenarios, to read or to copy."""

from typing import Annotated

from typer import Argument

from pipelines import console


def scenarios(
    name: Annotated[str | None, Argument(help="Print this scenario's file.")] = None,
) -> None:
    """List the built-in scenarios, or print one: `worksim scenarios el-khomri > mine.toml`."""
    from simulation.labour import load_parameters
    from simulation.scenarios import load_scenario, scenario_names, scenario_text

    if name is not None:
        console.show(scenario_text(name).rstrip())
        return
    values = load_parameters()
    rows = [(each, load_scenario(each, values).description) for each in scenario_names()]
    console.show_table(["scenario", "description"], rows)
