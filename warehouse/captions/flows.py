"""How to read the gross flows, and the survey's matrix beside them."""

from warehouse.schema.survey import FAR_OFF

GROSS_FLOWS = (
    "Gross flows count moves, not people: one person can make several in a year. "
    "Their diagonal holds changes of job or occupation, and renewals."
)
SURVEY_TITLE = "The same people a quarter and a year later, as the labour force survey sees them"
SURVEY = (
    "The survey counts people, and misses what they do between two interviews. Its diagonal "
    "holds those found in the same status both times, even if they left it meanwhile."
)
FAR = f"more than {FAR_OFF:.0%} from the published share"
HORIZONS = {13: "a quarter later", 52: "a year later"}


def survey_key(published: bool) -> str:
    """A run of a later year has no published shares."""
    brackets = f", with the published share in brackets; ! is {FAR}" if published else ""
    return f"Percent of the row{brackets}."
