"""One file for each command.

Every file here is imported for `--help` and for `sql`, which must start at once. So a command
imports the model, polars and Dagster inside its function.
"""
