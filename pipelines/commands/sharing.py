"""Let a command take a group of options as one argument."""

import functools
import inspect
from collections.abc import Callable
from typing import Any


def with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer, in place of the argument `shared`, one option for each field of its dataclass."""
    own = dict(inspect.signature(command).parameters)
    group = own.pop("shared").annotation
    fields = inspect.signature(group).parameters

    @functools.wraps(command)
    def spread(**given: Any) -> None:
        shared = group(**{name: given.pop(name) for name in fields})
        command(shared=shared, **given)

    every = [*own.values(), *fields.values()]
    spread.__signature__ = inspect.Signature(every)  # type: ignore[attr-defined]
    spread.__annotations__ = {each.name: each.annotation for each in every}
    return spread
