"""A weighted extract of a labour force survey: one row for each person interviewed.

Columns have our names or those of the Enquête Emploi of 1990-2002 (chapter, table 8.4).
"""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from sources.errors import InputError
from sources.reading import is_missing, quote, read_grids
from sources.territory.labels import (
    EMPLOYED,
    INACTIVE,
    MAX_AGE,
    NONE,
    PROFESSIONS,
    RETIRED,
    STATUSES,
    STUDENT,
    UNEMPLOYED,
)
from sources.territory.readers.sheet import Sheet, find_sheet

# field: its headers. "Previous" is one year before.
HEADERS = {
    "weight": "WEIGHT|EXTRI",
    "age": "AGE|AG",
    "status": "STATUS|FI",
    "previous_status": "PREVIOUS_STATUS|FIP",
    "profession": "PROFESSION|DCSE",
    "previous_profession": "PREVIOUS_PROFESSION|DCSP",
    "parent_profession": "PARENT_PROFESSION|CSPP",
    "sought_profession": "SOUGHT_PROFESSION|CSRECH",
}
REQUIRED = ("weight", "age", "status", "previous_status")
ANSWER = np.dtype([(field, np.float64 if field == "weight" else np.int64) for field in HEADERS])

# The survey's codes, as the chapter gives them. Conscripts (4) are left out.
_STATUS_CODES = dict(
    enumerate((EMPLOYED, UNEMPLOYED, STUDENT, NONE, RETIRED, RETIRED, INACTIVE, INACTIVE), start=1)
)
_WHOLE_NUMBER = re.compile(r"(\d{1,2})([.,]0*)?")


def read_survey(path: Path) -> np.ndarray:
    """ANSWER records, with NONE for what is blank or has no column."""
    sheets = (find_sheet(grid, HEADERS["age"]) for grid in read_grids(path))
    sheet = next(filter(None, sheets), None)
    columns = {
        field: match[0]
        for field, pattern in HEADERS.items()
        for match in (sheet.matching(pattern) if sheet else ())
    }
    if sheet is None or not columns.keys() >= set(REQUIRED):
        missing = ", ".join(field for field in REQUIRED if field not in columns)
        raise InputError(
            f"{path.name} is not a survey extract: it has no column {missing}. "
            "docs/territory.md describes the columns."
        )
    if not sheet.rows:
        raise InputError(f"{path.name} has no row under its header. Add the people interviewed.")

    answers = np.full(len(sheet.rows), NONE, ANSWER)
    for field, name in columns.items():
        if field in ("weight", "age"):
            answers[field] = _numbers(sheet, name, MAX_AGE if field == "age" else np.inf)
        else:
            answers[field] = _codes(sheet, name, _status if "status" in field else _profession)
    return answers


def _numbers(sheet: Sheet, name: str, largest: float) -> np.ndarray:
    values = sheet.numbers([name], doubtful=None)[name]
    for position in np.flatnonzero(~(values <= largest))[:1]:
        raise InputError(
            f"{sheet.grid.place(sheet.rows[position])}, column {name}: "
            f"{quote(sheet.text(name)[position])} is blank or too large. Correct or remove the row."
        )
    return values


def _codes(sheet: Sheet, name: str, meaning: Callable[[str], int]) -> list[int]:
    texts, known = sheet.text(name), {}
    for text in dict.fromkeys(texts):
        try:
            known[text] = NONE if is_missing(text) else meaning(text.lower())
        except ValueError as choices:
            raise InputError(
                f"{sheet.grid.place(sheet.rows[texts.index(text)])}, column {name}: "
                f"{quote(text)} is unknown. Write {choices}, or leave the cell blank."
            ) from None
    return [known[text] for text in texts]


def _status(text: str) -> int:
    if text in STATUSES:
        return STATUSES.index(text)
    if (code := _WHOLE_NUMBER.fullmatch(text)) and int(code[1]) in _STATUS_CODES:
        return _STATUS_CODES[int(code[1])]
    raise ValueError(f"{', '.join(STATUSES)} or a code from 1 to 8")


def _profession(text: str) -> int:
    """A socio-professional code begins with its group. Groups 0, 7 and 8 are no profession."""
    if text in PROFESSIONS:
        return PROFESSIONS.index(text)
    if code := _WHOLE_NUMBER.fullmatch(text):
        group = int(code[1].lstrip("0")[:1] or 0)
        return group - 1 if 1 <= group <= len(PROFESSIONS) else NONE
    raise ValueError(f"{', '.join(PROFESSIONS)} or a code of one or two digits")
