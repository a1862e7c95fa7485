"""From expected persons to whole numbers of agents, at one scale."""
