"""Small results whose every figure can be checked by hand, and real processes that store them."""

import subprocess
import sys
import textwrap
from pathlib import Path

import polars as pl

from warehouse import Record

STOCK_COLUMNS = ["replication", "week", "sex", "age_band", "occupation", "state", "agents"]
FLOW_COLUMNS = [
    *STOCK_COLUMNS[:5],
    *("from_state", "to_state", "to_age_band", "to_occupation", "reason", "agents"),
]
YOUNG = ("female", "20-24", "middle")
OLDER = ("female", "25-29", "middle")
MEN = ("male", "60-64", "manager")

# Week 1: two of ten unemployed women are hired, and one of five men on an OEC turns 65.
# Week 2: one of the hired moves to another FTC, and one unemployed woman turns 25.
STOCKS = [
    (0, *YOUNG, "unemployed", 10),
    (0, *MEN, "oec", 5),
    (1, *YOUNG, "unemployed", 8),
    (1, *YOUNG, "ftc", 2),
    (1, *MEN, "oec", 4),
    (2, *YOUNG, "unemployed", 7),
    (2, *OLDER, "unemployed", 1),
    (2, *YOUNG, "ftc", 2),
    (2, *MEN, "oec", 4),
]
FLOWS = [
    (1, *YOUNG, "unemployed", "ftc", *YOUNG[1:], "hire", 2),
    (1, *MEN, "oec", "outside", *MEN[1:], "turned_65", 1),
    (2, *YOUNG, "ftc", "ftc", *YOUNG[1:], "quit", 1),
    (2, *YOUNG, "unemployed", "unemployed", *OLDER[1:], "ageing", 1),
]


def population(key="pop-a"):
    attributes = {"scale": 100.0, "seed": 0, "fingerprint": "f", "version": "0"}
    households = pl.DataFrame({"household_id": [0], "household_type": ["couple"], "size": [2]})
    return Record("populations", key, attributes, {"households": households})


def run(key="run-a", *, stocks=STOCKS, flows=FLOWS, replications=1, scenario="reference", **tables):
    """The story above at 1/100, the same in each replication."""

    def repeated(rows, columns):
        numbers = pl.DataFrame({"replication": range(replications)})
        return numbers.join(pl.DataFrame(rows, columns[1:], orient="row"), how="cross")

    attributes = {
        "population_id": "pop-a",
        "scenario": scenario,
        "parameters": "paper",
        "scale": 100.0,
        "seed": 0,
        "replications": replications,
        "warmup_weeks": 0,
        "weeks": 2,
        "settings": {"values": {"demand_factor": 0.9}},
        "engine_seconds": 0.5,
        "version": "0",
    }
    tables |= {"stocks": repeated(stocks, STOCK_COLUMNS), "flows": repeated(flows, FLOW_COLUMNS)}
    return Record("runs", key, attributes, tables)


def start(script, path):
    """Run a script in another process, with `warehouse`, `samples` and `path` at hand."""
    preamble = (
        "import os, signal, sys, pathlib, duckdb, warehouse, warehouse_samples as samples\n"
        "path = pathlib.Path(sys.argv[1])\n"
    )
    return subprocess.Popen(
        [sys.executable, "-c", preamble + textwrap.dedent(script), str(path)],
        cwd=Path(__file__).parent,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
