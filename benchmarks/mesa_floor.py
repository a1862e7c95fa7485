"""The floor's loop as a user of Mesa would write it."""

from time import perf_counter

import mesa

from benchmarks.floor import (
    BEST_CONDITION,
    GENERAL_CURVATURE,
    GENERAL_RETURN,
    OCCUPATIONAL_RETURN,
    SHOCK,
    TENURE_RETURN,
    WORST_CONDITION,
)


class Worker(mesa.Agent):
    def __init__(self, model: mesa.Model) -> None:
        super().__init__(model)
        self.condition = self.kernel = self.output = 1.0
        self.general = self.occupational = self.specific = 1.0

    def step(self) -> None:
        walked = self.condition + self.random.gauss(0, SHOCK)
        self.condition = min(BEST_CONDITION, max(WORST_CONDITION, walked))
        self.general += 1
        self.occupational += 1
        self.specific += 1
        general = GENERAL_RETURN * self.general - GENERAL_CURVATURE * self.general**2
        skill = 1 + general + OCCUPATIONAL_RETURN * self.occupational
        self.output = self.condition * self.kernel * skill * (1 + TENURE_RETURN * self.specific)


def mesa_seconds(persons: int, weeks: int) -> float:
    model = mesa.Model(rng=0)
    Worker.create_agents(model, persons)
    start = perf_counter()
    for _ in range(weeks):
        model.agents.do("step")
    return perf_counter() - start
