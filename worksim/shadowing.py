"""Our packages have common names, and Python looks beside the user's script first."""

import sys
from importlib.machinery import PathFinder
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("sources", "population", "simulation", "warehouse", "pipelines")


def check_packages() -> None:
    """Refuse, by its name, a file of the user's that would be imported in place of a package."""
    for name in PACKAGES:
        if (found := PathFinder.find_spec(name)) is None:
            continue  # Ours is installed as editable, and nothing comes before it.
        if found.origin is None:
            # A mere folder of data. It hides an editable package, but none that is on the path.
            sys.path.append(str(ROOT))
            continue
        file = Path(found.origin).resolve()
        theirs = file.parent if found.submodule_search_locations else file
        if theirs != (ROOT / name).resolve():
            raise ImportError(f"{theirs} hides worksim's own package {name!r}: rename it.")


check_packages()
