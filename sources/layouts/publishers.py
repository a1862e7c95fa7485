"""The publishers' layouts that are recognised without a mapping."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from sources.layouts import vocabulary
from sources.layouts.recipe import Recipe
from sources.layouts.sheet import Sheet
from sources.layouts.vocabulary import VALUE, YEAR
from sources.reading import fold

# INSEE's long series code 15-19 as T15, 15-24 as T1524, and 70 and over as T70.
_LONG_SERIES_AGES = (
    {f"T{age}": f"{age}-{age + 4}" for age in range(15, 70, 5)}
    | {f"T{low}{high}": f"{low}-{high}" for low in (15, 25, 50, 55) for high in (24, 49, 64)}
    | {"T70": "70+"}
)
_OVERSEAS_DEPARTMENTS = ["971", "972", "973", "974", "976"]
# What INSEE's projections print under the ages of a table of rates.
_SUMMARY_ROW = re.compile(r"esperance de vie|indice conjoncturel|age moyen")
_ESTABLISHMENTS = re.compile(r"e(\d\d)ts(\d{1,5})(nd)?")
CENTURY = 2000


@dataclass(frozen=True)
class Layout:
    """`pattern` is sought in a sheet's folded titles and headers; `needs` in its fields."""

    table: str
    name: str
    pattern: str
    needs: tuple[str, ...] = ()
    recipe: Callable[[Sheet], Recipe] = lambda sheet: Recipe()

    def matches(self, sheet: Sheet) -> bool:
        # Eurostat names the data set in the first row of data, or only in the file's name.
        text = f"{sheet.description} / {fold(sheet.first_labels)} / {fold(sheet.grid.file)}"
        return bool(re.search(self.pattern, text)) and all(
            any(vocabulary.names(field, role) for field in sheet.fields) for role in self.needs
        )


def _value_column(sheet: Sheet, pattern: str) -> dict[str, str]:
    found = [field for field in sheet.fields if re.search(pattern, fold(field))]
    return {VALUE: found[0]} if len(found) == 1 else {}


def _long_series(pattern: str) -> Callable[[Sheet], Recipe]:
    return lambda sheet: Recipe(
        columns=_value_column(sheet, pattern), codes={"age_band": _LONG_SERIES_AGES}
    )


def _rates_by_age(sheet: Sheet) -> Recipe:
    labels = (row[0] for row in sheet.grid.rows[sheet.first_row :])
    return Recipe(codes={"age": {text: "" for text in labels if _SUMMARY_ROW.match(fold(text))}})


def _life_table(sheet: Sheet) -> Recipe:
    """A sheet is named after the last of its three years; it stands for the middle one."""
    years = re.search(r"annees (\d{4}) (\d{4})", sheet.description)
    return Recipe(
        columns=_value_column(sheet, "^quotient de mortalite|^q x x"),
        set={YEAR: str((int(years[1]) + int(years[2])) // 2)} if years else {},
        ages="completed",
    )


def _establishments(sheet: Sheet) -> Recipe:
    """Column E14TS20 counts, in 2014, those from 20 employees up to the next column's class."""
    found = {f: m for f in sheet.fields if (m := _ESTABLISHMENTS.fullmatch(fold(f)))}
    lows = sorted({int(match[2]) for match in found.values()})
    classes = {low: f"{low}-{above - 1}" for low, above in pairwise(lows)}
    classes |= {low: f"{low}+" for low in lows[-1:]}
    years = {match[1] for match in found.values()}
    has_departments = "dep" in map(fold, sheet.fields)
    return Recipe(
        across={"employees": {field: classes[int(match[2])] for field, match in found.items()}},
        set={YEAR: str(CENTURY + int(min(years)))} if len(years) == 1 else {},
        exclude={"DEP": _OVERSEAS_DEPARTMENTS} if has_departments else {},
        sum_over=["CODGEO"],
    )


_BY_SEX_AND_AGE = ("sex", "age")

LAYOUTS = (
    Layout(
        "population_by_age",
        "INSEE's age pyramid",
        r"^(?=.*\bsexe\b)(?=.*\bpop\b)(?!.*\b(tact|statut|csp)\b)"
        r"|population (totale |des femmes |des hommes )?(au 1er janvier|par sexe et age)"
        r"|pyramide des ages|(age|population) pyramid",
        _BY_SEX_AND_AGE,
    ),
    Layout("population_by_age", "Eurostat's demo_pjan", r"\bdemo pjan\b", _BY_SEX_AND_AGE),
    Layout("death_rates", "INSEE's T68", r"\btableau 68\b", _BY_SEX_AND_AGE, _life_table),
    Layout(
        "death_rates",
        "INSEE's death risks by age reached (T69, projections)",
        r"quotients de mortalite",
        _BY_SEX_AND_AGE,
        _rates_by_age,
    ),
    Layout(
        "birth_rates",
        "INSEE's fertility by mother's age",
        r"taux de fecondite|fecondite age mere",
        ("age", YEAR),
        _rates_by_age,
    ),
    Layout("households_by_size", "Eurostat's ilc_lvph03", r"\bilc lvph03\b", ("size",)),
    Layout(
        "activity_rates",
        "INSEE's T101",
        r"\btactbit\b|^t101 .*taux d activite",
        _BY_SEX_AND_AGE,
        _long_series("^tactbit$|^taux d activite"),
    ),
    Layout("activity_rates", "Eurostat's lfsa_argan", r"\blfsa argan\b", _BY_SEX_AND_AGE),
    Layout(
        "unemployment_rates",
        "INSEE's T302",
        r"\btxchom\b|^t302 .*taux de chomage",
        _BY_SEX_AND_AGE,
        _long_series("^txchom$|^taux de chomage"),
    ),
    Layout("unemployment_rates", "Eurostat's lfsa_urgan", r"\blfsa urgan\b", _BY_SEX_AND_AGE),
    Layout(
        "firm_sizes",
        "INSEE's establishments by commune",
        r"^(?=.*\bcodgeo\b).*\be\d\dts0nd\b",
        recipe=_establishments,
    ),
)


def recognise(sheet: Sheet) -> Layout | None:
    return next((layout for layout in LAYOUTS if layout.matches(sheet)), None)


def is_code_list(sheet: Sheet) -> bool:
    """INSEE ships one beside each coded CSV. It holds no figures."""
    return {"cod var", "cod mod"} <= set(map(fold, sheet.fields))
