"""`worksim runs`: list and delete what the warehouse holds."""

from typing import Annotated

import typer

from pipelines import console, options
from warehouse import connect, delete
from warehouse.schema import SCHEMA
from warehouse.schema.declaration import JSON

UNLISTED = ("fingerprint", "version", "requested_at", "doubt")

app = typer.Typer(help="List the stored runs, populations and other results, or delete some.")


@app.callback(invoke_without_command=True)
def _runs(context: typer.Context, warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE) -> None:
    # `runs --warehouse FILE delete ID` must not fall back on the default file.
    context.default_map = {command: {"warehouse": warehouse} for command in ("list", "delete")}
    if context.invoked_subcommand is None:
        list_results(warehouse)


@app.command("list")
def list_results(warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE) -> None:
    """List the stored results, oldest first."""
    listings = []
    with connect(warehouse) as connection:
        for register in SCHEMA.registers.values():
            names = [c.name for c in register.columns if c.type != JSON and c.name not in UNLISTED]
            rows = connection.table(register.name).order("created_at").select(*names).fetchall()
            if rows:
                listings.append((names, rows, register.name))
    for listing in listings:
        console.show_table(*listing)
    if not listings:
        console.say(f"{warehouse} holds no result. Make one with `worksim run`.")


@app.command("delete")
def delete_results(
    ids: Annotated[list[str], typer.Argument(help="Ids from `worksim runs`.")],
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Delete results with all their rows. A population goes only with or after its runs."""
    delete(warehouse, ids)
    console.say(f"Deleted {', '.join(ids)}.")
