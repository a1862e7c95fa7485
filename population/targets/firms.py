"""Expected private employers by size class, as units of bounded size."""

from dataclasses import dataclass

import numpy as np

from population.model import MAX_UNIT_EMPLOYEES, Floats, Integers
from population.targets.published import target
from population.targets.reconciliation import Ledger
from sources import Sources
from sources.errors import InputError

# Our assumptions: within a class, establishments of size s are as frequent as s ** -exponent.
CLOSED_CLASS_EXPONENT = 1.0
OPEN_CLASS_EXPONENT = 2.0
OPEN_CLASS_SPAN = 10  # the open class ends at this multiple of its first size

ESTABLISHMENT_LIMIT = 0.6  # wide, since the mean size of each class is assumed
MAX_VACANCY_RATE = 0.25
THOUSAND = 1000


@dataclass(frozen=True)
class SizeClass:
    """The employers of one class. Each size is a whole establishment's staff."""

    label: str
    sizes: Integers
    establishments: Floats

    @property
    def pieces(self) -> Integers:
        """The number of units into which an establishment of each size is split."""
        return -(-self.sizes // MAX_UNIT_EMPLOYEES)

    @property
    def units(self) -> Floats:
        return self.establishments * self.pieces

    @property
    def employees(self) -> float:
        return float(self.establishments @ self.sizes)


def expect_firms(
    sources: Sources, employees: float, directors: float, ledger: Ledger
) -> tuple[SizeClass, ...]:
    """The classes of employers, which together hold exactly the private employees."""
    rows = sources["firm_sizes"].sort("employees_min")
    published = [
        _size_class(max(low, 1), high, count)
        for low, high, count in rows.select(
            "employees_min", "employees_max", "establishments"
        ).rows()
        if high != 0 and count > 0
    ]
    implied = sum(each.employees for each in published)
    ledger.record(
        "firm_sizes",
        "private employees",
        implied,
        employees,
        against="population_by_age and activity_rates",
        rule="establishments of every class scaled to the private employees",
        limit=ESTABLISHMENT_LIMIT * implied,
    )
    classes = tuple(
        SizeClass(each.label, each.sizes, each.establishments * employees / implied)
        for each in published
    )
    units = sum(each.units.sum() for each in classes)
    if units > directors:
        raise InputError(
            f"firm_sizes needs {units:,.0f} directors for its employers, and employment_figures "
            f"(self_employed_percent) gives {directors:,.0f}: a gap of {units - directors:,.0f}. "
            "Raise the share of the self-employed, or give fewer small employers."
        )
    return classes


def expect_vacancies(sources: Sources, employees: float) -> float:
    vacancies = THOUSAND * target(sources, "vacancies")
    most = MAX_VACANCY_RATE * employees
    if not 0 <= vacancies <= most:
        raise InputError(
            f"calibration_targets gives {vacancies:,.0f} vacancies, and activity_rates "
            f"{employees:,.0f} private employees, who can carry 0 to {most:,.0f}. "
            "Give the vacancies of the same field, in thousands."
        )
    return vacancies


def _size_class(low: int, high: int | None, establishments: float) -> SizeClass:
    sizes = np.arange(low, (high or OPEN_CLASS_SPAN * low) + 1)
    weights = sizes ** -(CLOSED_CLASS_EXPONENT if high else OPEN_CLASS_EXPONENT)
    label = f"{low}-{high}" if high else f"{low}+"
    return SizeClass(label, sizes, establishments * weights / weights.sum())
