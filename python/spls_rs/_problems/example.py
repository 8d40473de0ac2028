"""An invented hospital floor, to try the solver on and to copy as a template."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._common.arguments import Indices
from .qap import QAP
from .terms import Relocation

# Four rows of five rooms, in metres. Rows A and B face the south corridor, C and D the north one.
_ROW_Y = {"A": 0, "B": 10, "C": 20, "D": 30}
_CORRIDOR_Y = {"A": 5, "B": 5, "C": 25, "D": 25}
_ROOM_X = (0, 12, 24, 36, 48)
_PASSAGE_X = (6, 42)
_ROOMS = {f"{row}{i}": (x, y) for row, y in _ROW_Y.items() for i, x in enumerate(_ROOM_X, 1)}

_TODAY = {
    "Reception": "A1",
    "Emergency": "A2",
    "Outpatients": "A4",
    "Radiology": "B3",
    "Laboratory": "D2",
    "Pharmacy": "B1",
    "Theatres": "C3",
    "Recovery": "C2",
    "Intensive care": "D3",
    "Surgical ward": "C5",
    "Medical ward": "B5",
    "Maternity": "C1",
    "Physiotherapy": "A5",
    "Sterile supply": "B2",
    "Kitchen": "D4",
    "Laundry": "D1",
    "Stores": "B4",
    "Loading bay": "D5",
}
_PINNED = ("Reception", "Loading bay")

# Journeys a day, from each department to others.
_FLOWS = {
    "Patient walking": {
        "Reception": {"Outpatients": 180, "Emergency": 70, "Maternity": 35, "Physiotherapy": 45},
        "Emergency": {"Radiology": 65, "Medical ward": 25, "Intensive care": 10, "Theatres": 12},
        "Outpatients": {"Laboratory": 85, "Pharmacy": 110, "Radiology": 60, "Physiotherapy": 20},
        "Radiology": {"Outpatients": 40, "Emergency": 45},
        "Laboratory": {"Reception": 55},
        "Pharmacy": {"Reception": 105},
        "Theatres": {"Recovery": 42, "Intensive care": 8},
        "Recovery": {"Surgical ward": 36},
        "Intensive care": {"Radiology": 9},
        "Surgical ward": {"Theatres": 30, "Physiotherapy": 28},
        "Medical ward": {"Radiology": 26, "Physiotherapy": 18},
        "Maternity": {"Theatres": 7, "Radiology": 16},
    },
    "Goods traffic": {
        "Loading bay": {
            "Stores": 40,
            "Pharmacy": 26,
            "Kitchen": 18,
            "Laundry": 12,
            "Laboratory": 9,
        },
        "Stores": {"Emergency": 14, "Outpatients": 11, "Theatres": 10, "Sterile supply": 8},
        "Pharmacy": {"Medical ward": 20, "Surgical ward": 14, "Intensive care": 17},
        "Kitchen": {"Medical ward": 16, "Surgical ward": 15, "Maternity": 13},
        "Laundry": {"Maternity": 11, "Medical ward": 9, "Physiotherapy": 7, "Recovery": 6},
        "Sterile supply": {"Theatres": 24, "Emergency": 10, "Maternity": 8},
        "Theatres": {"Sterile supply": 22, "Laboratory": 9, "Laundry": 8},
        "Intensive care": {"Laboratory": 21},
        "Emergency": {"Laboratory": 18},
    },
}

# Only the workbook has these. Today's layout keeps them, and so do the best ones.
_SMALL_ROOMS = ("C1", "D1")
_AREAS = {"Emergency": 80, "Outpatients": 70, "Radiology": 80, "Theatres": 85, "Pharmacy": 40}
_RULES: dict[str, list[list[Any]]] = {
    "Allowed": [
        ["Facility", "Location"],
        *(["Emergency", room] for room in ("A2", "A3", "A4", "B2", "B3", "B4")),
    ],
    "Forbidden": [["Facility", "Location"], ["Kitchen", "A2"], ["Laundry", "A2"]],
    "Rules": [
        ["Facility", "Other", "At least", "At most"],
        ["Emergency", "Radiology", None, 40],
        ["Kitchen", "Laboratory", 30, None],
    ],
}
_CLOSENESS: list[list[Any]] = [
    ["Facility", "Other", "Rating"],
    ["Theatres", "Recovery", "A"],
    ["Theatres", "Intensive care", "E"],
    ["Maternity", "Theatres", "I"],
    ["Laundry", "Kitchen", "X"],
]

_NOTES = (
    "An invented hospital floor. Replace its names and numbers with your own.",
    "Distances: metres along the corridors, from the row's room to the column's.",
    "Locations: where to draw each room, its area and its floor.",
    "Without Distances, they are measured between these: see --metric and --floor-distance.",
    "Patient walking, Goods traffic: journeys a day, from the row's department to the column's.",
    "Each such sheet is one objective. Put (max) in its name to maximise it.",
    "For distances of its own, add a sheet like Distances, called Goods traffic (distances).",
    "The sheets that follow are optional. Delete those that you do not need.",
    "Pins: departments that must stay where they are.",
    "Current layout: the layout in use today. With --relocation, moves from it are an objective.",
    "Departments: each needs a room of at least its area. Fill in moving costs to count those.",
    "Allowed: the only rooms for some departments. One that is not listed may go anywhere.",
    "Forbidden: rooms that a department may not have.",
    "Rules: how many metres apart two departments must be. A blank is no bound.",
    "Notes on closeness: rename it Closeness to make its letters (A, E, I, O, U, X) an objective.",
)


def _walk(start: str, end: str) -> int:
    """Metres from the middle of one room to the middle of another."""
    if start == end:
        return 0
    (x1, y1), (x2, y2) = _ROOMS[start], _ROOMS[end]
    first, second = _CORRIDOR_Y[start[0]], _CORRIDOR_Y[end[0]]
    turns = (x1,) if first == second else _PASSAGE_X
    along = min(abs(x1 - x) + abs(x - x2) for x in turns)
    return abs(y1 - first) + along + abs(first - second) + abs(second - y2)


def example_problem(*, relocation: bool = False) -> QAP:
    """18 departments for 20 rooms, where short walks for patients conflict with short hauls.

    ``relocation`` adds the number of moves from today's layout as a third objective.
    """
    objectives: dict[str, Any] = {
        name: [[flows.get(start, {}).get(end, 0) for end in _TODAY] for start in _TODAY]
        for name, flows in _FLOWS.items()
    }
    problem = QAP(
        [[_walk(start, end) for end in _ROOMS] for start in _ROOMS],
        objectives | ({"Moves": Relocation()} if relocation else {}),
        current=example_layout(),
        fixed={department: _TODAY[department] for department in _PINNED},
        facility_names=_TODAY,
        location_names=_ROOMS,
        coordinates=list(_ROOMS.values()),
    )
    problem._stated.title = "An invented hospital floor"
    return problem


def example_layout() -> Indices:
    """The layout that the example's hospital uses today."""
    return np.array([list(_ROOMS).index(room) for room in _TODAY.values()], np.int64)


