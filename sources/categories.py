"""The labels that every stage shares. A label's position is its code in the engine."""

SEXES = ("female", "male")
OCCUPATIONS = ("blue_collar", "middle", "manager")

FIRST_WORKING_AGE = 15
LAST_WORKING_AGE = 64
BAND_YEARS = 5
AGE_BANDS = tuple(
    f"{age}-{age + BAND_YEARS - 1}"
    for age in range(FIRST_WORKING_AGE, LAST_WORKING_AGE, BAND_YEARS)
)

CONTRACTS = ("oec", "ftc", "public", "director")
STATES = (*CONTRACTS, "unemployed", "inactive", "student", "retired", "outside")
JOB_STATUSES = ("filled", "vacant", "pending", "none")
ROLES = ("single", "partner", "lone_parent", "child", "other")
