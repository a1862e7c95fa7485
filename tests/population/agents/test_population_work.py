import numpy as np
import polars as pl
import pytest
from population_samples import embedded, france

EMPLOYED = pl.col("state").is_in(["oec", "ftc", "public", "director"])
UNEMPLOYED = pl.col("state") == "unemployed"


def aged(low, high):
    return france(100).individuals.filter(pl.col("age").is_between(low, high))


def percent(frame, condition):
    return 100 * frame.select(condition.mean()).item()


def test_activity_and_unemployment_are_the_surveys():
    for table, among, counted in (
        ("activity_rates", pl.lit(True), EMPLOYED | UNEMPLOYED),
        ("unemployment_rates", EMPLOYED | UNEMPLOYED, UNEMPLOYED),
    ):
        for sex, band, published in embedded()[table].rows():
            people = aged(*map(int, band.split("-"))).filter(among, sex=sex)
            assert percent(people, counted) == pytest.approx(published, abs=0.1)


def test_occupations_contracts_and_hours_are_the_published_ones():
    for low, high, occupation, published in embedded()["occupation_shares"].rows():
        share = percent(aged(low, high), pl.col("occupation") == occupation)
        assert share == pytest.approx(published, abs=0.01)
    active = aged(15, 64).filter(EMPLOYED | UNEMPLOYED)
    rates = [
        percent(active.filter(occupation=name), UNEMPLOYED) for name in ("blue_collar", "manager")
    ]
    assert rates[0] / rates[1] == pytest.approx(11.35 / 3.8, rel=0.002)
    states = dict(active["state"].value_counts().rows())
    assert states["ftc"] / (states["ftc"] + states["oec"]) == pytest.approx(0.099, abs=1e-4)
    assert states["director"] / active.filter(EMPLOYED).height == pytest.approx(0.115, abs=1e-4)
    employees = (
        aged(50, 64).filter(pl.col("state") != "director").join(france(100).jobs, on="job_id")
    )
    assert percent(employees.filter(sex="female"), pl.col("hours") == 17.5) == pytest.approx(
        32.7, abs=0.01
    )


@pytest.mark.parametrize("scale", [50_000, 4700, 100])
def test_every_employed_person_holds_exactly_one_job(scale):
    population = france(scale)
    people, jobs = population.individuals, population.jobs
    assert people.select((pl.col("job_id").is_not_null() == EMPLOYED).all()).item()
    holders, filled = people.filter(EMPLOYED).sort("job_id"), jobs.filter(status="filled")
    for person, job in (
        ("job_id",) * 2,
        ("individual_id",) * 2,
        ("occupation",) * 2,
        ("state", "contract"),
    ):
        assert holders[person].to_list() == filled[job].to_list()
    assert jobs.filter(status="vacant")["individual_id"].null_count() == round(800_000 / scale)
    fixed_term = filled["contract"] == "ftc"
    assert set(filled["contract_weeks"].filter(fixed_term)) <= {1, 4, 9, 26, 52, 78}
    assert ((filled["contract_weeks"] > holders["tenure_weeks"]) == fixed_term).all()
    assert ((people["state"] == "outside") != people["age"].is_between(15, 64)).all()
    assert (people["occupation"].is_null() == (people["age"] < 15)).all()


@pytest.mark.parametrize("scale", [50_000, 4700, 100])
def test_firms_are_bounded_units_with_one_director(scale):
    firms, jobs = france(scale).firms, france(scale).jobs
    private = firms.head(-1)
    assert firms["sector"].to_list() == ["private"] * private.height + ["public"]
    assert jobs["firm_id"].is_sorted()
    directors = jobs.filter(contract="director")["firm_id", "individual_id"]
    assert directors.rows() == private["firm_id", "director_id"].rows()
    staff = jobs.filter(pl.col("contract") != "director", status="filled")
    assert np.bincount(staff["firm_id"]).tolist() == firms["employees"].to_list()
    assert ((jobs["contract"] == "public") == (jobs["firm_id"] == private.height)).all()
    assert private["employees"].max() <= 50 < private["legal_size"].max()
    assert (private["legal_size"] >= private["employees"]).all()


