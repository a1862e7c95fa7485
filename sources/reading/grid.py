"""A sheet of text cells."""

from collections.abc import Iterable
from dataclasses import dataclass

from sources.reading.cells import clean
from sources.reading.limits import check_cells, check_columns


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of equal width, blank ones kept so that row numbers are the user's.

    Every cell is trimmed text, so 01001 keeps its zero. `typed` says that the file stores
    numbers as numbers, which therefore appear here with a decimal point. `written` are the
    cells of such a file that hold a point but are stored as text, where 1.234 may be 1234.
    """

    file: str
    sheet: str
    rows: list[list[str]]
    typed: bool = False
    written: frozenset[str] = frozenset()

    @property
    def name(self) -> str:
        return f"{self.file}, sheet {self.sheet!r}" if self.sheet else self.file

    def place(self, row: int) -> str:
        """Where the user will find `rows[row]`."""
        return f"{self.name}, {'row' if self.typed else 'line'} {row + 1}"


def make_grid(
    file: str, sheet: str, rows: Iterable[Iterable[str | None]], texts: Iterable[str] | None = None
) -> Grid:
    """Clean the cells, and cut or pad every row to the last column in use.

    `texts` are the cells stored as text, for a file that stores numbers as numbers.
    """
    cleaned = []
    width = 0
    for row in rows:
        cells = [clean(cell) if cell else "" for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        width = max(width, len(cells))
        cleaned.append(cells)
        check_cells(file, max(width, 1) * len(cleaned))
    check_columns(file, width)
    for cells in cleaned:
        cells.extend([""] * (width - len(cells)))
    written = frozenset(clean(text) for text in texts or () if "." in text)
    return Grid(file, sheet, cleaned, texts is not None, written)
