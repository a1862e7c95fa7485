"""What each `reason` of the labour market means. A new one in the engine needs a line here."""

from warehouse.quoting import literal
from warehouse.schema.declaration import TEXT, Column, View

REASONS = {
    # Into a job
    "hire": "Someone without work is hired by a firm or an agency, with no rise in occupation.",
    "recall": "A person is hired again by their last employer.",
    "job_change": "A worker quits for a private job, with no rise in occupation.",
    "external_promotion": "A person is hired in a higher occupation.",
    "internal_promotion": "An employee on an OEC rises one occupation within the firm.",
    "public_hire": "A person is recruited by the public sector.",
    "firm_creation": "A person founds a firm, in place of one that closed, and directs it.",
    "succession": "A person takes over a firm that has lost its director.",
    # Within a job
    "conversion": "An FTC becomes an OEC in the same job.",
    "renewal": "An FTC is renewed for another term.",
    # Out of a job
    "ftc_end": "An FTC or a public contract reaches its term, and is not renewed or converted.",
    "probation_end": "The employer ends the contract in its probationary period.",
    "personal_dismissal": "An employee is dismissed for too low a productivity.",
    "misconduct": "A dismissal for serious misconduct, at a given rate, without notice or pay.",
    "economic_dismissal": "An employee is dismissed because the firm lacks demand.",
    "mutual_termination": "Employer and employee agree to end an OEC (rupture conventionnelle).",
    "quit": "A worker resigns with no other job, to search or to stop working.",
    "bankruptcy": "A firm with losses and no employee closes, and its director is out of work.",
    # Out of work
    "start_search": "An inactive person starts to search actively.",
    "discouragement": "An unemployed person stops searching actively.",
    "downgrading": "An unemployed person now searches one occupation lower.",
    # The course of life
    "turning_15": "A child reaches working age, as a student.",
    "leaving_school": "A student becomes unemployed or inactive.",
    "ageing": "A person enters the next five-year age band, in the same state.",
    "retirement": "A person retires before 65.",
    "turning_65": "A person leaves working age, and any job.",
    "death": "A person of working age dies.",
    "immigration": "A person arrives, so that an age group keeps its observed size after 2014.",
    "emigration": "A person leaves, for the same reason.",
    # Of jobs only
    "job_creation": "A firm creates a job and advertises it.",
    "reopening": "A job that was pending after an FTC is advertised again.",
    "expiry": "A vacant or pending job is dropped after waiting too long.",
    "withdrawal": "A vacant or pending job is dropped: demand fell, or hiring is frozen or banned.",
}
# An employee who leaves for one of these reasons resigns.
TO_ANOTHER_JOB = (
    *("hire", "recall", "job_change", "external_promotion"),
    *("public_hire", "firm_creation", "succession"),
)

MEANINGS = View(
    "reasons",
    "The events behind the moves of `flows`, `job_flows` and `spells`.",
    (Column("reason", TEXT, "As those tables spell it."), Column("meaning", TEXT, "What happens.")),
    "FROM (VALUES {}) AS listed(reason, meaning)".format(
        ", ".join(f"({literal(name)}, {literal(meaning)})" for name, meaning in REASONS.items())
    ),
)

DECLARATIONS = (MEANINGS,)
