"""Tables of single figures, such as the targets: each row has its own name and unit."""

from dataclasses import replace

from sources.errors import InputError
from sources.layouts.units import PERCENT, UNITS
from sources.layouts.vocabulary import UNIT
from sources.reading import is_number
from sources.reading.cells import listing
from sources.schema import TableSpec
from sources.tables import EMBEDDED, SourceTable
from sources.tidying.model import Findings, Part, Row


def figure_units(embedded: SourceTable) -> dict[str, str]:
    """Our unit for each figure of a table of single figures."""
    key, frame = embedded.spec.key, embedded.frame
    if key is None:
        return {}
    if UNIT in frame.columns:
        return dict(frame.select(key.name, UNIT).rows())
    return {
        name: str(PERCENT) if "percent" in name else "years" if "age_gap" in name else str(UNITS)
        for name in key.required
    }


def complete_figures(
    embedded: SourceTable, parts: list[Part], rows: list[Row], origin: str, findings: Findings
) -> list[Row]:
    """Put single figures in our order, with what the file does not say of them."""
    spec = embedded.spec
    name = spec.dimensions[0].name
    given = {str(row.cell[0]): row for row in rows}
    patches = all(name in part[0].recipe.set for part in parts)
    completed = []
    for ours in embedded.frame.iter_rows(named=True):
        values = {measure.name: ours[measure.name] for measure in spec.measures}
        if row := given.pop(ours[name], None):
            kept = {m.name: values[m.name] for m in spec.measures if m.optional and patches}
            completed.append(replace(row, values=row.values | kept))
        elif patches:
            completed.append(Row((ours[name],), values, {t: ours[t] for t in spec.texts}, EMBEDDED))
    if patches:
        changed = ", ".join(str(row.cell[0]) for row in rows)
        findings.note(f"It supplies {changed}; the other rows are the embedded ones.")
    elif left_out := embedded.frame.height - len(completed):
        findings.note(f"It leaves out {left_out} of the embedded table's rows.")
    if given:
        findings.note(f"It adds {listing(given)} to the embedded table's rows.")
    completed += [given[key] for key in sorted(given)]
    return [_with_texts(spec, row, origin) for row in completed]


def _with_texts(spec: TableSpec, row: Row, origin: str) -> Row:
    for column in spec.texts:
        text = row.texts.get(column, "")
        if is_number(text) or (column == UNIT and not text):
            raise InputError(
                f"{row.place}: {row.cell[0]} needs words in the column {column}. Add them, and "
                "check that no comma has cut a number in two."
            )
    return replace(row, texts={column: row.texts.get(column) or origin for column in spec.texts})
