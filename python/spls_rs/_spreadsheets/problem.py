"""Puts a problem together from its sheets, and says what was read and assumed."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arguments import PathLike
from .._engine import MAX_OBJECTIVES
from .._qap import QAP
from .facilities import facilities_of, positions
from .names import Names, key, shown, words
from .numerals import is_figure
from .objectives import Term, read_bare_flows, read_flows, read_linear, tags, too_many, untagged
from .placements import read_placements
from .sheet import Sheet
from .site import read_site
from .sources import Source, list_sources, with_role

_SITE_ROLES = ("distances", "locations")


def read_problem(
    paths: Sequence[PathLike], distances: PathLike | None = None
) -> tuple[QAP, list[str]]:
    """The problem in some workbooks, CSV files and folders, and what was assumed about it.

    ``distances`` is the file that describes the site, if its name does not say so.
    """
    everything = [*([] if distances is None else [distances]), *paths]
    reader = _Reader(", ".join(os.fspath(path) for path in everything), _sources(paths, distances))
    return reader.problem(), reader.notes()


def _sources(paths: Sequence[PathLike], distances: PathLike | None) -> list[Source]:
    sources = list_sources(paths)
    if distances is not None:
        site = list_sources([distances])
        if len(site) == 1:
            site[0].role = "distances"
        sources = [source for source in site if source.role in _SITE_ROLES] + sources
    if not any(source.role in _SITE_ROLES for source in sources):
        # "Floor 2 distances" will do, as long as nothing is called just "distances".
        for source in sources:
            if {"distances", "distance", "locations"}.intersection(words(source.name)):
                source.role = "locations" if "locations" in words(source.name) else "distances"
    return sources


class _Reader:
    def __init__(self, where: str, sources: list[Source]) -> None:
        self._where = where
        self._sources = sources
        self._sheets: list[Sheet] = []
        self._skipped: list[str] = []

    def notes(self) -> list[str]:
        """One sentence for each sheet about which something was assumed."""
        noted = (sheet for sheet in self._sheets if sheet.notes)
        notes = [
            f"{sheet.title}: {'; '.join(list(dict.fromkeys(sheet.notes))[:12])}." for sheet in noted
        ]
        return notes + ([f"Skipped {', '.join(self._skipped)}."] if self._skipped else [])

    def _load(self, source: Source) -> Sheet:
        sheet = source.load()
        if source.hidden:
            sheet.note("read although it is hidden")
        self._sheets.append(sheet)
        return sheet

    def problem(self) -> QAP:
        """Reads the site, then the objectives, then the pins."""
        measured, plan = (with_role(self._sources, role) for role in ("distances", "locations"))
        main = measured or plan
        if main is None:
            raise ValueError(
                f'{self._where}: no sheet or file is called "distances" or "locations"'
            )
        site = read_site(self._load(main), self._load(plan) if measured and plan else None)
        terms = self._terms(site.locations)
        facilities = facilities_of([term for term in terms if term.kind != "linear"] or terms)
        rows = [positions(term, facilities) for term in terms]
        if len(facilities) > len(site.locations):
            raise ValueError(
                f"{self._where}: {len(facilities)} facilities do not fit on "
                f"{len(site.locations)} locations"
            )
        fixed = {}
        if pins := with_role(self._sources, "pins"):
            if pins.hidden:
                self._skipped.append(f"{shown(pins.name)} (hidden)")
            else:
                fixed = read_placements(self._load(pins), facilities, site.locations)
        _tell_apart(terms)
        objectives = _stacked(terms, rows, len(facilities), len(site.locations))
        try:
            return QAP(
                site.distances,
                **objectives,
                fixed=fixed,
                facility_names=facilities.given,
                location_names=site.locations.given,
                coordinates=site.coordinates,
            )
        except ValueError as error:
            raise ValueError(f"{self._where}: {error}") from None

    def _terms(self, locations: Names) -> list[Term]:
        terms: list[Term] = []
        others = []
        for source in self._sources:
            if source.role == "notes":
                self._skipped.append(f"{shown(source.name)} (notes)")
            elif source.role == "objectives" and source.hidden:
                self._skipped.append(f"{shown(source.name)} (hidden)")
            elif source.role == "objectives":
                sheet = self._load(source)
                if "lin" not in tags(source.name) and (flows := read_flows(sheet, source.name)):
                    terms += flows
                    sheet.rows = []  # The cells take far more memory than the matrix does.
                else:
                    others.append((source, sheet))
                if len(terms) > MAX_OBJECTIVES:
                    raise too_many(source.where)
        # Linear costs are recognised by their names, so they come after the flows.
        facilities = facilities_of(terms) if terms else None
        for source, sheet in others:
            linear = "lin" in tags(source.name)
            term = None
            if linear or locations.given is not None:
                term = read_linear(sheet, source.name, facilities, locations)
            if term := term or (None if linear else read_bare_flows(sheet, source.name)):
                terms.append(term)
            elif linear or source.chosen or _may_be_an_objective(source, sheet):
                raise _unrecognised(source)
            else:
                self._skipped.append(f"{shown(source.name)} (no matrix or list)")
        if not terms:
            raise ValueError(f"{self._where}: found no flows; add a sheet or file per objective")
        return sorted(terms, key=lambda term: self._sheets.index(term.sheet))


def _may_be_an_objective(source: Source, sheet: Sheet) -> bool:
    wide = (row.cells.values() for row in sheet.rows if len(row.cells) > 2)
    inventory = key(source.name) in ("facilities", "departments")
    return not inventory and sum(any(map(is_figure, cells)) for cells in wide) > 1


def _unrecognised(source: Source) -> ValueError:
    advice = '; if it is no part of the problem, start its name with "Notes"'
    return ValueError(
        f"{source.where}: found no matrix with the same names on its rows and columns, no matrix "
        f'of facilities by locations, and no "from, to, amount" list{advice * (not source.chosen)}'
    )


def _tell_apart(terms: list[Term]) -> None:
    """Lists may well share headings, such as "day" and "night". Their own names then go first."""
    counts = Counter(key(untagged(term.name)) for term in terms if term.kind != "linear")
    for term in terms:
        if term.list_name and counts[key(untagged(term.name))] > 1:
            term.name = f"{term.list_name}: {term.name}"


def _stacked(
    terms: list[Term], rows: list[list[int]], facilities: int, locations: int
) -> dict[str, Any]:
    """The objectives as ``QAP`` takes them. Flows and linear costs of one name are one."""
    names: dict[str, str] = {}
    seen: dict[tuple[str, bool], Term] = {}
    for term in terms:
        name = untagged(term.name)
        first = seen.setdefault((key(name), term.kind == "linear"), term)
        if first is not term:
            cause = f"the objective {shown(name)} is already given in {first.sheet.where}"
            raise ValueError(f"{term.sheet.where}: {cause}; rename one of them")
        names.setdefault(key(name), name)
        if len(names) > MAX_OBJECTIVES:
            raise too_many(term.sheet.where)
    dtype = np.result_type(*(term.values for term in terms))
    flows = np.zeros((len(names), facilities, facilities), dtype)
    has_linear = any(term.kind == "linear" for term in terms)
    linear = np.zeros((len(names), facilities, locations), dtype) if has_linear else None
    maximise = [False] * len(names)
    for term, own in zip(terms, rows, strict=True):
        k = list(names).index(key(untagged(term.name)))
        maximise[k] |= "max" in tags(term.name)
        if linear is not None and term.kind == "linear":
            linear[k, own] = term.values
        else:
            flows[k][np.ix_(own, own)] = term.values
    titles = list(names.values())
    return {"flows": flows, "linear": linear, "maximise": maximise, "objective_names": titles}
