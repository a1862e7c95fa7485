"""How rules become machine code."""

import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from simulation.caching import Cache

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent
_MODELS = (_PACKAGE / "labour", _PACKAGE / "territory" / "rules")
_SHARED_SOURCES = (
    _PACKAGE / "compiling.py",
    _PACKAGE / "randomness.py",
    _PACKAGE.parent / "sources" / "categories.py",
)
# Rules allocate nothing, so reference counting, which would cost more than they do, is off.
# Arithmetic keeps its order, but may fuse a product with a sum and multiply by a reciprocal.
OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "fastmath": {"nnan", "nsz", "contract", "arcp"},
}
_COMPILED_CALLERS_ONLY: dict[str, Any] = OPTIONS | {"no_cpython_wrapper": True}


def rule(function: Function) -> Function:
    """Compile a function of numbers and records into its callers. Python can call it too."""
    return cast(Function, numba.njit(forceinline=True, **OPTIONS)(function))


def long_rule(function: Function) -> Function:
    """A `rule` too long to be copied into each caller."""
    return cast(Function, numba.njit(**OPTIONS)(function))


def step(function: Function) -> Function:
    """Compile a function that only compiled code calls, which halves the time to compile it."""
    return cast(Function, numba.njit(**_COMPILED_CALLERS_ONLY)(function))


def inlined(function: Function) -> Function:
    """A `step` that runs so often that the call itself would show in the profile."""
    return cast(Function, numba.njit(forceinline=True, **_COMPILED_CALLERS_ONLY)(function))


def spliced(function: Function) -> Function:
    """A function whose text numba puts in its caller, so that it may return records."""
    return cast(Function, numba.njit(inline="always", **OPTIONS)(function))


@rule
def unsigned(index: int) -> Any:
    """An index known not to be negative, which spares numba from counting from the end."""
    return np.uint64(index)


def phase(function: Function) -> Function:
    """Compile an entry point of a model. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(nogil=True, **OPTIONS)(function)
    cache_of(Path(inspect.getfile(function))).keep(dispatcher)
    return cast(Function, dispatcher)


def cache_of(file: Path) -> Cache:
    """The cache of the model that holds this file, or this folder."""
    return _model_cache(next(model for model in _MODELS if file.is_relative_to(model)))


@cache
def _model_cache(model: Path) -> Cache:
    return Cache([*_SHARED_SOURCES, *sorted(model.rglob("*.py"))])
