"""Any tabular file as grids of text cells, and text cells as numbers. Knows no table."""

from sources.reading.cells import fold, quote
from sources.reading.files import read_bytes, read_grids
from sources.reading.grid import Grid
from sources.reading.numbers import NumberReader, is_missing, is_number
from sources.reading.text import decode
from sources.reading.toml import parse_toml

__all__ = [
    "Grid",
    "NumberReader",
    "decode",
    "fold",
    "is_missing",
    "is_number",
    "parse_toml",
    "quote",
    "read_bytes",
    "read_grids",
]
