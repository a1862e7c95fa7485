"""One week of the labour market, in order (figure 1 of the paper)."""

from simulation.labour.firms.books import keep_books
from simulation.labour.firms.demand import shift_demand
from simulation.labour.firms.hiring import fill_vacancies
from simulation.labour.firms.job_creation import create_jobs
from simulation.labour.firms.prices import revise_prices
from simulation.labour.firms.reviews import review_employees
from simulation.labour.firms.tasks import meet_tasks
from simulation.labour.firms.vacancies import manage_open_jobs
from simulation.labour.institutions.calendar import begin_week
from simulation.labour.institutions.institute import publish_statistics
from simulation.labour.institutions.job_ads import publish_ads
from simulation.labour.institutions.lots import staff_by_lot
from simulation.labour.institutions.open_posts import advertise_posts
from simulation.labour.measures.interviews import interview
from simulation.labour.people.demography import celebrate_birthdays
from simulation.labour.people.intentions import act
from simulation.labour.people.migration import migrate
from simulation.labour.stepping.everyone import add_up_work, decide, live_week
from simulation.labour.stepping.stepper import Stepper


def run_week(week: Stepper) -> None:
    week.run(begin_week)

    # Production
    week.run(shift_demand)
    week.run_for_everyone(live_week)
    week.run(add_up_work)

    # Firms
    week.run(keep_books)
    week.run(revise_prices)
    week.run(review_employees)
    week.run(manage_open_jobs)
    week.run(meet_tasks)
    week.run(create_jobs)
    week.run(advertise_posts)
    week.run(publish_ads)

    # Individuals
    week.run_for_everyone(decide)
    week.run(act)

    # Hiring
    week.run(fill_vacancies)

    # Demography, and the posts that it leaves empty
    week.run(celebrate_birthdays)
    week.run(migrate)
    week.run(staff_by_lot)

    # Statistics
    week.count_people()
    week.run(publish_statistics)
    week.run(interview)
