"""Results in one DuckDB file. Takes plain tables and knows no model."""

from warehouse.deletion import delete
from warehouse.errors import WarehouseBusyError, WarehouseError
from warehouse.queries import answer, connect, connect_to_result, in_memory, query, query_pandas
from warehouse.record import Record
from warehouse.store import check_usable, load_waiting, recall, save

__all__ = [
    "Record",
    "WarehouseBusyError",
    "WarehouseError",
    "answer",
    "check_usable",
    "connect",
    "connect_to_result",
    "delete",
    "in_memory",
    "load_waiting",
    "query",
    "query_pandas",
    "recall",
    "save",
]
