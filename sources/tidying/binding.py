"""Match the fields of a sheet with the columns of one of our tables."""

from collections.abc import Callable
from dataclasses import replace

from sources.errors import InputError
from sources.layouts import sdmx, vocabulary
from sources.layouts.periods import period_in_column
from sources.layouts.recipe import MAPPING_FILE, Recipe
from sources.layouts.sheet import Group, Sheet
from sources.layouts.vocabulary import GEO, UNIT, VALUE, YEAR
from sources.reading import fold, is_number, quote
from sources.reading.cells import listing, suggestion
from sources.schema import Classes, TableSpec
from sources.tidying.model import Reading

ACROSS_HEADER = "column"  # the field that keeps the header of a column listed in `across`


class MissingColumnError(InputError):
    """The sheet lacks a column, as a sheet of notes beside the data does."""


def bind(spec: TableSpec, reading: Reading) -> dict[str, str]:
    """The sheet's field for each of our columns that it has, and for year, geo and unit."""
    sheet, recipe = reading
    _check_recipe(spec, recipe)
    measure = spec.measures[0].name
    bound = {
        measure if ours == VALUE else ours: find_field(sheet, theirs)
        for ours, theirs in recipe.columns.items()
    }
    for column in our_columns(spec):
        if column not in bound and column not in recipe.set:
            free = [field for field in sheet.fields if field not in bound.values()]
            if field := _field_for(sheet, column, free):
                bound[column] = field
    counted = [m.name for m in spec.measures if not m.optional]
    if counted == [measure] and measure not in bound and (value := _field_for(sheet, VALUE)):
        bound[measure] = value
    if (
        YEAR in bound
        and YEAR not in recipe.columns
        and not _holds(sheet, bound[YEAR], period_in_column)
    ):
        del bound[YEAR]
    _check_complete(spec, sheet, {*bound, *recipe.set})
    return bound


def our_columns(spec: TableSpec) -> list[str]:
    """Classes may come as two bounds or as one label, such as "15-24"."""
    return list(dict.fromkeys([*spec.columns, *(d.name for d in spec.dimensions), YEAR, GEO, UNIT]))


def find_field(sheet: Sheet, name: str) -> str:
    """The field that a mapping names, in any case, or by our word for it."""
    found = [field for field in sheet.fields if field == name]
    found = found or [field for field in sheet.fields if fold(field) == fold(name)]
    if not found and name in ("sex", "age", YEAR, GEO, UNIT):
        found = [field for field in sheet.fields if vocabulary.names(field, name)]
    if len(found) != 1:
        raise MissingColumnError(
            f"{sheet.grid.name} has no single column {quote(name)}."
            f"{suggestion(name, sheet.fields)} Its columns are {listing(sheet.fields)}."
        )
    return found[0]


def spread_across(reading: Reading) -> Reading:
    """Turn the columns that `across` lists into labels of one dimension."""
    sheet, recipe = reading
    if not recipe.across:
        return reading
    if len(recipe.across) > 1 or len(sheet.groups) > 1:
        raise InputError(
            f"{sheet.grid.name}: `across` takes one dimension, in a sheet with a plain header. "
            "Remove it, or use `codes`."
        )
    ((dimension, labels),) = recipe.across.items()
    fields = {find_field(sheet, header): label for header, label in labels.items()}
    if strays := fields.keys() - sheet.stubs.keys():
        raise InputError(f"{sheet.grid.name}: {listing(strays)} is not a column for `across`.")
    groups = tuple(
        Group({dimension: label, ACROSS_HEADER: field}, {VALUE: sheet.stubs[field]})
        for field, label in fields.items()
    )
    stubs = {name: column for name, column in sheet.stubs.items() if name not in fields}
    return Reading(replace(sheet, stubs=stubs, groups=groups), recipe)


def _field_for(sheet: Sheet, column: str, free: list[str] | None = None) -> str | None:
    fields = sheet.fields if free is None else free
    found = [field for field in fields if vocabulary.names(field, column)]
    # Our own name wins over a synonym, but not over a second column of the same name.
    exact = [f for f in found if fold(f.split(" (column ")[0]) == fold(column)]
    found = exact or found
    if len(found) > 1 and column == YEAR:
        found = [f for f in found if fold(f) in ("annee", "time period")] or found
    if len(found) > 1:
        found = [field for field in found if not sdmx.is_label_column(sheet.fields, field)] or found
    if len(found) > 1 and not vocabulary.names_dimension(column):
        # A column "Population" may hold counts, or say whose they are.
        found = [field for field in found if _holds(sheet, field, is_number)] or found
    if len(found) > 1 and column not in (GEO, UNIT):
        raise InputError(
            f"{sheet.grid.name}: {listing(found)} could each be the column {column}. Keep one, "
            f"or choose with columns.{column} in {MAPPING_FILE}."
        )
    return found[0] if found else None


def _holds(sheet: Sheet, field: str, test: Callable[[str], object]) -> bool:
    return any(test(record.get(field, "")) for _, record in sheet.records())


def _check_recipe(spec: TableSpec, recipe: Recipe) -> None:
    known = our_columns(spec)
    for key in ("columns", "codes", "set", "across"):
        for name in getattr(recipe, key):
            if name not in known and (key, name) != ("columns", VALUE):
                raise InputError(
                    f"{MAPPING_FILE}, [{spec.name}], {key}: {quote(name)} is not one of our "
                    f"columns. Put ours on the left: {', '.join(known)}."
                )


def _check_complete(spec: TableSpec, sheet: Sheet, found: set[str]) -> None:
    missing = [m.name for m in spec.measures if not m.optional and m.name not in found]
    for dimension in spec.dimensions:
        bounds = {f"{dimension.name}_min", f"{dimension.name}_max"}
        if isinstance(dimension, Classes) and bounds & found:
            missing += sorted(bounds - found)
        elif dimension.name not in found:
            missing.append(dimension.name)
    if missing:
        raise MissingColumnError(
            f"{sheet.grid.name} has no column {' or '.join(missing)}, which {spec.name} needs. "
            f"Its header ({sheet.grid.place(sheet.header_row).rsplit(', ', 1)[1]}) gives "
            f"{listing(sheet.fields)}. Rename the column, or name it with "
            f'columns.{missing[0]} = "..." in {MAPPING_FILE}.'
        )
