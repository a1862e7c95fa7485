"""How a stage tells its caller where it is. The caller decides what is shown."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

Display = Callable[[str], AbstractContextManager[Callable[[float, float], None]]]
"""Takes the name of a step, lasts as long as it, and gives the function(done, total)."""


@contextmanager
def silent(step: str) -> Iterator[Callable[[float, float], None]]:
    yield lambda done, total: None
