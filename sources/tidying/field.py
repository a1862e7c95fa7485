"""Whose figures a file holds, by its own words: all France, or another place, group or measure."""

import re
from collections import defaultdict
from collections.abc import Iterator

from sources.layouts import places, sdmx, vocabulary
from sources.layouts.headers import stem_of
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.vocabulary import GEO, code_of
from sources.reading import fold, is_missing, is_number, quote
from sources.schema import TableSpec
from sources.tidying.binding import find_field
from sources.tidying.model import Record, Row

# Columns that describe the figures, or their file. Any other may select among people.
_ABOUT_THE_FIGURES = re.compile(
    r"\b(dataflow|structure|action|freq\w*|obs|observation|conf|confidentiality|flags?|decimals"
    r"|units?|unites?|measure|mesure|indic\w*|variable|series?|idbank|id|code|libelle|label|title"
    r"|titre|name|nom|table|tableau|dataset|sources?|publisher|producteur|auteur|author|enquete"
    r"|survey|notes?|comment\w*|remarques?|remarks?|observations|description|definition|version"
    r"|update\w*|jour|maj|date|time|periode?|annee|year|url|lien|link|fichier|file|donnees|data"
    r"|qualite|quality|adjust\w*|adj|correction|transformation|methode?|methodology|currency"
    r"|devise|base|agedef|scenario|column|unnamed|extra|ok|checked|verifie)\b"
)
_PLACE_COLUMN = re.compile(
    r"\b(geo|ref area|reg|regions?|dep|dept|departements?|codgeo|communes?|nuts\d?|territoire"
    r"|location|pays|country)\b"
)
_EVERYONE = re.compile(
    r"z|na|sans objet|not applicable|national|(toutes?|tous|all) .*|.* (total|totale)"
    r"|pop|population|(population des )?menages( ordinaires)?"
)
_GROUP = re.compile(
    r"\b(immigre\w*|immigrants?|etrangere?s?|foreign\w*|natifs|natives?|nationals|handicap\w*"
    r"|disabled|diplome\w* d[eu]|non diplome\w*|tertiary education|qpv|quartiers prioritaires)\b"
)
_ANY_FIELD = re.compile(
    r"\b(population|personnes|persons|people|menages|households|ensemble|all|salaries|employees"
    r"|actifs|emploi|femmes|women|etablissements|familles|enfants|secteur|prive)\b"
)
# What a table is about anyway, so that a column may well say it of every row.
_SUBJECTS = {
    "birth_rates": r"f|2|females?|femmes?|women",
    "couples_by_age": r"(en |in a )?couple",
    "living_alone_by_age": r".*\b(seule?s?|alone)",
    "activity_rates": r"act|acti[fv]e?s?|population active",
    "unemployment_rates": r"une|unemployed|chom\w*|act|actifs",
    "occupations": r"act|actifs|population active",
    "contracts": r"sal|salaries|employees",
    "part_time": r"pt|temps partiel|part time|emp|en emploi|employed.*",
    "public_employment": r"(secteur |fonction )?publi\w+|emp|en emploi|employed.*",
    "self_employment": r"self.*|non salaries|independants|emp|en emploi|employed.*",
    "firm_sizes": r"etablissements|establishments",
    "wages": r"sal|salaries|employees|eqtp|temps complet|full time|(salaire )?net.*|prive",
}
_ACTIVITY = r"taux d activite|(activity|participation) rates?"
_EMPLOYMENT = r"taux d emploi|\bemployment (rates?|to population)|\blfsa ergan\b"
_UNEMPLOYMENT = r"taux de chomage|unemployment rates?"
_FULL_TIME = r"(temps (complet|plein)|full time)(?! equivalent)"
# For a table: words for what it holds, and for what is easily taken for it.
_LOOKALIKES = {
    "activity_rates": (_ACTIVITY, f"{_EMPLOYMENT}|{_UNEMPLOYMENT}"),
    "unemployment_rates": (_UNEMPLOYMENT, f"{_EMPLOYMENT}|{_ACTIVITY}|part d[eu] chomage"),
    "part_time": (r"temps partiel|part time", _FULL_TIME),
    "wages": (r"\bnets?\b", r"\b(bruts?|gross)\b"),
}


