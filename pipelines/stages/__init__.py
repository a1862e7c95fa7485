"""Build, check, simulate and store, as plain functions that need no Dagster."""
