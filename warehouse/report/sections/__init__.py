"""One file for each section of the report. Each has `section(stored) -> Section`."""
