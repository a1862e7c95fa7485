"""Death risks between birthdays (INSEE's T68) as risks by the age reached in the year (T69)."""

from dataclasses import replace
from itertools import pairwise

from sources.tidying.coverage import step_of
from sources.tidying.model import Row

# Our assumption: most infants who die do so in the calendar year of their birth. It is the
# ratio of T69 (2014) to T68 (2013-2015) at age 0 for boys, 332 to 384.
INFANT_DEATHS_IN_YEAR_OF_BIRTH = 0.86
MEASURE = "deaths_per_100000"
BASE = 100_000
AGE = 1  # its place in a cell


def by_age_reached(rows: list[Row]) -> list[Row]:
    """`rows` run from age 0 for each sex. Other deaths fall evenly between two birthdays."""
    converted = []
    for before, row in pairwise([rows[0], *rows]):
        age, risk = step_of(row, AGE), row.figure(MEASURE) / BASE
        if age == 0:
            reached = INFANT_DEATHS_IN_YEAR_OF_BIRTH * risk
        else:
            earlier = before.figure(MEASURE) / BASE
            passed = INFANT_DEATHS_IN_YEAR_OF_BIRTH if age == 1 else 1 / 2
            alive_in_january = 1 - passed * earlier
            alive_in_december = (1 - earlier) * (1 - risk / 2)
            reached = 1 - alive_in_december / alive_in_january
        converted.append(replace(row, values={MEASURE: round(reached * BASE, 1)}))
    return converted
