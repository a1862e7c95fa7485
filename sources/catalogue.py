"""Every table that the model reads, with the origin of its embedded figures."""

from sources.categories import (
    AGE_BANDS,
    CONTRACTS,
    FIRST_WORKING_AGE,
    LAST_WORKING_AGE,
    OCCUPATIONS,
    SEXES,
)
from sources.schema import Category, Classes, Key, Measure, Steps, TableSpec

REFERENCE_YEAR = 2014
OLDEST_AGE = 110
LAST_FERTILE_AGE = 55
PYRAMID = "population_by_age"

HOUSEHOLD_TYPES = (
    "man_alone",
    "woman_alone",
    "several_persons_no_family",
    "couple_without_children",
    "couple_with_children",
    "lone_parent",
)
CENSUS_STATUSES = ("student", "retired", "other_inactive", "active")
FAMILY_FIGURES = (
    "mean_age_gap",
    "mean_absolute_age_gap",
    "unions_per_year",
    "separations_per_year",
    "with_parents_18_24_percent",
    "with_parents_25_29_percent",
    "lone_mothers_percent",
    "large_families_percent",
)
EMPLOYMENT_FIGURES = (
    "public_employees",
    "self_employed_percent",
    "oec_tenure_over_one_year_percent",
)

SEX = Category("sex", SEXES)
AGE_BAND = Category("age_band", AGE_BANDS)
OCCUPATION = Category("occupation", OCCUPATIONS)
WORKING_AGES = Classes("age", FIRST_WORKING_AGE, LAST_WORKING_AGE)
ADULT_AGES = Classes("age", FIRST_WORKING_AGE)
PERSONS = Measure("persons", count=True)
PERCENT = Measure("percent", per=100)

METROPOLITAN = "metropolitan France"
WITHOUT_MAYOTTE = "France excluding Mayotte"
PAPER = "Kant, Ballot and Goudet"
SURVEY_EXTRACT = "Labour force survey, fourth quarter: our tabulation of a teaching extract"

_DEMOGRAPHY = (
    TableSpec(
        PYRAMID,
        "The age pyramid on 1 January, in completed years. The last age holds all above it.",
        (SEX, Steps("age", 0, 85, limit=OLDEST_AGE, open_ended=True)),
        (PERSONS,),
        unit="persons",
        publisher="INSEE",
        table="Population estimates, data of the age pyramid",
        year=2014,
        field=METROPOLITAN,
    ),
    TableSpec(
        "death_rates",
        "The risk of dying within the year, by the age reached in that year.",
        (SEX, Steps("age", 0, 85, limit=OLDEST_AGE)),
        (Measure("deaths_per_100000", per=100_000),),
        unit="deaths per 100,000",
        publisher="INSEE",
        table="La situation démographique, table 69",
        year=2014,
        field=METROPOLITAN,
    ),
    TableSpec(
        "birth_rates",
        "Fertility by the age that the mother reaches in the year.",
        (Steps("age", 15, 49, limit=LAST_FERTILE_AGE),),
        (Measure("births_per_10000", per=10_000),),
        unit="births per 10,000 women",
        publisher="INSEE",
        table="Bilan démographique 2016, fertility by mother's age",
        year=2014,
        field=METROPOLITAN,
    ),
    TableSpec(
        "households_by_type",
        "Households and their members, by the type of the main family.",
        (Category("household_type", HOUSEHOLD_TYPES),),
        (Measure("households", count=True), PERSONS),
        unit="households; persons",
        publisher="INSEE",
        table="Census, FAM T1",
        year=2014,
        field=WITHOUT_MAYOTTE,
    ),
    TableSpec(
        "households_by_size",
        "Households by number of members. Size 6 holds all larger ones.",
        (Steps("size", 1, 6, open_ended=True),),
        (PERCENT,),
        unit="percent of households",
        publisher="Eurostat",
        table="ilc_lvph03 (EU-SILC)",
        year=2014,
        field="France",
        shares_over="size",
    ),
    TableSpec(
        "couples_by_age",
        "People who say that they are in a couple.",
        (SEX, ADULT_AGES),
        (PERCENT,),
        unit="percent of the age group",
        publisher="INED, from the INSEE census",
        table="Couples by age and sex: our straight line between 2006 and 2020",
        year=2014,
        field=METROPOLITAN,
    ),
    TableSpec(
        "living_alone_by_age",
        "People who live alone.",
        (ADULT_AGES,),
        (PERCENT,),
        unit="percent of the age group, in households",
        publisher="INSEE",
        table="Census, FAM G2",
        year=2014,
        field=WITHOUT_MAYOTTE,
    ),
    TableSpec(
        "children_of_couples",
        "Children of any age who live with a couple, married or not.",
        (Classes("age", 0),),
        (PERSONS,),
        unit="persons",
        publisher="INSEE",
        table="Census, FAM7",
        year=2014,
        field=WITHOUT_MAYOTTE,
    ),
    TableSpec(
        "family_figures",
        "Single figures on couples, leaving home and families.",
        (Key("figure", FAMILY_FIGURES),),
        (Measure("value"),),
        unit="years (gaps), couples a year, or percent",
        publisher="INSEE, partly as quoted in the press",
        table="Insee Première 1531, 1613, 1686 and others, on years from 2009 to 2016",
        year=2013,
        field="France",
    ),
)

