"""The published tables, reconciled into one country in persons. No scale and no chance."""
