"""Puts a problem together from its tables, and says what was assumed."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from ...._engine import MAX_OBJECTIVES
from ...._problems.qap import QAP
from ..names import Names, key, shown, some
from ..roles import AS_ASKED, Survey
from ..tables.charts import Chart
from ..tables.table import Table
from ..vocabulary import MAXIMUM, PINS
from .facilities import facilities_of, likely_misspellings, positions
from .objectives import Term, read_flows, read_linear, too_many
from .placements import read_placements
from .site import Site, read_site
from .stray_pins import check_no_pin_column, check_no_placements, check_no_switches


class Reading(NamedTuple):
    """A problem, and what its reader has to say of it."""

    problem: QAP
    notes: list[str]
    """A sentence for each table about which something was assumed."""
    warnings: list[str]
    """What is more likely a slip than meant."""


def assemble(survey: Survey) -> Reading:
    """Reads the site, then the objectives, then the pins."""
    survey.check()
    site = read_site(survey.with_role("distances") + survey.with_role("locations"))
    terms = _terms(survey, site.locations)
    facilities = facilities_of([term for term in terms if term.kind != "linear"] or terms)
    rows = [positions(term, facilities) for term in terms]
    slips = likely_misspellings(terms, facilities)
    if len(facilities) > len(site.locations):
        raise ValueError(
            f"{survey.where}: {len(facilities)} facilities do not fit on {len(site.locations)} "
            f"locations. The facilities are {some(list(map(shown, facilities.all)), 30)}. "
            f"{' '.join(slips)}".rstrip()
        )
    _check_directions(survey, site, terms)
    fixed = read_placements(
        _pins(survey, facilities, site.locations), facilities, site.locations, PINS
    )
    _tell_apart(terms)
    objectives = _stacked(terms, rows, len(facilities), len(site.locations))
    try:
        problem = QAP(
            site.distances,
            **objectives,
            fixed={_named(facilities, f): _named(site.locations, at) for f, at in fixed.items()},
            facility_names=facilities.given,
            location_names=site.locations.given,
            coordinates=site.coordinates,
        )
    except ValueError as error:
        raise ValueError(f"{survey.where}: {error}") from None
    return Reading(problem, _notes(survey), slips + _likely_maximised(terms))


def _likely_maximised(terms: list[Term]) -> list[str]:
    """Only the tag decides, since "Maximum load" is a cost. But "Daylight (max.)" is a slip."""
    return [
        f"{term.table.where}: {shown(term.name)} is minimised; to maximise it, put (max) in its "
        "name."
        for term in terms
        if not term.maximised and MAXIMUM.occurs_in(term.name)
    ]


def describe(table: Table) -> list[str]:
    """What was assumed about a table, as one sentence, if anything was."""
    source = table.source
    title = f"Sheet {source.label!r}" if source.is_worksheet else source.label
    cells = "" if table.alone else f", {table.cells}"
    return [f"{title}{cells}: {'; '.join(table.notes)}."] if table.notes else []


def _notes(survey: Survey) -> list[str]:
    used = survey.with_role("distances", "locations", "flows", "linear", "pins")
    skipped = [
        f"{shown(table.source.name)}{'' if table.alone else f' {table.cells}'} ({why})"
        for table, (role, why, _) in survey.decisions.items()
        if role == "ignore"
    ]
    notes = [sentence for table in used for sentence in describe(table)]
    return notes + ([f"Skipped {', '.join(skipped)}."] if skipped else [])


def _terms(survey: Survey, locations: Names) -> list[Term]:
    tables = survey.with_role("flows", "linear")
    if not tables:
        raise ValueError(f"{survey.where}: found no flows; add a sheet or file per objective")

    def siblings(table: Table) -> list[Table]:
        return [other for other in tables if other.source is table.source]

    terms: list[Term] = []
    for table in survey.with_role("flows"):
        terms += read_flows(table, siblings(table))
        if len(terms) > MAX_OBJECTIVES:
            raise too_many(table.where)
    facilities = facilities_of(terms) if terms else None
    for table in survey.with_role("linear"):
        terms.append(read_linear(table, siblings(table), facilities, locations))
    return sorted(terms, key=lambda term: tables.index(term.table))


def _check_directions(survey: Survey, site: Site, terms: list[Term]) -> None:
    """Which axis is "from" changes the costs only if distances and flows are both asymmetric."""
    lopsided = [t.table for t in terms if t.kind != "linear" and (t.values != t.values.T).any()]
    if lopsided and (site.distances != site.distances.T).any():
        for table in survey.with_role("distances") + lopsided:
            chart = table.content
            if isinstance(chart, Chart) and chart.unclear_direction and chart.frame:
                cause = r'the rows could be "from" or "to"; type From \ To here, or To \ From'
                raise table.sheet.error(chart.frame.header.number, chart.frame.column, cause)


def _named(names: Names, index: int) -> str | int:
    return names.given[index] if names.given else index


def _pins(survey: Survey, facilities: Names, locations: Names) -> list[Table]:
    """The tables of pins, if no other table has some."""
    for table in survey.with_role("distances", "locations"):
        check_no_placements(table, facilities, len(facilities))
    for table in survey.with_role("flows"):
        check_no_placements(table, locations, len(facilities))
    tables = survey.with_role("pins")
    for table in tables + survey.with_role("layout"):
        check_no_pin_column(table)
    for table in tables:
        check_no_switches(table)
        if table.source is not tables[0].source and survey.decisions[table].why != AS_ASKED:
            raise ValueError(f"{tables[0].where} and {table.where} both give the pins; keep one")
    return tables


def _tell_apart(terms: list[Term]) -> None:
    """Lists may well share headings, such as "day" and "night". Their own names then go first."""
    counts = Counter(key(term.name) for term in terms if term.kind != "linear")
    for term in terms:
        if term.list_name and counts[key(term.name)] > 1:
            term.name = f"{term.list_name}: {term.name}"


def _stacked(
    terms: list[Term], rows: list[list[int]], facilities: int, locations: int
) -> dict[str, Any]:
    """The objectives as ``QAP`` takes them. Flows and linear costs of one name are one."""
    names: dict[str, str] = {}
    seen: dict[tuple[str, bool], Term] = {}
    for term in terms:
        name = term.name
        first = seen.setdefault((key(name), term.kind == "linear"), term)
        if first is not term:
            cause = f"the objective {shown(name)} is already given in {first.table.where}"
            raise ValueError(f"{term.table.where}: {cause}; give one of them another name or title")
        names.setdefault(key(name), name)
        if len(names) > MAX_OBJECTIVES:
            raise too_many(term.table.where)
    dtype = np.result_type(*(term.values for term in terms))
    flows = np.zeros((len(names), facilities, facilities), dtype)
    has_linear = any(term.kind == "linear" for term in terms)
    linear = np.zeros((len(names), facilities, locations), dtype) if has_linear else None
    maximise = [False] * len(names)
    for term, own in zip(terms, rows, strict=True):
        k = list(names).index(key(term.name))
        maximise[k] |= term.maximised
        if linear is not None and term.kind == "linear":
            linear[k, own] = term.values
        else:
            flows[k][np.ix_(own, own)] = term.values
    titles = list(names.values())
    return {"flows": flows, "linear": linear, "maximise": maximise, "objective_names": titles}