_LABOUR = (
    TableSpec(
        "activity_rates",
        "People employed or unemployed in the ILO sense, yearly average.",
        (SEX, AGE_BAND),
        (PERCENT,),
        unit="percent of the age group",
        publisher="INSEE",
        table="Labour force survey, long series T101",
        year=2014,
        field=WITHOUT_MAYOTTE,
    ),
    TableSpec(
        "unemployment_rates",
        "Unemployment in the ILO sense, yearly average.",
        (SEX, AGE_BAND),
        (PERCENT,),
        unit="percent of the labour force",
        publisher="INSEE",
        table="Labour force survey, long series T302",
        year=2014,
        field=METROPOLITAN,
    ),
    TableSpec(
        "students_and_retirees",
        "Self-declared status at each working age. Students who work count as active.",
        (
            SEX,
            Steps("age", FIRST_WORKING_AGE, LAST_WORKING_AGE),
            Category("status", CENSUS_STATUSES),
        ),
        (PERSONS,),
        unit="persons",
        publisher="INSEE",
        table="Harmonised censuses (Saphir), as aggregated by CPESR",
        year=2013,
        field=WITHOUT_MAYOTTE,
    ),
    TableSpec(
        "occupations",
        "The employed and unemployed by occupation, without farmers, craftsmen and traders.",
        (SEX, AGE_BAND, OCCUPATION),
        (PERSONS,),
        unit="persons",
        publisher="INSEE",
        table="Harmonised censuses (Saphir), as aggregated by CPESR",
        year=2013,
        field=WITHOUT_MAYOTTE,
    ),
    TableSpec(
        "occupation_shares",
        "Occupations within each age group, which we take to cover everyone of that age.",
        (WORKING_AGES, OCCUPATION),
        (PERCENT,),
        unit="percent of the age group",
        publisher=PAPER,
        table="JASSS 23(4) 4, 2020, table 6",
        year=2014,
        field="France",
        shares_over="occupation",
    ),
    TableSpec(
        "contracts",
        "Employees on open-ended and temporary contracts. The unclassified are left out.",
        (WORKING_AGES, Category("contract", ("oec", "ftc"), enum=CONTRACTS)),
        (PERSONS,),
        unit="persons",
        publisher="ILO",
        table="ILOSTAT EES_TEES_SEX_AGE_JOB_NB",
        year=2014,
        field="France, public and private employees",
    ),
    *(
        TableSpec(
            name,
            description,
            (SEX, WORKING_AGES),
            (PERCENT,),
            unit="percent of the employed",
            publisher="INSEE",
            table=SURVEY_EXTRACT,
            year=2012,
            field=METROPOLITAN,
        )
        for name, description in (
            ("part_time", "People who work part time."),
            ("public_employment", "Employees of the state, local government and hospitals."),
            ("self_employment", "The self-employed, with family workers."),
        )
    ),
    TableSpec(
        "employment_figures",
        "Single figures on the public service, self-employment and tenure.",
        (Key("figure", EMPLOYMENT_FIGURES),),
        (Measure("value"),),
        unit="persons, or percent",
        publisher="INSEE and DARES, partly as quoted in the press",
        table="Public service staff and labour force survey, 2014; tenure, 2012",
        year=2014,
        field="France",
    ),
    TableSpec(
        "firm_sizes",
        "Establishments by number of employees. Class 0 includes those of unknown size.",
        (Classes("employees", 0),),
        (Measure("establishments", count=True),),
        unit="establishments",
        publisher="INSEE",
        table="Establishments by size class and commune, summed",
        year=2014,
        field=METROPOLITAN,
    ),
    TableSpec(
        "wages",
        "Mean net wage, full-time equivalent.",
        (OCCUPATION, WORKING_AGES),
        (Measure("euros_per_month"),),
        unit="euros a month",
        publisher=PAPER,
        table="JASSS 23(4) 4, 2020, table 5",
        year=2014,
        field="France",
    ),
)

_TARGETS = (
    TableSpec(
        "calibration_targets",
        "The indicators that calibration aims at, beside the paper's targets and results.",
        (Key("indicator"),),
        (
            Measure("france_2014"),
            Measure("paper_target", optional=True),
            Measure("paper_result", optional=True),
        ),
        unit="given in each row",
        publisher=f"{PAPER}; INSEE",
        table="JASSS 23(4) 4, 2020, tables 5 and 6; T101 and T302 for rates by age",
        year=2014,
        field="France",
        texts=("unit",),
        order=("indicator", "unit", "france_2014", "paper_target", "paper_result"),
    ),
    TableSpec(
        "flow_targets",
        "Further targets of the default model: moves, separations, finer statuses and spending.",
        (Key("indicator"),),
        (Measure("value"),),
        unit="given in each row",
        publisher="Eurostat; INSEE; DARES; DEPP; DGAFP; DREES; France Strategie; Unedic",
        table="Given in each row, on years from 2003 to 2016",
        year=2014,
        field="France",
        texts=("unit", "source"),
        order=("indicator", "unit", "value", "source"),
    ),
    TableSpec(
        "validation_figures",
        "Figures kept out of calibration. Some are the paper's own results: see `source`.",
        (Key("indicator"),),
        (Measure("value"),),
        unit="given in each row",
        publisher=f"INSEE; DARES; Eurostat; ILO; Unedic; Banque de France; {PAPER}",
        table="Given in each row, on years from 2008 to 2024",
        year=2014,
        field="France",
        texts=("unit", "source"),
        order=("indicator", "unit", "value", "source"),
    ),
)

CATALOGUE: dict[str, TableSpec] = {spec.name: spec for spec in _DEMOGRAPHY + _LABOUR + _TARGETS}
