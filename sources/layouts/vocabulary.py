"""The French and English words for our columns and labels."""

import re
from functools import lru_cache

from sources.reading import fold

VALUE = "value"  # the figure of a cross table, or of a file with only one
YEAR = "year"
GEO = "geo"
UNIT = "unit"

_AGE = (
    "age|ages|age band|age group|age class|age range|age x|ageq|age quinquennal|tranche d age"
    "|classe d age|groupe d age|age de la mere|age of mother|mother s age|age en annees"
)
_DIMENSION_NAMES = {
    "sex": "sexe|gender|genre",
    "age": _AGE,
    "age_band": _AGE,
    "age_min": "min age|age minimum|age from|age debut",
    "age_max": "max age|age maximum|age to|age fin",
    "size": "taille|household size|taille du menage|n person|number of persons",
    "household_type": "type de menage|type of household",
    "status": "statut|situation",
    "occupation": "profession|csp|pcs|categorie socioprofessionnelle",
    "contract": "contrat|type de contrat|contract type",
    "employees": "salaries|size class|tranche d effectif",
    "employees_min": "salaries min|effectif min",
    "employees_max": "salaries max|effectif max",
    "figure": "chiffre|indicateur|indicator|name|nom",
    "indicator": "indicateur|name|nom",
    YEAR: "annee|time|time period|period|periode|date|millesime",
    GEO: "geopolitical entity|country|pays|ref area|reference area",
}
_OTHER_NAMES = {
    "persons": "personnes|people|population|pop|effectif|effectifs|nombre|number|count|individus",
    "households": "menages|nombre de menages",
    "establishments": "etablissements|nombre d etablissements|nombre|number|count",
    "percent": "pourcentage|percentage|pct|taux|rate|part|share|proportion",
    "deaths_per_100000": "deaths|deces|quotient|quotient de mortalite|death rate|rate|taux",
    "births_per_10000": "births|naissances|taux de fecondite|fertility rate|rate|taux",
    "euros_per_month": "euros|euros par mois|wage|salaire|salaire net|salaire mensuel",
    "france_2014": "target|cible",
    "paper_target": "",
    "paper_result": "",
    "source": "",
    UNIT: "unite|unit of measure|unit measure|unite de mesure",
    VALUE: "valeur|obs value|observation value|values|valeurs",
}
_LABELS = {
    "sex": {
        "female": "f|2|femme|femmes|feminin|sexe feminin|females|woman|women|nombre de femmes",
        "male": "m|h|1|homme|hommes|masculin|sexe masculin|males|man|men|nombre d hommes",
    },
    "occupation": {
        "blue_collar": "blue collars|ouvriers et employes|employes et ouvriers",
        "middle": "intermediate|professions intermediaires|profession intermediaire",
        "manager": "managers|cadre|cadres|cadres et professions intellectuelles superieures",
    },
    "contract": {
        "oec": "cdi|permanent|open ended|contrat a duree indeterminee",
        "ftc": "cdd|temporary|fixed term|contrat a duree determinee",
    },
    "status": {
        "student": "students|etudiant|etudiants|eleves etudiants|eleves et etudiants",
        "retired": "retirees|retraite|retraites",
        "other_inactive": "autre inactif|autres inactifs",
        "active": "actif|actifs",
    },
    "household_type": {
        "man_alone": "homme seul|hommes seuls",
        "woman_alone": "femme seule|femmes seules",
        "several_persons_no_family": "autres menages sans famille|plusieurs personnes sans famille",
        "couple_without_children": "couple sans enfant|couples sans enfant",
        "couple_with_children": "couple avec enfant|couple avec enfant s|couples avec enfant s"
        "|couple avec enfants|couples avec enfants",
        "lone_parent": "famille monoparentale|familles monoparentales",
    },
}
CATEGORY_NAMES = tuple(_LABELS)

_TOTAL = re.compile(
    r"t|e|tot|all|tous|toutes|sum|somme|both|both sexes|all ages|tous ages|les deux sexes"
    r"|(grand |sous |sub ?)?total( .*)?|totaux|ensemble( .*)?"
)
_REMARK = re.compile(
    r"#|//|\*+ |\(\d\) |n\.? ?b\b|(sources?|notes?|champ|lecture|field|unit[eé]?s?)\s*:", re.I
)
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_UNIT_WORDS = re.compile(r"\b(en |in )?(milliers|thousands|millions)\b|\b(per|pour) \d.*|(en )?%")
# The ILO starts each code with the name of its list: SEX_F, AGE_5YRBANDS_Y15-19.
_CODE_LIST = re.compile(r"^(SEX|AGE_[0-9A-Z]+)_")

# The ways to count an age: at the last birthday, at the end of the year, or at its start.
AGE_DEFINITIONS = {
    "completed": re.compile(
        r"\b((en )?(annees )?revolue?s?|(in )?completed( years)?|complet$|(at )?last birthday"
        r"|exacts?|probdeath)\b"
    ),
    "reached": re.compile(
        r"\b(atteint( dans l annee| au 31 decembre)?|reach(ed)?( (in|during) the year)?"
        r"|au 31 decembre|en difference de millesimes?)\b"
    ),
    "january": re.compile(r"\b(au 1er janvier|on 1(st)? january)\b"),
}


@lru_cache(maxsize=65_536)
def code_of(text: str) -> str:
    """The folded label, or its code where SDMX gives both, as in "FR:France"."""
    coded = re.match(r"([A-Z0-9_-]+|[a-z0-9_]+): ?\S", text)
    return fold(_CODE_LIST.sub("", coded[1] if coded else text))


@lru_cache(maxsize=4096)
def _stem(header: str) -> str:
    """A header without its unit or spacing: "Effectif (en milliers)" gives "effectif"."""
    stem = _UNIT_WORDS.sub("", code_of(_BRACKETS.sub("", header)))
    if "age" in stem.split():
        for definition in AGE_DEFINITIONS.values():
            stem = definition.sub("", stem)
    return stem.replace(" ", "") or ("percent" if "%" in header else "")


def _stems(names: dict[str, str]) -> dict[str, frozenset[str]]:
    return {
        column: frozenset(filter(None, map(_stem, [column, *others.split("|")])))
        for column, others in names.items()
    }


_STEMS = _stems(_DIMENSION_NAMES | _OTHER_NAMES)
_CODES = {
    category: {
        fold(word): label for label, words in labels.items() for word in [label, *words.split("|")]
    }
    for category, labels in _LABELS.items()
}


def names(header: str, column: str) -> bool:
    """Whether a header is one of the names of our column."""
    return _stem(header) in _STEMS[column]


def names_dimension(header: str) -> bool:
    return any(names(header, column) for column in _DIMENSION_NAMES)


def is_known_header(header: str) -> bool:
    return any(names(header, column) for column in _STEMS)


def label_of(category: str, text: str) -> str | None:
    """Our label for the text, if it has one."""
    codes = _CODES[category]
    return codes.get(code_of(text)) or codes.get(fold(_BRACKETS.sub("", text)))


@lru_cache(maxsize=65_536)
def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(code_of(text)))


def is_remark(text: str) -> bool:
    """Whether a row that starts so is a footnote, whatever else it holds."""
    return bool(_REMARK.match(text))
