"""What graphs need beyond other flows and distances."""

from __future__ import annotations

import numpy as np

from ...._common.errors import ArgumentError
from ...._problems.sparse import Sparse
from ..roles import Survey
from .objectives import Term


def _of_graphs(terms: list[Term]) -> list[Term]:
    return [term for term in terms if term.table.shape == "ready-made"]


def check_numbered_alike(terms: list[Term]) -> None:
    """Nothing says which vertex a name stands for, and their order is no safe guess."""
    graphs = _of_graphs(terms)
    for named in (term for term in terms if graphs and term.kind in ("matrix", "list")):
        raise ValueError(
            f"{graphs[0].table.where} numbers its facilities, but {named.table.where} names them; "
            "give all the flows as graphs, or all as tables"
        )
    for graph in (term for term in graphs if len(term.facilities) != len(graphs[0].facilities)):
        raise ValueError(
            f"{graph.table.where} has {len(graph.facilities):,} vertices, but "
            f"{graphs[0].table.where} has {len(graphs[0].facilities):,}"
        )


def maximise_graphs(survey: Survey, terms: list[Term]) -> None:
    """A graph has no heading in which to say so."""
    if not (graphs := _of_graphs(terms)):
        reason = f"is for graphs, and {survey.where} has none; put (max) in an objective's name"
        raise ArgumentError("maximise", reason)
    for term in graphs:
        term.maximised = True


def warn_of_gaps(survey: Survey, terms: list[Term]) -> None:
    """A network's links are easily taken for its distances, which rewards the unlinked pairs."""
    for term in (term for term in terms if term.kind != "linear" and not term.maximised):
        table = (
            term.distances[0] if term.distances else next(iter(survey.with_role("distances")), None)
        )
        if table is None or not isinstance(matrix := table.source.matrix, Sparse):
            continue
        gaps = matrix.side * (matrix.side - 1) - np.count_nonzero(matrix.rows != matrix.columns)
        warning = (
            f"{table.where}: {gaps:,} distances are not listed, and so are 0, not the lengths of "
            "paths. To match two graphs, give --maximise (in Python, maximise=True)."
        )
        if gaps and warning not in table.sheet.warnings:
            table.sheet.warnings.append(warning)
