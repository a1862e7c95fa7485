"""Published tables in, checked and tidy frames out."""

from sources.catalogue import CATALOGUE
from sources.export import export_tables
from sources.inspection import inspect_file
from sources.loading import load_sources, load_table, read_table
from sources.schema import TableSpec
from sources.tables import Sources, SourceTable

__all__ = [
    "CATALOGUE",
    "SourceTable",
    "Sources",
    "TableSpec",
    "export_tables",
    "inspect_file",
    "load_sources",
    "load_table",
    "read_table",
]
