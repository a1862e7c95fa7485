"""One HTML page that shows stored results, made from the warehouse alone."""

from warehouse.report.page import write_chart, write_report

__all__ = ["write_chart", "write_report"]
