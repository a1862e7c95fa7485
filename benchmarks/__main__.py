"""`python -m benchmarks`: every figure on speed and scale, as Markdown on standard output."""

import sys
from collections.abc import Callable
from typing import Annotated

import typer

from benchmarks.agreement import agreement
from benchmarks.cores import comparison, cores
from benchmarks.engine import large_scale, speed
from benchmarks.full_scale import full_scale
from benchmarks.markdown import machine
from benchmarks.sizes import QUICK, Sizes
from benchmarks.synthesis import synthesis
from simulation.labour import compile_engine

SECTIONS: dict[str, tuple[str, Callable[[Sizes], str]]] = {
    "speed": ("One run on one core", speed),
    "large": ("A larger population", large_scale),
    "cores": ("Two cores against one", cores),
    "comparison": ("A comparison of scenarios", comparison),
    "synthesis": ("Building the population", synthesis),
    "agreement": ("Agreement across scales", agreement),
    "full": ("All of France", full_scale),
}
USUAL = [name for name in SECTIONS if name != "full"]


def main(
    sections: Annotated[
        list[str] | None,
        typer.Argument(help=f"Among {', '.join(SECTIONS)}.", show_default="all but full"),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Tiny sizes, to try it out.")] = False,
) -> None:
    """Measure speed and scale on an otherwise idle machine. `full` needs 16 GB of memory."""
    if unknown := set(sections or ()) - SECTIONS.keys():
        raise typer.BadParameter(f"no section {min(unknown)!r}. Choose from {', '.join(SECTIONS)}.")
    print(machine())
    if quick:
        print("\n**Run with --quick: these figures say nothing about the goals.**")
    print("Loading or compiling the engine...", file=sys.stderr)
    compile_engine()
    for name in sections or USUAL:
        title, measure = SECTIONS[name]
        print(f"Measuring {name}...", file=sys.stderr)
        print(f"\n## {title}\n\n{measure(QUICK if quick else Sizes())}", flush=True)


if __name__ == "__main__":
    typer.run(main)
