"""When tables disagree, which of the user's files is the cause. The embedded ones never are."""

import re

from sources.catalogue import CATALOGUE, PYRAMID
from sources.errors import InputError
from sources.loading import load_table
from sources.tables import EMBEDDED, Sources, SourceTable

OTHER_SIZE = 0.25  # a pyramid that is further from ours is not France's
OTHER_SIZE_NEEDS = (
    "A country of another size also needs its own households_by_type, firm_sizes, "
    "employment_figures (public_employees), family_figures (separations_per_year) and "
    "calibration_targets (vacancies)."
)


def changed_tables(sources: Sources) -> list[SourceTable]:
    """The user's tables, without those that were exported and left as they were."""
    supplied = (table for table in sources.tables.values() if table.origin != EMBEDDED)
    return [t for t in supplied if t.fingerprint != load_table(t.spec.name).fingerprint]


def suspects(sources: Sources, disagreement: str) -> list[SourceTable]:
    """The changed tables that the text names or that drew a warning; failing that, all of them."""
    changed, named = changed_tables(sources), _named_in(disagreement)
    return [table for table in changed if table.spec.name in named or table.warnings] or changed


def blamed(error: InputError, sources: Sources) -> InputError:
    """The error, led by the user's files and followed by what is doubtful in them."""
    causes = suspects(sources, str(error))
    if not causes:
        return error
    changed = [table.spec.name for table in changed_tables(sources)]
    ours = [name for name in _named_in(str(error)) if name not in changed]
    fault, _, remedy = str(error).rpartition(". ")
    lines = [f"{files_of(causes)} cannot be fitted with the other tables: {error}"]
    if ours:
        are = "are embedded" if len(ours) > 1 else "is embedded"
        if fault and not set(_named_in(str(error))) - set(ours):  # The remedy would be for ours.
            lines = [lines[0].removesuffix(f" {remedy}")]
        lines[0] += f" {' and '.join(ours)} {are}: correct {files_of(causes)}, or supply yours too."
    lines += [warning for table in causes for warning in table.warnings]
    theirs, usual = (
        t.frame["persons"].sum() for t in (sources.tables[PYRAMID], load_table(PYRAMID))
    )
    if abs(float(theirs) / float(usual) - 1) > OTHER_SIZE:
        lines.append(OTHER_SIZE_NEEDS)
    return InputError("\n".join(lines))


def files_of(tables: list[SourceTable]) -> str:
    """Each file, with its table where its name does not say it."""
    return " or ".join(
        table.origin if table.spec.name in table.origin else f"{table.origin} ({table.spec.name})"
        for table in tables
    )


def _named_in(text: str) -> list[str]:
    return list(dict.fromkeys(word for word in re.findall(r"\w+", text) if word in CATALOGUE))