def example_sheets() -> dict[str, list[list[Any]]]:
    """The example as a workbook's rows, with today's layout, some rules and a page of notes."""
    sheets: dict[str, list[list[Any]]] = {
        "Notes": [[line] for line in _NOTES],
        "Distances": [
            ["From / to", *_ROOMS],
            *([a, *(_walk(a, b) for b in _ROOMS)] for a in _ROOMS),
        ],
        "Locations": [
            ["Name", "x", "y", "Area", "Floor"],
            *([room, *xy, 60 if room in _SMALL_ROOMS else 90, 0] for room, xy in _ROOMS.items()),
        ],
    }
    for name, flows in _FLOWS.items():
        sheets[name] = [["From / to", *_TODAY]]
        sheets[name] += [[start, *map(flows.get(start, {}).get, _TODAY)] for start in _TODAY]
    for name, departments in (("Pins", _PINNED), ("Current layout", tuple(_TODAY))):
        sheets[name] = [["Facility", "Location"], *([unit, _TODAY[unit]] for unit in departments)]
    sheets["Departments"] = [["Name", "Area", "Moving cost"]]
    sheets["Departments"] += [[unit, _AREAS.get(unit, 55), None] for unit in _TODAY]
    return sheets | _RULES | {"Notes on closeness": _CLOSENESS}
