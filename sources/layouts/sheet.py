"""A sheet whose headers are understood, seen as one record for each row and group of columns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from sources.errors import InputError
from sources.layouts.places import france_in
from sources.layouts.vocabulary import is_remark
from sources.reading import Grid, fold, is_number, quote


@dataclass(frozen=True)
class Group:
    """The columns that stand under the same labels, such as those of one year."""

    labels: dict[str, str] = field(default_factory=dict)
    columns: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Sheet:
    """`stubs` are the columns common to all groups; a plain table has nothing else.

    `constants` hold for the whole sheet, as the sex or the year that it is named after.
    """

    grid: Grid
    header_row: int
    first_row: int
    stubs: dict[str, int]
    groups: tuple[Group, ...] = (Group(),)
    constants: dict[str, str] = field(default_factory=dict)

    @cached_property
    def fields(self) -> list[str]:
        """The names that records have."""
        grouped = (name for group in self.groups for name in (*group.labels, *group.columns))
        return list(dict.fromkeys([*self.constants, *self.stubs, *grouped]))

    @cached_property
    def titles(self) -> list[str]:
        return _lines(self.grid.rows[: self.header_row])

    @cached_property
    def footnotes(self) -> list[str]:
        body = self.grid.rows[self.first_row :]
        return _lines([row for row in body if is_remark(next(filter(None, row), ""))])

    @cached_property
    def stated_field(self) -> str | None:
        """The population that the sheet says it covers, as in INSEE's "Champ : ..."."""
        lines = (line.partition(":") for line in (*self.footnotes, *self.titles))
        stated = (text for name, _, text in lines if fold(name) in ("champ", "field"))
        return next(stated, "").strip() or None

    @cached_property
    def headings(self) -> list[str]:
        """What says of whom the figures are, the surest first. Notes and credits do not."""
        titles = [title for title in self.titles if not is_remark(title)]
        return list(filter(None, [self.stated_field, self.grid.sheet, *titles]))

    @cached_property
    def territory(self) -> str | None:
        """France or metropolitan France, if a heading says which."""
        return next(filter(None, map(france_in, self.headings)), None)

    @cached_property
    def first_labels(self) -> str:
        """The words of the first row that has a number."""
        rows = (row for row in self.grid.rows[self.first_row :] if any(map(is_number, row)))
        return " ".join(cell for cell in next(rows, []) if not is_number(cell))

    @cached_property
    def description(self) -> str:
        """Titles and headers, folded: what a publisher's layout is recognised by."""
        return fold(" ".join([*self.titles, *self.fields]))

    def records(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Row index and cells by name, without blank rows, footnotes and repeated headers."""
        header = self.grid.rows[self.header_row]
        for index, row in enumerate(self.grid.rows[self.first_row :], self.first_row):
            first = next(filter(None, row), "")
            is_flag_row = first == "Codes"  # follows each series in INSEE's BDM files
            if not first or is_remark(first) or is_flag_row or row == header:
                continue
            self._check_width(index)
            stubs = self.constants | {name: row[column] for name, column in self.stubs.items()}
            for group in self.groups:
                values = {name: row[column] for name, column in group.columns.items()}
                yield index, stubs | group.labels | values

    @cached_property
    def _width(self) -> int:
        header = self.grid.rows[self.header_row : self.first_row]
        named = (column for row in header for column, cell in enumerate(row) if cell)
        return 1 + max([*named, *self.stubs.values()])

    def _check_width(self, index: int) -> None:
        """A number past the last header is the tail of one that a separator has cut in two."""
        row = self.grid.rows[index]
        if not self.grid.typed and len(row) > self._width and is_number(row[self._width]):
            raise InputError(
                f"{self.grid.place(index)} has more cells than the header: "
                f"{quote(row[self._width])} is left over. If a comma has cut a number in two, "
                "put the number in quotes or separate the cells with semicolons."
            )


def _lines(rows: list[list[str]]) -> list[str]:
    return [" ".join(filter(None, row)) for row in rows if any(row)]


def unique_names(headers: dict[int, str]) -> dict[str, int]:
    """Columns by header. A repeated header is numbered, so that neither column hides the other."""
    columns: dict[str, int] = {}
    for column, header in headers.items():
        columns[f"{header} (column {column + 1})" if header in columns else header] = column
    return columns
