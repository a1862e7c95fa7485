"""Which territory a label or a title speaks of."""

import re
from functools import lru_cache

from sources.layouts.vocabulary import code_of
from sources.reading import fold

METROPOLITAN, FRANCE = "metropolitan France", "France"
PREFERRED = (METROPOLITAN, FRANCE)  # the model's field comes first

_METROPOLITAN = r"(france )?(metro|metropole|metropolitaine|metropolitan|hexagone|hexagonale)"
_OVERSEAS = r"(les |the )?(dr?om|outre mer|overseas)"
# Names, then the codes of Eurostat, of ISO 3166, and of INSEE's BDM and Melodi.
_LABELS = {
    METROPOLITAN: re.compile(
        rf"{_METROPOLITAN}( france)?|france hors dr?om|fx|fxx|(\d{{4}} )?(france )?fm"
    ),
    FRANCE: re.compile(
        r"(ensemble |total )?france( entiere| total| (hors|y compris|excluding|including) .*)?"
        r"|fr|fra|250|fr d976|(\d{4} )?(france )?(f|fe|fhm)"
    ),
}
_ASIDE = re.compile(r"\b(hors|y compris|sauf|sans|excluding|including|except|without) [^,;.)]*")
_ELSEWHERE = re.compile(
    r"\b(ile de france|hauts de france|france de province|auvergne|rhone alpes|bourgogne"
    r"|franche comte|bretagne|val de loire|corse|grand est|normandie|aquitaine|occitanie"
    r"|pays de la loire|provence|paca|alsace|lorraine|champagne|picardie|pas de calais|limousin"
    r"|poitou|midi pyrenees|languedoc|guadeloupe|martinique|guyane|la reunion|mayotte"
    r"|(departement|commune|region|metropole) d[eu]?s? \w+"
    r"|allemagne|germany|deutschland|belgique|belgium|espagne|spain|italie|italy|portugal|suisse"
    r"|switzerland|luxembourg|pays bas|netherlands|royaume uni|united kingdom|irlande|ireland"
    r"|autriche|austria|pologne|poland|suede|sweden|danemark|denmark|norvege|norway|finlande?"
    r"|grece|greece|etats unis|united states|canada|quebec|japon|japan|maroc|morocco|algerie"
    r"|algeria|tunisie|tunisia|zone euro|euro area|union europeenne|european union(?! labour))\b"
)


@lru_cache(maxsize=4096)
def france_named(label: str) -> str | None:
    """METROPOLITAN or FRANCE, if the whole label is a name or a code of it."""
    spellings = (code_of(label), fold(label))
    return next((p for p in PREFERRED if any(map(_LABELS[p].fullmatch, spellings))), None)


def france_in(text: str) -> str | None:
    """METROPOLITAN or FRANCE, if a title or a footnote says that the figures are of it."""
    words = fold(text)
    if elsewhere_in(text):
        return None
    if re.search(rf"\b{_METROPOLITAN}\b", words):
        return FRANCE if re.search(rf"(\bet|\band|\+) {_OVERSEAS}\b", words) else METROPOLITAN
    return FRANCE if re.search(r"\bfrance\b", words) else None


def elsewhere_in(text: str) -> bool:
    """Whether the text names a part of France or another country, other than to leave it out."""
    return bool(_ELSEWHERE.search(without_asides(text)))


def without_asides(text: str) -> str:
    """The folded text, without clauses such as "hors Mayotte" or "y compris les étrangers"."""
    return fold(_ASIDE.sub("", text.casefold()))
