"""The Dagster assets, checks and jobs, and the command line. Wiring only."""
