"""Transition tables from a survey extract."""

from dataclasses import asdict

import numpy as np
import pytest
from territory_samples import fictional

from simulation.territory.laws.activity_laws import default_laws
from simulation.territory.laws.survey_laws import complete_laws, estimate_laws, read_laws
from simulation.territory.run import TerritorySettings, simulate_territory
from sources.errors import InputError
from sources.territory.labels import PROFESSIONS
from sources.territory.readers.survey import read_survey

EXECUTIVE, EMPLOYEE, WORKER = map(PROFESSIONS.index, ("executive", "employee", "worker"))
HEADER = "age,previous_status,previous_profession,parent_profession,"
HEADER += "status,profession,sought_profession,weight"
# age, previous status and profession, parent -> status, profession, profession sought -> known rate
GROUPS = {
    "19,student,,worker": {"student,,": 0.6, "employed,worker,": 0.3, "unemployed,,employee": 0.1},
    "19,student,,executive": {
        "student,,": 0.92,
        "employed,worker,": 0.06,
        "unemployed,,employee": 0.02,
    },
    "33,employed,employee,": {
        "employed,employee,": 0.68,
        "employed,employee,worker": 0.17,
        "inactive,,": 0.1,
        "unemployed,employee,": 0.05,
    },
    "33,unemployed,executive,": {
        "inactive,,": 0.2,
        "unemployed,executive,executive": 0.6,
        "unemployed,executive,employee": 0.2,
    },
    "42,inactive,,": {"inactive,,": 0.7, "unemployed,,worker": 0.2, "employed,employee,": 0.1},
    "61,employed,worker,": {"retired,,": 0.5, "employed,worker,": 0.4, "inactive,,": 0.1},
}


@pytest.fixture(scope="module")
def extract(tmp_path_factory):
    """Every fate is sampled equally often, so only the weights carry the rates."""
    rng, lines = np.random.default_rng(0), [HEADER]
    for who, rates in GROUPS.items():
        for fate in rng.choice(list(rates), 6000):
            lines.append(f"{who},{fate},{900 * rates[fate] * rng.uniform(0.5, 1.5):.2f}")
    path = tmp_path_factory.mktemp("survey") / "extract.csv"
    path.write_text("\n".join(lines))
    return path


def test_the_known_rates_are_recovered(extract):
    laws = estimate_laws(read_survey(extract))
    found_and_known = [
        (laws.entry[WORKER, 18], 0.4),
        (laws.entry[EXECUTIVE, 18], 0.08),
        (laws.first_profession[18, WORKER], 0.75),
        (laws.employed_to_inactive[EMPLOYEE], 0.1),
        (laws.employed_to_unemployed[EMPLOYEE], 0.05),
        (laws.employed_search[31, EMPLOYEE, WORKER], 0.2),
        (laws.unemployed_to_inactive[EXECUTIVE], 0.2),
        (laws.unemployed_search[EXECUTIVE, EMPLOYEE], 0.25),
        (laws.inactive_to_unemployed[44, WORKER], 0.2),
        (laws.inactive_to_unemployed[44, EMPLOYEE], 0.1),
        (laws.retirement[WORKER, 60], 0.5),
        (laws.employed_to_inactive[WORKER], 0.2),  # of those who do not retire
    ]
    found, known = zip(*found_and_known, strict=True)
    assert found == pytest.approx(known, rel=0.08)


def test_what_the_extract_does_not_cover_keeps_the_built_in_law(extract):
    defaults = default_laws(fictional())
    laws = complete_laws(estimate_laws(read_survey(extract)), defaults)
    assert all(np.isfinite(table).all() for table in asdict(laws).values())
    assert (laws.unemployed_search[WORKER] == defaults.unemployed_search[WORKER]).all()
    assert (laws.retirement[:, 61] == defaults.retirement[:, 61]).all()
    assert laws.retirement[EXECUTIVE, 60] == pytest.approx(0.5, rel=0.08)  # from all professions


def test_the_model_reads_the_survey(extract):
    def withdrawals(survey):
        settings = TerritorySettings(years=1, survey=survey)
        flows = simulate_territory(fictional(), settings).tables["commune_flows"]
        return flows.filter(reason="withdrawal")["persons"].sum()

    assert withdrawals(extract) > 3 * withdrawals(None)
    assert TerritorySettings(survey=extract).values["reactivation_factor"] == 1


def test_the_names_and_codes_of_the_enquete_emploi_are_read(tmp_path):
    coded, plain = tmp_path / "coded.csv", tmp_path / "plain.csv"
    coded.write_text("AG;FIP;FI;DCSP;DCSE;CSPP;CSRECH;EXTRI\n61;1;5;62;78;10;;310,5\n")
    plain.write_text(HEADER + "\n61,employed,worker,farmer,Retired,,,310.5\n")
    assert read_survey(coded) == read_survey(plain)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,status\n30,employed", "no column weight, previous_status"),
        ("age,status,previous_status,weight\n", "no row"),
        ("age,status,previous_status,weight\n30,1,1,2\n30,busy,1,2", "line 3, column STATUS"),
        ("age,status,previous_status,weight\n30,1,1,", "line 2, column WEIGHT.*blank"),
        ("age,status,previous_status,weight\n30,1,1,-4", "negative"),
        ("age,status,previous_status,weight\n1984,1,1,4", "too large"),
        ("age,status,previous_status,weight\n30,1,1,4", "needs 20 answers"),
    ],
)
def test_mistakes_in_an_extract_are_named(tmp_path, text, message):
    (tmp_path / "extract.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_laws(tmp_path / "extract.csv")
