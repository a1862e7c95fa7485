"""Compile the rules once, before any worker needs them."""

import logging
from dataclasses import replace
from pathlib import Path

from simulation.compiling import cache_of
from simulation.territory.replication import Setup, replicate

_CACHE = cache_of(Path(__file__).with_name("rules"))

log = logging.getLogger("worksim")


def compile_rules(setup: Setup) -> None:
    """A year calls every rule."""
    if not _CACHE.is_complete():
        log.info("Compiling the territory model (half a minute, this once)...")
        _CACHE.fill(lambda: replicate(replace(setup, years=1), 0))
