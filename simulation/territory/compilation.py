"""Compile the rules once, before any worker needs them."""

import logging
from dataclasses import replace
from pathlib import Path

from filelock import FileLock

from simulation.compiling import cache_directory
from simulation.territory.replication import Setup, replicate

_CACHE = cache_directory(Path(__file__).with_name("rules"))
_COMPLETE = _CACHE / "complete"

log = logging.getLogger("worksim")


def compile_rules(setup: Setup) -> None:
    """A year calls every rule."""
    if not _COMPLETE.exists():
        log.info("Compiling the territory model (half a minute, this once)...")
        _CACHE.mkdir(parents=True, exist_ok=True)
        with FileLock(_CACHE / "lock"):
            replicate(replace(setup, years=1), 0)
            _COMPLETE.touch()