def stated(rows: list[Row]) -> str | None:
    """The field, as a footnote, a column or a title gives it."""
    record = next((row.records[0] for row in rows if row.records), None)
    if record is None:
        return None
    sheet, recipe = record.reading
    if recipe.field:
        return recipe.field
    columns = [text for name, text in record.theirs.items() if _is_place_column(name, text)]
    for place in filter(None, [record.ours.get(GEO), *columns]):
        if all(place in (r.ours.get(GEO), *r.theirs.values()) for row in rows for r in row.records):
            return place if "france" in fold(place) else places.france_named(place) or place
    return sheet.stated_field or sheet.territory


def doubts(spec: TableSpec, rows: list[Row]) -> Iterator[str]:
    """One warning for each sheet, at most. What a mapping says in `where` or `field` is meant."""
    by_reading: dict[int, list[Record]] = defaultdict(list)
    for record in (record for row in rows for record in row.records):
        by_reading[id(record.reading)].append(record)
    for records in by_reading.values():
        if records[0].reading.recipe.field:
            continue
        if doubt := _in_columns(spec, records) or _in_headings(spec, records):
            yield doubt


def _in_columns(spec: TableSpec, records: list[Record]) -> str | None:
    first = records[0]
    sheet, recipe = first.reading
    chosen = {find_field(sheet, name) for name in (*recipe.where, *recipe.sum_over)}
    used = {field for column, field in first.headers.items() if column != GEO}
    for field in first.theirs:
        if field in chosen | used or sdmx.is_label_column(sheet.fields, field):
            continue
        texts = {record.theirs.get(field, "") for record in records}
        text = first.theirs[field]
        if len(texts) == 1 and _selects(spec, field, text, field == first.headers.get(GEO)):
            return (
                f"{first.place}: {quote(field)} is {quote(text)}, as in every row used, but "
                f"{_expected(spec)}"
            )
    return None


def _expected(spec: TableSpec) -> str:
    return (
        f"{spec.name} stands for everyone in France. Give figures for the whole, or say whose "
        f'these are with field = "..." under [{spec.name}] in {MAPPING_FILE}.'
    )


def _is_place_column(field: str, text: str) -> bool:
    names_france = "france" in fold(text) and places.france_named(text)
    return bool(names_france or _PLACE_COLUMN.fullmatch(code_of(field)))


def _selects(spec: TableSpec, field: str, text: str, is_geo: bool) -> bool:
    """Whether a column that holds this one value leaves somebody out."""
    name = code_of(field)
    if is_missing(text) or vocabulary.is_total(text) or _EVERYONE.fullmatch(code_of(text)):
        return _is_narrow(text)
    if is_geo or _is_place_column(field, text):
        return not places.france_named(text) and not places.france_in(text)
    if name.startswith(("source", "note", "comment", "remar")) or places.france_in(text):
        return bool(places.france_in(text)) and _is_narrow(text)
    if is_number(text):
        return bool(_PLACE_COLUMN.search(name))
    # A single figure may well be that of a sex, an age or a contract.
    is_subject = spec.key or re.fullmatch(_SUBJECTS.get(spec.name, ""), code_of(text))
    return _is_narrow(text) or not (is_subject or _ABOUT_THE_FIGURES.search(name))


def _is_narrow(text: str) -> bool:
    return places.elsewhere_in(text) or bool(_GROUP.search(places.without_asides(text)))


def _in_headings(spec: TableSpec, records: list[Record]) -> str | None:
    first = records[0]
    sheet, recipe = first.reading
    others = {field: text for field, text in first.theirs.items() if not is_number(text)}
    header = first.headers.get(spec.measures[0].name, "")
    texts = [*sheet.headings, header, stem_of(sheet.grid.file)]
    # A title may list what the columns then tell apart.
    is_chosen = recipe.where or any(
        vocabulary.is_total(text) or _is_place_column(field, text)
        for field, text in others.items()
        if field not in first.headers.values() or field == first.headers.get(GEO)
    )
    suspects = [t for t in texts if _is_narrow(t) and (not is_chosen or t == sheet.stated_field)]
    if (said := sheet.stated_field) and not places.france_in(said):
        suspects += [] if _ANY_FIELD.search(fold(said)) else [said]
    if suspects:
        return f"{sheet.grid.name} says {quote(suspects[0])}, but {_expected(spec)}"
    if spec.name in _LOOKALIKES:
        right, wrong = _LOOKALIKES[spec.name]
        texts = [*sheet.headings, header, *others.values()]
        found = [text for text in texts if re.search(wrong, fold(text))]
        if found and not any(re.search(right, fold(text)) for text in texts):
            return (
                f"{sheet.grid.name} says {quote(found[0])}, but {spec.name} is another measure. "
                f"{spec.description} Check that this is the right file."
            )
    return None
