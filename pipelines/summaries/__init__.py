"""Results at a glance, as tables for the terminal and for the UI."""
