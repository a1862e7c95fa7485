"""Results that another process is already computing, for the stages to take.

An id is a digest of all that decides a result, so one taken here is the one that was asked for.
"""

from concurrent.futures import Future
from typing import Any

# By kind of result. Each future gives its result under its id, or nothing.
under_way: dict[str, Future[dict[str, Any]]] = {}


def take(kind: str, key: str) -> Any:
    """None if there is none. A failure is left for the stage to meet again, and to report."""
    future = under_way.pop(kind, None)
    if future is None or future.exception() is not None:
        return None
    return future.result().get(key)