def test_firm_sizes_depend_on_neither_seed_nor_scale():
    def size_seen_by_employees(population):
        sizes = population.firms["employees"].head(-1)
        return (sizes**2).sum() / sizes.sum()

    sizes = [size_seen_by_employees(each) for each in (france(4700), france(4700, 1), france(100))]
    assert sizes[0] == pytest.approx(sizes[1], rel=0.005)
    assert sizes[0] == pytest.approx(sizes[2], rel=0.02)


def test_small_firms_have_a_main_occupation():
    staff = france(100).jobs.filter(pl.col("contract").is_in(["oec", "ftc"]), status="filled")
    firms = staff.group_by("firm_id").agg(pl.len(), kinds=pl.col("occupation").n_unique())
    # Four workers taken at random would share an occupation about one time in ten.
    assert percent(firms.filter(len=4), pl.col("kinds") == 1) > 30


def test_careers_could_have_been_lived():
    people = aged(15, 110)
    since_15 = (people["age"].cast(pl.Int32) - 14) * 52
    assert (people["tenure_weeks"] >= 0).all()
    assert (people["tenure_weeks"] <= people["occupation_weeks"]).all()
    assert (people["occupation_weeks"] <= people["experience_weeks"]).all()
    assert (people["experience_weeks"] + people["jobless_weeks"] <= since_15).all()
    assert ((people["wage"] > 0) == people["has_worked"]).all()
    assert people.filter(EMPLOYED)["has_worked"].all()
    assert people.filter(EMPLOYED)["jobless_weeks"].max() == 0
    assert people.filter(has_worked=False)["experience_weeks"].max() == 0
    claimants = people.filter(pl.col("benefit_weeks") > 0)
    assert set(claimants["state"]) == {"unemployed"}
    most = np.where(claimants["age"] >= 50, 156, 104)
    assert (claimants["benefit_weeks"] + claimants["jobless_weeks"] <= most).all()


def test_durations_and_wages_are_the_published_ones():
    over_a_year = percent(aged(15, 64).filter(state="oec"), pl.col("tenure_weeks") >= 52)
    assert over_a_year == pytest.approx(91.3, abs=0.1)
    for low, high, published in ((15, 24, 28.4), (25, 49, 41.9), (50, 64, 57.8)):
        long_term = percent(aged(low, high).filter(UNEMPLOYED), pl.col("jobless_weeks") >= 52)
        assert long_term == pytest.approx(published, abs=0.5)
    for occupation, low, high, published in embedded()["wages"].rows():
        wages = aged(low, high).filter(EMPLOYED, occupation=occupation)["wage"]
        assert wages.mean() == pytest.approx(published, rel=0.01)


def test_life_rates():
    rates = france(4700).rates
    assert rates.death[1, 20] == pytest.approx(48e-5)
    assert (rates.death[:, 110] == 1).all()
    assert (np.diff(rates.death[:, 100:]) >= 0).all()
    assert rates.birth.sum(axis=1) == pytest.approx([1.974, 0], abs=0.001)
    assert (np.diff(rates.student_share) < 1e-12).all()
    assert (np.diff(rates.retired_share) > -1e-12).all()
    assert (rates.student_share + rates.retired_share + rates.active_share <= 1).all()
    assert rates.entry_occupation.mean(axis=0) == pytest.approx([0.627, 0.256, 0.117], abs=0.002)
    gaps = np.random.default_rng(0).normal(rates.age_gap_mean, rates.age_gap_sd, 200_000)
    assert np.abs(gaps).mean() == pytest.approx(4.0, abs=0.03)
    assert np.array_equal(rates.couple_share, france(100).rates.couple_share)
