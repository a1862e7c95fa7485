"""Fit a model to targets: a search that knows no model, and its use on the labour market."""
