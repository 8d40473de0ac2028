"""The roles of graphs, which have no names or headings to judge by."""

from __future__ import annotations

from ..tables.table import Table
from ..vocabulary import DISTANCES, owner_of_distances
from .decision import Decision, is_called
from .site import NoSiteError


def decide_graph(table: Table, asked: Decision | None) -> Decision:
    """A graph holds flows, unless the user or its file's name says distances."""
    if asked is not None:
        if asked.role not in ("flows", "distances", "own distances", "ignore"):
            raise ValueError(f"{table.where}: a graph holds flows or distances, not {asked.role}")
        return asked
    if is_called(table, DISTANCES):
        return Decision("distances", "it is called so")
    if owner := owner_of_distances(table.source.name):
        return Decision("own distances", "it is called so", objective=owner)
    return Decision("flows", "it is a graph")


def only_flows(where: str) -> ValueError:
    """The error for graphs without a site."""
    return NoSiteError(
        f"{where}: a graph holds only the flows. Add the site: --grid 32x32, or --hierarchy 16:4:8 "
        "--level-distances 1:10:100, or --distances FILE (in Python, with distances=)"
    )
