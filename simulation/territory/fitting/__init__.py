"""The model against the past: calibration and the hindcast."""
