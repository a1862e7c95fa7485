"""What the tables leave out, where the user should know that something stands in for it."""

from collections.abc import Iterator, Sequence

import polars as pl

from sources.territory.model import TerritorySources

CODES_SHOWN = 8
HELP = "docs/territory.md lists the files to download."
WITHOUT = {
    "households": "No table counts households, so they have the national size in every commune.",
    "jobs": "No table counts jobs, so they are placed by the communes' populations.",
    "births": "No table gives births and deaths, so national rates stand in.",
    "exits": "No table gives departures from the territory, so their rate is assumed.",
}


def gaps(sources: TerritorySources) -> Iterator[str]:
    facts = sources.facts
    if facts.filter(topic="ages")["category"].n_unique() < 2:
        yield f"No table gives ages by commune, so the national pyramid stands in. {HELP}"
    yield from (note for topic, note in WITHOUT.items() if topic not in facts["topic"])
    for year in sources.years("population"):
        counted = facts.filter(topic="population", year=year)["code"]
        if missing := sorted(set(sources.communes["code"]) - set(counted)):
            yield (
                f"The count of {year} lacks {some(missing)}. No run can start from it and no "
                "calibration end there, and a hindcast can score only the other communes."
            )


def some(codes: Sequence[str] | pl.Series) -> str:
    more = f" and {len(codes) - CODES_SHOWN} more" if len(codes) > CODES_SHOWN else ""
    return ", ".join(list(codes)[:CODES_SHOWN]) + more
