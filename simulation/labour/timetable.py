"""One week of the labour market, in order (figure 1 of the paper)."""

from simulation.labour.balance import keep_books
from simulation.labour.demand import shift_demand
from simulation.labour.demography import celebrate_birthdays
from simulation.labour.hiring import fill_vacancies
from simulation.labour.institute import publish_statistics
from simulation.labour.intentions import act
from simulation.labour.job_ads import publish_ads
from simulation.labour.job_creation import create_jobs
from simulation.labour.luck import begin_week
from simulation.labour.participation import decide
from simulation.labour.reviews import review_employees
from simulation.labour.staffing import staff_by_lot
from simulation.labour.stepper import Stepper
from simulation.labour.vacancies import manage_open_jobs
from simulation.labour.work import add_up_work, live_week


def run_week(week: Stepper) -> None:
    week.run(begin_week)

    # Production
    week.run(shift_demand)
    week.run_for_everyone(live_week)
    week.run(add_up_work)

    # Firms
    week.run(keep_books)
    week.run(review_employees)
    week.run(manage_open_jobs)
    week.run(create_jobs)
    week.run(publish_ads)

    # Individuals
    week.run_for_everyone(decide)
    week.run(act)

    # Hiring
    week.run(fill_vacancies)

    # Demography, and the posts that it leaves empty
    week.run(celebrate_birthdays)
    week.run(staff_by_lot)

    # Statistics
    week.count_people()
    week.run(publish_statistics)
