"""Random instances of the two usual kinds."""

from __future__ import annotations

from .. import _engine
from .._common import arguments as check
from .qap import QAP


def generate_uniform(
    n: int, *, objectives: int = 2, correlation: float = 0.0, seed: int | None = None
) -> QAP:
    """A uniform instance (Knowles and Corne, 2003): distances and flows from 1 to 100.

    ``correlation``, from -1 to 1, is the nominal one between the first flow matrix and each
    other. A seed gives the same instance in every release.

    >>> generate_uniform(20, objectives=3, correlation=0.5, seed=1).flows.shape
    (3, 20, 20)
    """
    return QAP._wrap(_engine.generate_uniform(*_shared(n, objectives, correlation, seed)))


def generate_structured(
    n: int,
    *,
    objectives: int = 2,
    correlation: float = 0.0,
    seed: int | None = None,
    overlap: float = 1.0,
    flow_exponents: tuple[float, float] = (-5, 5),
    cluster_size: int = 1,
    site_radius: float = 0.0,
    cluster_radius: float = 100.0,
) -> QAP:
    """A real-like instance (Knowles and Corne, 2003): sparse flows between clustered points.

    Args:
        n: The number of facilities.
        objectives: The number of flow matrices.
        correlation: The nominal one between the first flow matrix and each other.
        seed: Gives the same instance in every release.
        overlap: The share of entries that are correlated with the first matrix's.
        flow_exponents: A flow is ten to a uniform power in this range (A, B), rounded down.
        cluster_size: The most points in a cluster (K).
        site_radius: How far clusters' centres lie from the origin (M).
        cluster_radius: How far points lie from their cluster's centre (m).
    """
    low, high = (
        check.real(x, "flow_exponents") for x in check.pair(flow_exponents, "flow_exponents")
    )
    return QAP._wrap(
        _engine.generate_structured(
            *_shared(n, objectives, correlation, seed),
            check.real(overlap, "overlap"),
            (low, high),
            check.whole(cluster_size, "cluster_size", 1),
            check.real(site_radius, "site_radius"),
            check.real(cluster_radius, "cluster_radius"),
        )
    )


def _shared(
    n: int, objectives: int, correlation: float, seed: int | None
) -> tuple[int, int, float, int]:
    return (
        check.whole(n, "n", 1, _engine.MAX_LOCATIONS),
        check.whole(objectives, "objectives", 1, _engine.MAX_OBJECTIVES),
        check.real(correlation, "correlation"),
        check.seed_or_drawn(seed),
    )
