"""Puts a row or a block layout together from its tables."""

from __future__ import annotations

from ...._common.errors import ArgumentError, InfeasibleError
from ...._engine import MAX_LOCATIONS
from ...._problems.blocks import BlockLayout
from ...._problems.row import RowLayout
from ...options import Options
from ..names import Names, shown
from ..numerals import Number
from ..roles import Survey
from ..sheet import Label
from ..tables.attributes import is_area
from ..tables.sizes import is_length, is_width
from ..tables.table import Table
from ..vocabulary import FACILITY
from .facilities import facilities_of, likely_misspellings, positions
from .floor import read_floor
from .graphs import check_numbered_alike, maximise_graphs
from .inventory import Inventory, listed_names, with_listed
from .notes import Reading, notes_of, warnings_of
from .sums import objectives_of, tell_apart
from .terms import read_terms

_NEED_LOCATIONS = {
    "pins": "pins do",
    "layout": "today's layout does",
    "allowed": "allowed locations do",
    "forbidden": "forbidden locations do",
    "rules": "rules on distances do",
    "linear": "linear costs do",
    "own distances": "an objective's own distances do",
}


def assemble_sized(survey: Survey, options: Options) -> Reading:
    """With a floor the facilities need areas, and without one, lengths."""
    table, floor = _only(survey, "facilities"), _only(survey, "floor")
    assert table is not None
    _refuse_what_needs_locations(survey, options, "a block layout" if floor else "a row layout")
    terms = read_terms(survey, Names("location", None))
    check_numbered_alike(terms)
    if options.maximise:
        maximise_graphs(survey, terms)
    flowing = facilities_of(terms)
    listing, rows = listed_names(table, FACILITY, flowing)
    facilities = with_listed(table.sheet, list(rows), flowing, MAX_LOCATIONS)
    if further := facilities.all[len(flowing) :]:
        table.sheet.note(f"placed {', '.join(map(shown, further))} too, without any flows")
    listed = {table.sheet.find(label, facilities): row for label, row in rows.items()}
    inventory = Inventory(table, listing, listed)
    heading = _heading(inventory, floor)
    sizes = _sizes(inventory, heading, facilities)
    own = [positions(term, facilities, len(flowing)) for term in terms]
    tell_apart(terms)
    objectives = objectives_of(terms, own, (len(facilities), 0), None)
    del objectives["linear"]
    kind = BlockLayout if floor else RowLayout
    objectives |= read_floor(floor, inventory, heading) if floor else {}
    try:
        problem = kind(sizes, **objectives, facility_names=facilities.given)
    except InfeasibleError as error:
        where = f"{table.where}, row {listed[error.facilities[0]].number}"
        raise error._reworded(f"{where}: {error}") from None
    except ValueError as error:
        raise ValueError(f"{survey.where}: {error}") from None
    inventory.note_unread()
    warnings = likely_misspellings(terms, facilities) + warnings_of(survey, terms)
    return Reading(problem, notes_of(survey), warnings)


def _only(survey: Survey, role: str) -> Table | None:
    tables = [table for table, decision in survey.decisions.items() if decision.role == role]
    if len(tables) > 1:
        raise ValueError(f"{tables[0].where} and {tables[1].where} both give the {role}; keep one")
    return tables[0] if tables else None


def _refuse_what_needs_locations(survey: Survey, options: Options, kind: str) -> None:
    for table, decision in survey.decisions.items():
        if what := _NEED_LOCATIONS.get(decision.role or ""):
            raise ValueError(
                f"{table.where}: {what} not apply to {kind}, which has no locations; add the "
                f'locations, or leave the table out with --sheet "{table.handle}=ignore"'
            )
    for name in ("relocation", "metric", "floor_distance"):
        if getattr(options, name) is not None and getattr(options, name) is not False:
            raise ArgumentError(name, f"does not apply to {survey.where}, which is {kind}")


def _heading(inventory: Inventory, floor: Table | None) -> Label:
    """That of the sizes."""
    table = inventory.table
    if floor is not None:
        if heading := inventory.heading(is_area, "area"):
            return heading
        raise table.error(
            f'on a floor each facility needs an "area"; for a row, leave out {shown(floor.handle)}'
        )
    heading = inventory.heading(is_length, "length")
    # Beside areas, a width is more likely the floor's.
    if heading is None and inventory.heading(is_area, "area") is None:
        heading = inventory.heading(is_width, "width")
    if heading is not None:
        table.sheet.note(f"read as a row, in which each takes up its {shown(heading.name)}")
        return heading
    raise table.error(
        'facilities with areas need somewhere to go: add a sheet "Floor" of its own with a width '
        'and a height, or the rooms as "Locations" or "Distances"'
    )


def _sizes(inventory: Inventory, heading: Label, facilities: Names) -> list[Number]:
    sizes = inventory.numbers(heading)
    for facility, name in enumerate(facilities.all):
        if not sizes.get(facility):
            row = inventory.rows[facility].number if facility in inventory.rows else heading.row
            cause = f"{shown(name)} needs its {shown(heading.name)}, which must be above 0"
            raise inventory.table.sheet.error(row, heading.column, cause)
    return [sizes[facility] for facility in range(len(facilities))]
