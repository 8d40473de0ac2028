"""An invented machine line and an invented factory floor, to copy as templates."""

from __future__ import annotations

from typing import Any, TypeAlias

Sheets: TypeAlias = dict[str, list[list[Any]]]
Flows: TypeAlias = dict[str, dict[str, dict[str, int]]]

_LENGTHS = {
    "Saw": 4,
    "Lathe": 6,
    "Mill": 5,
    "Drill": 2,
    "Grinder": 3,
    "Furnace": 8,
    "Washer": 4,
    "Gauging": 2,
    "Marking": 1.5,
    "Packing": 5,
}
_ROW_FLOWS: Flows = {
    "Parts": {
        "Saw": {"Lathe": 60, "Mill": 35},
        "Lathe": {"Mill": 20, "Drill": 25, "Furnace": 15},
        "Mill": {"Drill": 30, "Furnace": 25},
        "Drill": {"Furnace": 20, "Washer": 35},
        "Furnace": {"Grinder": 60},
        "Grinder": {"Washer": 60},
        "Washer": {"Gauging": 95},
        "Gauging": {"Marking": 90, "Grinder": 5},
        "Marking": {"Packing": 90},
    },
    "Operators' walks": {
        "Saw": {"Packing": 18, "Marking": 9},
        "Lathe": {"Gauging": 40, "Grinder": 22},
        "Mill": {"Gauging": 32, "Drill": 14},
        "Grinder": {"Gauging": 28},
        "Furnace": {"Washer": 12, "Saw": 10},
    },
}

# Each one's area, and its own limits on aspect and side.
_AREAS: dict[str, tuple[int, float | None, int | None]] = {
    "Goods in": (120, None, 8),
    "Stores": (300, 4, None),
    "Cutting": (160, None, None),
    "Machining": (340, None, 12),
    "Welding": (180, None, None),
    "Paint shop": (150, 2, None),
    "Assembly": (380, None, 12),
    "Testing": (90, None, None),
    "Dispatch": (140, None, 8),
    "Tool room": (60, None, None),
    "Offices": (130, None, None),
    "Canteen": (80, 2, None),
}
_FLOOR_FLOWS: Flows = {
    "Pallets": {
        "Goods in": {"Stores": 70, "Cutting": 20},
        "Stores": {"Cutting": 35, "Machining": 20, "Assembly": 40},
        "Cutting": {"Machining": 25, "Welding": 30},
        "Machining": {"Welding": 15, "Assembly": 30},
        "Welding": {"Paint shop": 42},
        "Paint shop": {"Assembly": 42},
        "Assembly": {"Testing": 55},
        "Testing": {"Dispatch": 52, "Assembly": 3},
    },
    "Staff walks": {
        "Offices": {"Goods in": 25, "Dispatch": 30, "Testing": 35, "Machining": 20, "Canteen": 40},
        "Tool room": {"Machining": 60, "Cutting": 20, "Assembly": 25},
        "Canteen": {"Assembly": 55, "Machining": 35, "Welding": 20},
        "Goods in": {"Dispatch": 45},
        "Testing": {"Machining": 30, "Welding": 15},
    },
}

_ABOUT_FLOWS = (
    "Each other sheet is one objective: trips a day, from the row's name to the column's.",
    "Put (max) in a sheet's name to maximise it.",
    "A chart or a list of the closeness letters A, E, I, O, U and X is an objective too.",
)


def _charts(flows: Flows, names: list[str]) -> Sheets:
    return {
        title: [["From / to", *names], *([a, *map(own.get(a, {}).get, names)] for a in names)]
        for title, own in flows.items()
    }


def row_sheets() -> Sheets:
    """Ten machines along one aisle."""
    notes = (
        "An invented line of machines. Replace its names and numbers with your own.",
        "Facilities: how much of the line each takes, with its clearance.",
        *_ABOUT_FLOWS,
    )
    return {
        "Notes": [[line] for line in notes],
        "Facilities": [["Name", "Length (m)"], *map(list, _LENGTHS.items())],
        **_charts(_ROW_FLOWS, list(_LENGTHS)),
    }


def block_sheets() -> Sheets:
    """Twelve departments on a floor with a little room to spare."""
    notes = (
        "An invented factory floor. Replace its names and numbers with your own.",
        "Facilities: each one's area, and if need be its own limits on its shape.",
        "Max aspect: how many times longer than wide it may be. Min side: its least width.",
        "Floor: its size, and the limits for facilities that have none of their own.",
        *_ABOUT_FLOWS,
    )
    header = ["Name", "Area (m2)", "Max aspect", "Min side (m)"]
    return {
        "Notes": [[line] for line in notes],
        "Facilities": [header, *([name, *sizes] for name, sizes in _AREAS.items())],
        "Floor": [["Width (m)", "Height (m)", "Max aspect", "Min side (m)"], [60, 37, 3, 5]],
        **_charts(_FLOOR_FLOWS, list(_AREAS)),
    }
