"""The jobs on offer each year (section 8.1.2.2): a trend, plus the scenario."""

import numpy as np

from population.model import Floats, Integers
from simulation.territory.forces.proximity_services import service_classes, service_jobs
from simulation.territory.region import Region
from simulation.territory.rules.records import Decision
from simulation.territory.scenario import Forcing, share_change
from sources.territory.figures import chapter
from sources.territory.labels import SERVICES


class Offers:
    """Offers are fractional. Each cell has its own threshold for rounding, so none flickers."""

    def __init__(self, region: Region, forcing: Forcing) -> None:
        territory, values = region.territory, region.values
        self._forcing, self._values, self._trends = forcing, values, territory.trends
        self._jobs = territory.job_offers.astype(float)

        # Proximity jobs have the professions of the commune's services, and start as part of them.
        services = self._jobs[:, :, SERVICES]
        mix = np.where(services.any(axis=1, keepdims=True), services, services.sum(axis=0) + 1)
        self._mix = mix / mix.sum(axis=1, keepdims=True)
        self._classes = service_classes(territory)
        needed = service_jobs(territory.population, self._classes)
        self._unmet = np.maximum(needed - services.sum(axis=1), 0)
        self._proximity = self._proximity_jobs(territory.population)

        sought = chapter("unemployed_search", "sought").sum(axis=0)
        by_sector = territory.job_offers.sum(axis=0) * sought[:, None] + 1e-9
        self._easy_to_fill = by_sector / by_sector.sum(axis=0)

        self._job_rounding = region.generator(Decision.ROUNDING).random(self._jobs.shape)

    def next_jobs(self, year: int, population: Integers, filled: Integers) -> Integers:
        """This year's offers by [commune, profession, sector]. Call it once a year, in order."""
        self._revise_vacancies(filled)
        growth = self._trends.job_growth + self._values["job_growth_shift"]
        proximity = self._proximity_jobs(population)
        trend = growth * np.maximum(self._jobs - self._proximity, 0)
        self._jobs = np.maximum(self._jobs + trend + proximity - self._proximity, 0)
        self._proximity = proximity
        for step in self._forcing.jobs:
            if step.year == year:
                offered = self._whole_jobs()[:, :, step.sector]
                shares = share_change(step.change, offered, step.professions, step.commune)
                self._jobs[step.commune, :, step.sector] += shares
        return self._whole_jobs()

    def _revise_vacancies(self, filled: Integers) -> None:
        """Vacancies beyond a usual share lapse; some others are offered in other professions.

        Our assumptions. The chapter reads each year's offers from later censuses. Without them,
        the job of every farmer who retires would stay vacant, since table 8.6 sends nobody, and
        vacancies would pile up wherever the workforce shrinks.
        """
        vacant = np.clip(self._whole_jobs() - filled, 0, np.maximum(self._jobs, 0))
        usual = self._values["vacancy_ceiling"] * self._jobs.sum()
        kept = vacant * (usual / vacant.sum() if vacant.sum() > usual else 1)
        converted = self._values["offer_conversion"] * kept
        again = converted.sum(axis=1, keepdims=True) * self._easy_to_fill
        self._jobs += kept - vacant + again - converted

    def _whole_jobs(self) -> Integers:
        return np.floor(self._jobs + self._job_rounding).astype(np.int64)

    def _proximity_jobs(self, population: Integers) -> Floats:
        needed = np.maximum(service_jobs(population, self._classes) - self._unmet, 0)
        jobs = np.zeros_like(self._jobs)
        jobs[:, :, SERVICES] = self._mix * needed[:, None]
        return jobs
