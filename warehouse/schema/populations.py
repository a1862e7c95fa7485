"""Synthetic populations as they are before the first simulated week, and their sources."""

from warehouse.schema.columns import CONTRACT, OCCUPATION, SCALE, SEED, SEX, UNIT, VERSION
from warehouse.schema.declaration import (
    BIGINT,
    BOOLEAN,
    DOUBLE,
    INTEGER,
    TEXT,
    Column,
    Register,
    Table,
    View,
)

POPULATIONS = Register(
    "populations",
    "One row for each synthetic population.",
    "population_id",
    (SCALE, SEED, Column("fingerprint", TEXT, "A digest of the source tables' figures."), VERSION),
)

SOURCE_TABLES = Table(
    "source_tables",
    "The files and years from which a population, and so each of its runs, was computed.",
    POPULATIONS,
    (
        Column("table_name", TEXT, "The source table."),
        Column("origin", TEXT, "The file that it was read from, or `embedded`."),
        Column("year", INTEGER, "The year of its figures, if known."),
        Column("publisher", TEXT, "Who published it."),
        Column("publication", TEXT, "The publisher's table."),
        Column("field", TEXT, "The people and places that it covers."),
        UNIT,
        Column("fingerprint", TEXT, "A digest of its figures."),
        Column("warnings", TEXT, "Reasons to doubt a user's file, one a line."),
    ),
)

INDIVIDUALS = Table(
    "individuals",
    "People of all ages, before the warm-up.",
    POPULATIONS,
    (
        Column("individual_id", INTEGER, "The person, from 0 in each population."),
        Column("household_id", INTEGER, "Their household."),
        SEX,
        Column("age", INTEGER, "Age in completed years."),
        Column("role", TEXT, "single, partner, lone_parent, child or other."),
        Column("state", TEXT, "As in `stocks`; `outside` under 15 and over 64."),
        Column("occupation", TEXT, "blue_collar, middle or manager; null under 15."),
        Column("job_id", INTEGER, "The job held, if any."),
        Column("has_worked", BOOLEAN, "Whether they ever held a job."),
        Column("experience_weeks", INTEGER, "General human capital, in weeks of work."),
        Column("occupation_weeks", INTEGER, "Human capital in the occupation, in weeks of work."),
        Column("tenure_weeks", INTEGER, "Weeks in the present job."),
        Column("jobless_weeks", INTEGER, "Weeks in the present unemployment or inactivity."),
        Column("benefit_weeks", INTEGER, "Weeks of unemployment benefit left."),
        Column("wage", "FLOAT", "Present or last net wage, euros a month at full time; else 0."),
    ),
)

HOUSEHOLDS = Table(
    "households",
    "Households, before the warm-up.",
    POPULATIONS,
    (
        Column("household_id", INTEGER, "The household, from 0 in each population."),
        Column("household_type", TEXT, "Its composition."),
        Column("size", INTEGER, "People who live in it."),
    ),
)

FIRMS = Table(
    "firms",
    "Employers, before the warm-up. A large private employer is split into several units.",
    POPULATIONS,
    (
        Column("firm_id", INTEGER, "The unit, from 0 in each population."),
        Column("sector", TEXT, "private or public."),
        Column("employees", INTEGER, "Agents that the unit employs, its director apart."),
        Column("legal_size", INTEGER, "Staff of the whole employer, to which the law looks."),
        Column("director_id", INTEGER, "The director's `individual_id`; null if public."),
    ),
)

JOBS = Table(
    "jobs",
    "Jobs, before the warm-up.",
    POPULATIONS,
    (
        Column("job_id", INTEGER, "The job, from 0 in each population."),
        Column("firm_id", INTEGER, "The employer."),
        Column("status", TEXT, "filled or vacant."),
        CONTRACT,
        OCCUPATION,
        Column("hours", DOUBLE, "Hours a week."),
        Column("contract_weeks", INTEGER, "Length of a fixed-term contract; else 0."),
        Column("individual_id", INTEGER, "The holder; null if vacant."),
    ),
)

POPULATION_FIT = Table(
    "population_fit",
    "Each cell of each margin: what the sources ask for, and what the population has.",
    POPULATIONS,
    (
        Column("margin", TEXT, "The margin."),
        Column("cell", TEXT, "The cell of that margin."),
        Column("target", DOUBLE, "The reconciled published figure, in agents."),
        Column("fitted", DOUBLE, "Agents in the population."),
    ),
)

MARGIN_FIT = View(
    "margin_fit",
    "`population_fit`, margin by margin.",
    (
        POPULATIONS.key_column,
        Column("margin", TEXT, "The margin."),
        Column("cells", BIGINT, "Its cells."),
        Column("target", DOUBLE, "The sum of their targets, in agents."),
        Column("fitted", DOUBLE, "The sum of their agents."),
        Column("largest_gap", DOUBLE, "The largest gap in one cell, unsigned, in agents."),
    ),
    """
    SELECT population_id, margin, count(*) AS cells, sum(target) AS target, sum(fitted) AS fitted,
        max(abs(fitted - target)) AS largest_gap
    FROM population_fit GROUP BY ALL
    """,
)

POPULATION_RECONCILIATION = Table(
    "population_reconciliation",
    "Published figures that were adjusted so that the margins agree with each other.",
    POPULATIONS,
    (
        Column("table_name", TEXT, "The source table."),
        Column("category", TEXT, "The figure within it."),
        Column("published", DOUBLE, "What the table gives."),
        Column("reconciled", DOUBLE, "What the population is fitted to, in the same unit."),
        Column("rule", TEXT, "How the one was made from the other."),
    ),
)

DECLARATIONS = (
    POPULATIONS,
    SOURCE_TABLES,
    INDIVIDUALS,
    HOUSEHOLDS,
    FIRMS,
    JOBS,
    POPULATION_FIT,
    MARGIN_FIT,
    POPULATION_RECONCILIATION,
)
