"""Reads the distances that an objective has for itself."""

from __future__ import annotations

import numpy as np

from ...._problems.forms import Form, converted
from ...options import Options
from ..names import Names, key, shown, some, suggestion
from ..roles import AS_ASKED, Survey
from ..tables.table import Table
from ..vocabulary import DISTANCES, words
from .objectives import Term
from .site import read_site


def give_own_distances(
    survey: Survey, terms: list[Term], locations: Names, options: Options
) -> None:
    """Sets the ``distances`` of each term that has a table of them."""
    flows = {key(term.name): term for term in terms if term.kind != "linear"}
    for table in survey.with_role("own distances"):
        name = survey.decisions[table].objective
        if (term := flows.get(key(name))) is None:
            names = [term.name for term in flows.values()]
            near = suggestion(name, names) or f"; the flows are {some([*map(shown, names)], 16)}"
            raise ValueError(
                f"{table.where}: these are the distances of {shown(name)}, but no flows are called "
                f"so{near if names else ''}"
            )
        if term.distances is not None:
            both = f"{term.distances[0].where} and {table.where}"
            raise ValueError(f"{both} both give the distances of {shown(term.name)}; keep one")
        term.distances = table, _lined_up(table, locations, options)
        table.sheet.note(f"read as the distances of {shown(term.name)}")
    _warn_if_meant_for_one(survey, [term for term in flows.values() if term.distances is None])


def _warn_if_meant_for_one(survey: Survey, sharing: list[Term]) -> None:
    """Beside coordinates, "Crane distances" may be meant for the crane alone."""
    if len(sharing) < 2 or not survey.with_role("locations"):
        return
    for table in (t for t in survey.with_role("distances") if survey.decisions[t].why != AS_ASKED):
        said = tuple(word for word in words(table.source.name) if word not in DISTANCES)
        for term in (term for term in sharing if said and said == words(term.name)):
            table.sheet.warnings.append(
                f"{table.where}: every objective uses these distances; if they are only for "
                f'{shown(term.name)}, call them "{term.name} (distances)".'
            )


def _lined_up(table: Table, locations: Names, options: Options) -> Form:
    own = read_site([table], options)
    if own.locations.given is None:
        if len(own.locations) != len(locations):
            raise ValueError(
                f"{table.where}: the matrix has no names and {len(own.locations)} rows, but there "
                f"are {len(locations)} locations"
            )
        table.sheet.note(f"has no names, so took its rows for {some(locations.all)}")
        return own.distances
    assert table.content is not None
    order = {table.sheet.find(label, locations): i for i, label in enumerate(table.content.names)}
    for i, name in enumerate(locations.all):
        if i not in order:
            _, row, column = table.content.names[0]
            raise table.sheet.error(row, column, f"these distances lack the location {shown(name)}")
    rows = [order[i] for i in range(len(locations))]
    if isinstance(own.distances, np.ndarray):
        return own.distances[np.ix_(rows, rows)]
    return converted(own.distances, lambda coordinates: coordinates[rows])
