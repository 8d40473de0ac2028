"""Matrices that come whole and not as cells: a graph's, or a site that the caller gives."""

from __future__ import annotations

from ...._problems.labels import labels_of
from ...._problems.sites import Hierarchy, Points
from ...._problems.sparse import Sparse
from ..sheet import Label


class ReadyMade:
    """Such a matrix, with a label for each row: its name, or else its number from 1."""

    def __init__(self, form: Sparse | Points | Hierarchy) -> None:
        self.form = form
        given = labels_of(form)[0]
        self.named = given is not None
        self.names = [Label(name, 1, 0) for name in given or map(str, range(1, len(form) + 1))]
