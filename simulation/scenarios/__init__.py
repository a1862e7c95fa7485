"""Scenarios: dated changes to the law, the parameters or demand. The built-in ones are here."""

from simulation.scenarios.files import (
    REFERENCE,
    Scenario,
    load_scenario,
    scenario_names,
    scenario_text,
)

__all__ = ["REFERENCE", "Scenario", "load_scenario", "scenario_names", "scenario_text"]
