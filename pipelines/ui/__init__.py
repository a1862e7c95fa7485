"""What surrounds Dagster's UI: its folder, its history, its queue, and the link to the report."""
