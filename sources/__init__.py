"""Published tables in, checked and tidy frames out."""

from sources.catalogue import CATALOGUE
from sources.loading import load_sources, load_table
from sources.schema import TableSpec
from sources.tables import Sources, SourceTable

__all__ = ["CATALOGUE", "SourceTable", "Sources", "TableSpec", "load_sources", "load_table"]
