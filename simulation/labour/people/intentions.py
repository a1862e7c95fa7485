"""Carrying out what people have decided, one after the other."""

from simulation.compiling import step
from simulation.labour.firms.dismissal import dismiss
from simulation.labour.firms.hiring import receive_application
from simulation.labour.jobs.holders import leave_any_job
from simulation.labour.speed.packing import stage
from simulation.labour.world.constants import Intent, Reason
from simulation.labour.world.ledger import change_state, move_person
from simulation.labour.world.records import World
from simulation.labour.world.states import INACTIVE, UNEMPLOYED


@stage
def act(world: World) -> None:
    for slot, slip in enumerate(world.slips[: world.clock.people]):
        if slip.intent == Intent.STAY.value:
            continue
        if slip.intent == Intent.APPLY.value:
            receive_application(world, slot, world.jobs[slip.application])
        else:
            change_course(world, slot, slip.intent)
        slip.intent = Intent.STAY.value


@step
def change_course(world: World, slot: int, intent: int) -> None:
    person = world.people[slot]
    if intent == Intent.START_SEARCH.value:
        change_state(world, slot, UNEMPLOYED, Reason.START_SEARCH)
    elif intent == Intent.GIVE_UP.value:
        person.income = 0
        change_state(world, slot, INACTIVE, Reason.DISCOURAGEMENT)
    elif intent == Intent.DOWNGRADE.value:
        person.reservation = 0
        move_person(world, slot, UNEMPLOYED, person.occupation - 1, person.band, Reason.DOWNGRADING)
    elif intent == Intent.QUIT_WORK.value:
        leave_any_job(world, slot, Reason.QUIT)
        change_state(world, slot, INACTIVE, Reason.QUIT)
    else:  # neither notice nor severance is due
        dismiss(world, slot, Reason.MISCONDUCT if intent == Intent.MISBEHAVE.value else Reason.QUIT)
