"""Formulas: productivity, utility and discounting."""
