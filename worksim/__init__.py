"""worksim for notebooks: build a population, simulate it, compare scenarios, and query.

Results go to the same warehouse, under the same ids, as those of the command line.
"""

from worksim import shadowing  # noqa: F401 (first, before any package that could be hidden)

# isort: split
from pipelines.stages.records import VERSION as __version__  # noqa: N811
from sources.errors import InputError
from warehouse import WarehouseError
from worksim.computing import build_population, compare, history, simulate
from worksim.results import Population, Result, query, query_pandas, report

__all__ = [
    "InputError",
    "Population",
    "Result",
    "WarehouseError",
    "__version__",
    "build_population",
    "compare",
    "history",
    "query",
    "query_pandas",
    "report",
    "simulate",
]
