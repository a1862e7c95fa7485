"""The two kinds of worker behind `simulation.runner.Runner`."""
