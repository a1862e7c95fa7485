"""The labels of the territory model. A label's position is its code in the engine."""

PROFESSIONS = ("farmer", "craftsman", "executive", "intermediate", "employee", "worker")
SECTORS = ("agriculture", "industry", "building", "services")
STATUSES = ("student", "employed", "unemployed", "inactive", "retired")
HOUSEHOLD_TYPES = ("single", "couple", "couple_with_children", "lone_parent", "complex")
ROOMS = ("1", "2", "3", "4", "5+")

STUDENT, EMPLOYED, UNEMPLOYED, INACTIVE, RETIRED = range(len(STATUSES))
SERVICES = SECTORS.index("services")

# Everything beyond the territory's border, as a commune code and as an index.
OUTSIDE_CODE = "outside"
OUTSIDE = -2
NONE = -1

MAX_AGE = 110
AGES = MAX_AGE + 1
