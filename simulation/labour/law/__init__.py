"""Formulas of the law: contracts, payroll and welfare."""
