"""How to draw one of our tables from a sheet: ours for known layouts, the user's in TOML."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from sources.catalogue import CATALOGUE
from sources.errors import InputError
from sources.layouts.units import unit_in
from sources.reading import parse_toml, quote, read_bytes
from sources.reading.cells import suggestion

MAPPING_FILE = "sources.toml"

Texts = Annotated[list[str], BeforeValidator(lambda v: v if isinstance(v, list) else [v])]


class Recipe(BaseModel):
    """One entry of a mapping file. docs/data.md describes each key."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    file: str | None = None
    sheet: Texts = []
    header_row: int | None = Field(default=None, ge=1)
    columns: dict[str, str] = {}
    across: dict[str, dict[str, str]] = {}
    codes: dict[str, dict[str, str]] = {}
    set: dict[str, str] = {}
    where: dict[str, Texts] = {}
    exclude: dict[str, Texts] = {}
    sum_over: Texts = []
    unit: str | None = None
    decimal: Literal[".", ","] | None = None
    year: int | None = None
    periods: Literal["mean", "sum"] | None = None
    repeated: Literal["first", "last"] | None = None
    ages: Literal["reached", "completed"] | None = None
    field: str | None = None

    @field_validator("file")
    @classmethod
    def _is_a_path(cls, file: str) -> str:
        if re.search(r"[\x00-\x1f]", file):  # TOML reads the \n of "data\new.csv" as a line end
            raise ValueError("separate folders with /, not with a backslash")
        return file

    @field_validator("unit")
    @classmethod
    def _is_a_unit(cls, unit: str) -> str:
        if unit_in(unit) is None:
            raise ValueError("use units, thousands, millions, share, percent, or per 1000")
        return unit

    def over(self, base: "Recipe") -> "Recipe":
        """`base`, with the keys that this recipe states."""
        return base.model_copy(update=self.model_dump(exclude_unset=True))


@dataclass(frozen=True)
class Mapping:
    """A mapping file: recipes by table, and patterns of file names to leave alone."""

    recipes: dict[str, list[Recipe]] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)


def read_mapping(path: Path) -> Mapping:
    content = parse_toml(path.name, read_bytes(path))
    ignore = content.pop("ignore", [])
    ignore = ignore if isinstance(ignore, list) else [ignore]
    if not all(isinstance(pattern, str) for pattern in ignore):
        raise InputError(f'{path.name}: write ignore as a list of names: ignore = ["notes.csv"].')
    recipes = {}
    for table, entries in content.items():
        check_table_name(table, f"{path.name}: ")
        entries = entries if isinstance(entries, list) else [entries]
        recipes[table] = [_recipe(f"{path.name}, [{table}]", entry) for entry in entries]
        if len(entries) > 1 and not all(recipe.file for recipe in recipes[table]):
            raise InputError(f"{path.name}: give a `file` to each entry of [[{table}]].")
    return Mapping({table: found for table, found in recipes.items() if found}, ignore)


def check_table_name(name: str, prefix: str = "") -> None:
    if name not in CATALOGUE:
        raise InputError(
            f"{prefix}There is no table {quote(name)}.{suggestion(name, list(CATALOGUE))} "
            "`worksim sources list` names them all."
        )


def _recipe(place: str, entry: Any) -> Recipe:
    try:
        return Recipe.model_validate(entry)
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"]))
        if fault["type"] == "extra_forbidden":
            keys = list(Recipe.model_fields)
            raise InputError(
                f"{place}: there is no key {quote(key)}.{suggestion(key, keys)} "
                f"The keys are {', '.join(keys)}."
            ) from None
        raise InputError(f"{place}, {quote(key)}: {fault['msg']}. Correct it.") from None
