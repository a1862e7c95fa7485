"""Find the header of a grid, and what its titles and name say of every row."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from sources.layouts import vocabulary
from sources.layouts.crosstab import find_axis, read_crosstab
from sources.layouts.periods import parse_period
from sources.layouts.places import france_in
from sources.layouts.sheet import Sheet, unique_names
from sources.layouts.vocabulary import GEO, UNIT, YEAR
from sources.reading import Grid, fold, is_number

SEARCHED_ROWS = 100
MIN_HEADERS = 2
MAX_FULL_TITLES = 12  # after so many rows as wide as the table, we are in its body

_SEX_IN_TITLE = {
    "female": re.compile(r"\b(femmes?|feminin|women|females?)\b"),
    "male": re.compile(r"\b(hommes?|masculin|men|males?)\b"),
}
_YEAR_IN_TITLE = re.compile(r"\b(?:1er janvier|1 january|en|in) ((?:19|20)\d\d)\b")


def understand(grid: Grid, header_row: int | None = None) -> Sheet | None:
    """The grid as a sheet of records, or None if it has no header. `header_row` counts from 1."""
    grid = _split_eurostat_keys(grid)
    index = _find_header(grid) if header_row is None else header_row - 1
    if index is None or index >= len(grid.rows) or not any(grid.rows[index]):
        return None
    if axis := find_axis(grid, index):
        sheet = read_crosstab(grid, index, axis)
    else:
        headers = {column: cell for column, cell in enumerate(grid.rows[index]) if cell}
        sheet = Sheet(grid, index, index + 1, unique_names(headers))
    return replace(sheet, constants=_constants(sheet))


def stem_of(file: str) -> str:
    """A file's own name, folded, without folder or extensions."""
    return fold(PurePosixPath(file).name.split(".")[0])


def _split_eurostat_keys(grid: Grid) -> Grid:
    """Eurostat's TSV packs its dimensions into one column, headed "sex,age,geo\\time"."""
    if not grid.rows or not grid.rows[0] or not re.search(r"\\time", grid.rows[0][0], re.I):
        return grid
    names = grid.rows[0][0].split("\\")[0].split(",")
    rows = [[*names, *grid.rows[0][1:]]]
    for key, *values in grid.rows[1:]:
        codes = [code.strip() for code in key.split(",", len(names) - 1)]
        rows.append([*codes, *[""] * (len(names) - len(codes)), *values])
    return replace(grid, rows=rows)


def _find_header(grid: Grid) -> int | None:
    """An axis, or the last row of known names before the figures, or the first full row."""
    top = grid.rows[:SEARCHED_ROWS]
    widths = [sum(map(bool, row)) for row in top]
    full = [i for i, width in enumerate(widths) if width >= max(MIN_HEADERS, max(widths) - 1)]
    named = None
    for index, row in enumerate(top):
        has_numbers = any(map(is_number, row))
        if named is not None and has_numbers and not _has_corner(row):
            break
        if index in full[MAX_FULL_TITLES:]:
            break
        if find_axis(grid, index):
            return index
        if named is not None and has_numbers:
            break
        if not has_numbers and sum(map(vocabulary.is_known_header, row)) >= MIN_HEADERS:
            named = index
    if named is None and full and not any(map(is_number, top[full[0]])):
        return full[0]
    return named


def _has_corner(row: list[str]) -> bool:
    return not row[0] or vocabulary.names_dimension(row[0])


def _constants(sheet: Sheet) -> dict[str, str]:
    """What holds for the whole sheet and is in none of its columns."""
    stated: dict[str, str] = {}
    for row in sheet.grid.rows[: sheet.header_row]:
        cells = list(filter(None, row))
        if len(cells) == 1:
            cells = [part.strip() for part in cells[0].split(":")]
        if len(cells) == MIN_HEADERS and _is_statement(*cells):
            stated[cells[0].rstrip(" :")] = cells[1]
    constants: dict[str, str] = {}
    implied = {"sex": _sex_of(sheet), YEAR: _year_of(sheet)}
    for name, value in (*stated.items(), *implied.items()):
        roles = [role for role in ("sex", "age", YEAR, GEO, UNIT) if vocabulary.names(name, role)]
        known = [*sheet.fields, *constants]
        if value and not any(vocabulary.names(field, roles[0]) for field in known):
            constants[name] = value
    return constants


def _is_statement(name: str, value: str) -> bool:
    """As "SEXE : Homme", or the rows over a Eurostat workbook's table."""
    if fold(name) in ("year", "annee", "time"):
        return parse_period(value) is not None
    return any(vocabulary.names(name, role) for role in ("sex", "age", GEO, UNIT))


def _own_name(sheet: Sheet) -> str:
    """The name of a sheet, or of a file in an archive."""
    return sheet.grid.sheet or (stem_of(sheet.grid.file) if "/" in sheet.grid.file else "")


def _sex_of(sheet: Sheet) -> str | None:
    name = _own_name(sheet)
    if not is_number(name) and (sex := vocabulary.label_of("sex", name)):
        return sex
    for text in (name, " ".join(sheet.titles)):
        sexes = [sex for sex, pattern in _SEX_IN_TITLE.items() if pattern.search(fold(text))]
        if len(sexes) == 1:
            return sexes[0]
    return None


def _year_of(sheet: Sheet) -> str | None:
    if parse_period(_own_name(sheet)):
        return _own_name(sheet)
    years = set(_YEAR_IN_TITLE.findall(fold(" ".join(sheet.titles))))
    if not years and france_in(_own_name(sheet)):  # "2014 Métro"
        years = set(filter(parse_period, fold(_own_name(sheet)).split()))
    return years.pop() if len(years) == 1 else None
