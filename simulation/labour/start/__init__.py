"""Settling people, firms and demand in week 0."""
