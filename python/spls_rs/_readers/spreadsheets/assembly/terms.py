"""Reads every table that holds an objective."""

from __future__ import annotations

from ...._engine import MAX_OBJECTIVES
from ..names import Names
from ..roles import Survey
from ..tables.table import Table
from .facilities import facilities_of
from .objectives import Term, read_flows, read_linear, read_rated, too_many
from .ratings import read_ratings


def read_terms(survey: Survey, locations: Names) -> list[Term]:
    """In the order of their tables."""
    tables = survey.with_role("flows", "closeness", "linear")
    if not tables:
        raise ValueError(f"{survey.where}: found no flows; add a sheet or file per objective")

    def siblings(table: Table) -> list[Table]:
        return [other for other in tables if other.source is table.source]

    terms: list[Term] = []
    for table in survey.with_role("flows"):
        terms += read_flows(table, siblings(table))
        if len(terms) > MAX_OBJECTIVES:
            raise too_many(table.where)
    if charts := survey.with_role("closeness"):
        ratings = read_ratings(survey.with_role("ratings"))
        terms += [read_rated(table, siblings(table), ratings) for table in charts]
    facilities = facilities_of(terms) if terms else None
    for table in survey.with_role("linear"):
        terms.append(read_linear(table, siblings(table), facilities, locations))
    return sorted(terms, key=lambda term: tables.index(term.table))
