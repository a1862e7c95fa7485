"""The definition of age. Births and deaths go by the age reached, people by completed years."""

import re
from dataclasses import replace
from itertools import pairwise

from sources.catalogue import LAST_FERTILE_AGE
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.spans import Span
from sources.layouts.vocabulary import AGE_DEFINITIONS
from sources.reading import fold, quote
from sources.schema import Steps, TableSpec
from sources.tidying.coverage import step_of
from sources.tidying.model import Findings, Record, Row

# Our assumption: most infants who die do so in the calendar year of their birth. It is the
# ratio of T69 (2014) to T68 (2013-2015) at age 0 for boys, 332 to 384.
INFANT_DEATHS_IN_YEAR_OF_BIRTH = 0.86
DEATHS, BIRTHS = "deaths_per_100000", "births_per_10000"
BASE = 100_000
AGE = -1  # its place in a cell of either table

_AGE_BEFORE = re.compile(r"(?<!sexe et )\bages? (de la mere |x )?$")


def settle_ages(spec: TableSpec, rows: list[Row], findings: Findings) -> list[Row]:
    """Convert rates by completed years. Any other definition than ours draws a warning."""
    age = next((d for d in spec.dimensions if d.name.startswith("age")), None)
    if age is None:
        return rows
    record = rows[0].records[0]
    definition, words = _definition(record)
    start = f"{record.reading.sheet.grid.name} says {quote(words)}"
    measure = spec.measures[0].name
    if measure == DEATHS and definition == "completed":
        findings.note("Risks between birthdays are converted to risks by the age reached.")
        return _deaths_by_age_reached(rows)
    if measure == BIRTHS and definition == "completed":
        findings.note("Rates by age in completed years are converted to rates by the age reached.")
        return _births_by_age_reached(rows)
    if measure in (DEATHS, BIRTHS) and definition == "january":
        findings.warnings.append(
            f"{start}, but {spec.name} goes by the age reached in the year, which is one more. Add "
            f'1 to each age, or confirm them with ages = "reached" in {MAPPING_FILE}.'
        )
    elif measure not in (DEATHS, BIRTHS) and definition == "reached":
        gap = f"{start}, but {spec.name} goes by age in completed years, which is up to one less."
        if isinstance(age, Steps):
            remedy = f'Correct the ages, or confirm them with ages = "completed" in {MAPPING_FILE}.'
            findings.warnings.append(f"{gap} {remedy}")
        else:  # The labour force survey has used both, and its classes hardly feel it.
            findings.note(f"{gap} Its classes are taken as they are.")
    return rows


def _definition(record: Record) -> tuple[str | None, str]:
    """What the mapping says of ages, else the header, else another column, else a title."""
    sheet, recipe = record.reading
    if recipe.ages:
        return recipe.ages, f"ages = {recipe.ages}"
    others = [
        text for field, text in record.theirs.items() if fold(field) in ("agedef", "indic de")
    ]
    texts = [*record.headers.values(), *sheet.titles, *sheet.footnotes]
    # In a title, "au 1er janvier" dates the table, unless it comes straight after "âge".
    spoken = [(text, " ".join(_after_age(fold(text)))) for text in texts]
    for text, words in [*((text, fold(text)) for text in others), *spoken]:
        for definition, pattern in AGE_DEFINITIONS.items():
            if pattern.search(words):
                return definition, text
    return None, ""


def _after_age(words: str) -> list[str]:
    """The definitions that stand next to the word for age."""
    return [
        found[0]
        for pattern in AGE_DEFINITIONS.values()
        for found in pattern.finditer(words)
        if _AGE_BEFORE.search(words[: found.start()]) or words[found.end() :].startswith(" age")
    ]


def _births_by_age_reached(rows: list[Row]) -> list[Row]:
    """A woman who reaches 30 spends half the year, on average, aged 29 and half aged 30."""
    rates = [0.0, *(row.figure(BIRTHS) for row in rows), 0.0]
    next_age = step_of(rows[-1], AGE) + 1
    rows = [*rows, replace(rows[-1], cell=(Span(next_age, next_age),))]
    return [
        replace(row, values={BIRTHS: (before + after) / 2})
        for row, (before, after) in zip(rows, pairwise(rates), strict=True)
        if step_of(row, AGE) <= LAST_FERTILE_AGE
    ]


def _deaths_by_age_reached(rows: list[Row]) -> list[Row]:
    """`rows` run from age 0 for each sex. Other deaths fall evenly between two birthdays."""
    converted = []
    for before, row in pairwise([rows[0], *rows]):
        age, risk = step_of(row, AGE), row.figure(DEATHS) / BASE
        if age == 0:
            reached = INFANT_DEATHS_IN_YEAR_OF_BIRTH * risk
        else:
            earlier = before.figure(DEATHS) / BASE
            passed = INFANT_DEATHS_IN_YEAR_OF_BIRTH if age == 1 else 1 / 2
            alive_in_january = 1 - passed * earlier
            alive_in_december = (1 - earlier) * (1 - risk / 2)
            reached = 1 - alive_in_december / alive_in_january
        converted.append(replace(row, values={DEATHS: round(reached * BASE, 1)}))
    return converted
