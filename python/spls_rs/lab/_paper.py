"""The whole study of Drugan and Thierens (2012), on generated instances."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from .._problems.generators import generate_uniform
from .._problems.qap import QAP
from ._comparison.compare import compare
from ._dynamics.runs import dynamics
from ._shared.findings import Findings
from ._walks.random_walk import random_walk


class _Extent(NamedTuple):
    sizes: tuple[int, ...]
    runs: int
    restarts: int
    dynamics_runs: int
    walk_size: int
    children: int
    step: int


_WHOLE = _Extent((25, 50, 75, 100), 50, 100, dynamics_runs=5, walk_size=75, children=100, step=1)
_QUICK = _Extent((25, 50), 10, 40, dynamics_runs=3, walk_size=50, children=20, step=2)
_CORRELATIONS = (0.25, 0.5, 0.75)
_WALK_CORRELATIONS = (0.5, 0.75)


def paper_study(
    output: Path, *, quick: bool, seed: int | None, **where: Any
) -> Iterator[tuple[Findings, Path]]:
    """Runs the comparison, the dynamics and the walks, and yields each with its folder.

    It ends with the part that loses its workers, if one does.
    """
    extent = _QUICK if quick else _WHOLE
    instances = _instances(extent.sizes, _CORRELATIONS)
    comparison = compare(
        instances, runs=extent.runs, restarts=extent.restarts, seed=seed, output=output, **where
    )
    yield comparison, output
    if comparison._study.cut_short:
        return

    where |= {"seed": comparison.seed, "output": output / "dynamics"}
    runs, restarts = extent.dynamics_runs, extent.restarts
    moves = dynamics(instances, runs=runs, restarts=restarts, **where)
    yield moves, where["output"]
    if moves._study.cut_short:
        return

    where |= {"output": output / "walk"}
    instances = _instances([extent.walk_size], _WALK_CORRELATIONS)
    walk = random_walk(instances, children=extent.children, step=extent.step, **where)
    yield walk, where["output"]


def _instances(sizes: Iterable[int], correlations: Iterable[float]) -> dict[str, QAP]:
    """The same instances whatever the study's seed, so that studies can be set side by side."""
    return {
        f"n{n}-rho{rho}": generate_uniform(n, correlation=rho, seed=1000 * n + round(100 * rho))
        for n, rho in product(sizes, correlations)
    }
