"""How a command has Dagster materialise its assets."""
