"""From counts to agents: who lives with whom, who works where, and since when."""
