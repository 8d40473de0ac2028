"""Puts a problem together from its tables, and says what was assumed."""

from __future__ import annotations

from ...._common.errors import InfeasibleError
from ...._problems.forms import is_symmetric
from ...._problems.qap import QAP
from ...options import Options
from ..names import Names, shown, some
from ..roles import AS_ASKED, Survey
from ..tables.charts import Chart
from ..tables.points import Points
from ..tables.table import Table
from ..vocabulary import PINS
from .areas import area_limits, tables_of_areas
from .bounds import read_bounds
from .coordinates import note_unused
from .facilities import facilities_of, likely_misspellings, positions
from .graphs import check_numbered_alike, maximise_graphs, warn_of_gaps
from .inventory import Inventory, read_inventory
from .limits import Limits
from .moves import check_no_other_costs, note_unused_costs, read_current, relocation_of
from .notes import Reading, notes_of, warnings_of
from .objectives import Term
from .own_distances import give_own_distances
from .permissions import read_permissions
from .placements import read_placements
from .sense import check_no_permissions
from .site import Site, read_site
from .sized import assemble_sized
from .stray_pins import check_no_pin_column, check_no_placements, check_no_switches
from .sums import objectives_of, tell_apart
from .terms import read_terms


def assemble(survey: Survey, options: Options) -> Reading:
    """Reads the site, then the objectives, then the rules and today's layout."""
    survey.check()
    if survey.is_sized:
        return assemble_sized(survey, options)
    for table in survey.with_role("floor"):
        raise ValueError(f"{table.where}: a floor's size does not apply where there are locations")
    site = _site(survey, options)
    locations = site.locations
    terms = read_terms(survey, locations)
    check_numbered_alike(terms)
    if options.maximise:
        maximise_graphs(survey, terms)
    flowing = facilities_of([term for term in terms if term.kind != "linear"] or terms)
    facilities, inventories = read_inventory(
        survey, flowing, len(locations), bool(tables_of_areas(survey)), options
    )
    rows = [positions(term, facilities, len(flowing)) for term in terms]
    slips = likely_misspellings(terms, facilities)
    if len(facilities) > len(locations):
        raise _too_many(survey, facilities, locations, slips)
    tell_apart(terms)
    give_own_distances(survey, terms, locations, options)
    _check_directions(survey, site, terms)
    warn_of_gaps(survey, terms)
    pins = _pins(survey, facilities, locations)
    limits = _limits(survey, inventories, facilities, locations)
    fixed = read_placements(pins, facilities, locations, PINS, limits.objection)
    rules = read_bounds(survey.with_role("rules"), facilities, site)
    current = read_current(survey, facilities, locations, options)
    relocation = None
    if options.relocation and current is not None:
        staying = {facility for facility, at in fixed.items() if current[facility] == at}
        check_no_other_costs(survey, inventories)
        relocation = relocation_of(inventories, facilities, staying)
    else:
        note_unused_costs(inventories)
    objectives = objectives_of(terms, rows, (len(facilities), len(locations)), relocation)
    try:
        problem = QAP(
            site.distances,
            **objectives,
            fixed={facilities.argument(f): locations.argument(at) for f, at in fixed.items()},
            allowed=limits.allowed,
            rules=rules,
            current=current,
            facility_names=facilities.given,
            location_names=locations.given,
            coordinates=site.coordinates,
            floors=site.floors,
        )
    except InfeasibleError as error:
        cells = limits.places_of(error.facilities)
        raise error._reworded(f"{survey.where}: {error} (see {cells})") from None
    except ValueError as error:
        raise ValueError(f"{survey.where}: {error}") from None
    _note_unread_columns(survey, inventories)
    return Reading(problem, notes_of(survey), slips + warnings_of(survey, terms))


def _too_many(survey: Survey, facilities: Names, locations: Names, slips: list[str]) -> ValueError:
    sentences = [f"{len(facilities)} facilities do not fit on {len(locations)} locations."]
    if facilities.given is not None:
        sentences.append(f"The facilities are {some(list(map(shown, facilities.all)), 30)}.")
    return ValueError(f"{survey.where}: {' '.join(sentences + slips)}")


def _site(survey: Survey, options: Options) -> Site:
    tables = survey.with_role("distances") + survey.with_role("locations")
    site = read_site(tables, options)
    measured = [tables[0], *survey.with_role("own distances")]
    if not any(isinstance(table.content, Points) for table in measured):
        options.refuse_measuring(tables[0].where)
    return site


def _limits(
    survey: Survey, inventories: list[Inventory], facilities: Names, locations: Names
) -> Limits:
    for inventory in inventories:
        check_no_permissions(inventory.table.sheet, inventory.listing, locations)
    limits = [
        *area_limits(tables_of_areas(survey), inventories, locations),
        *read_permissions(survey.with_role("allowed"), facilities, locations, allowed=True),
        *read_permissions(survey.with_role("forbidden"), facilities, locations, allowed=False),
    ]
    return Limits(limits, facilities, locations)


def _note_unread_columns(survey: Survey, inventories: list[Inventory]) -> None:
    for inventory in inventories:
        inventory.note_unread()
    for table in survey.with_role("locations", "own distances"):
        if isinstance(table.content, Points):
            note_unused(table.sheet, table.content)


def _check_directions(survey: Survey, site: Site, terms: list[Term]) -> None:
    """Which axis is "from" changes the costs only if distances and flows are both asymmetric."""
    for term in (term for term in terms if term.kind != "linear"):
        tables, distances = survey.with_role("distances"), site.distances
        if term.distances is not None:
            tables, distances = [term.distances[0]], term.distances[1]
        if is_symmetric(term.values) or is_symmetric(distances):
            continue
        for table in [*tables, term.table]:
            chart = table.content
            if isinstance(chart, Chart) and chart.unclear_direction and chart.frame:
                cause = r'the rows could be "from" or "to"; type From \ To here, or To \ From'
                raise table.sheet.error(chart.frame.header.number, chart.frame.column, cause)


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
