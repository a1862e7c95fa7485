"""Calibrations: the course of each search, what it found, and how well that fits."""

from warehouse.schema.columns import INDICATOR, SCALE, SETTINGS, VERSION
from warehouse.schema.declaration import DOUBLE, INTEGER, TEXT, Column, Register, Table

GENERATION = Column("generation", INTEGER, "The generation, from 1.")
PARAMETER = Column("parameter", TEXT, "A free parameter's name.")

CALIBRATIONS = Register(
    "calibrations",
    "One row for each calibration of the labour model.",
    "calibration_id",
    (
        Column("plan", TEXT, "The plan's name."),
        Column("targets", TEXT, "The target set: france-2014, paper or own."),
        Column("method", TEXT, "cma-es or gauss-newton."),
        SCALE,
        Column("runs", INTEGER, "Runs of the model that the search used."),
        Column("seconds", DOUBLE, "Wall time, since the last resume if there was one."),
        SETTINGS,
        VERSION,
    ),
)

HISTORY = Table(
    "calibration_history",
    "Each generation's best candidate (cma-es) or centre (gauss-newton), on the search's seeds.",
    CALIBRATIONS,
    (
        GENERATION,
        Column("runs", INTEGER, "Runs used so far."),
        Column("loss", DOUBLE, "What is minimised: weighted errors, surcharges and drift."),
        Column("mean_residual", DOUBLE, "Mean relative error, errors above a half being damped."),
    ),
)

PATH = Table(
    "calibration_path",
    "The parameters behind each row of `calibration_history`.",
    CALIBRATIONS,
    (GENERATION, PARAMETER, Column("value", DOUBLE, "Its value in that generation.")),
)

PARAMETERS = Table(
    "calibration_parameters",
    "The answer of each calibration.",
    CALIBRATIONS,
    (
        PARAMETER,
        Column("low", DOUBLE, "Its low bound."),
        Column("high", DOUBLE, "Its high bound."),
        Column("start", DOUBLE, "Where the search started."),
        Column("value", DOUBLE, "The calibrated value."),
    ),
)

FIT = Table(
    "calibration_fit",
    "The answer beside its targets, on a population and seeds that the search never saw.",
    CALIBRATIONS,
    (
        INDICATOR,
        Column("weight", DOUBLE, "The target's weight in the plan."),
        Column("target", DOUBLE, "The value aimed at."),
        Column("simulated", DOUBLE, "The mean over the replications that define it."),
        Column("relative_error", DOUBLE, "|simulated - target| / target."),
    ),
)

DECLARATIONS = (CALIBRATIONS, HISTORY, PATH, PARAMETERS, FIT)
