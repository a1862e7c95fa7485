"""Numerical methods that know nothing of France: fitting, rounding and sampling."""
