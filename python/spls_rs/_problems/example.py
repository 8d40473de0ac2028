"""An invented hospital floor, to try the solver on and to copy as a template."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._common.arguments import Indices
from .qap import QAP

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

_NOTES = (
    "An invented hospital floor. Replace its names and numbers with your own.",
    "Distances: metres along the corridors, from the row's room to the column's.",
    "Locations: where to draw each room. Without Distances, straight lines between these are used.",
    "Patient walking, Goods traffic: journeys a day, from the row's department to the column's.",
    "Each such sheet is one objective. Put (max) in its name to maximise it.",
    "Pins: departments that must stay where they are. This sheet is optional.",
    "Current layout: the layout in use today, to compare with. This sheet is optional.",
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


def example_problem() -> QAP:
    """18 departments for 20 rooms, where short walks for patients conflict with short hauls."""
    return QAP(
        [[_walk(start, end) for end in _ROOMS] for start in _ROOMS],
        {
            name: [[flows.get(start, {}).get(end, 0) for end in _TODAY] for start in _TODAY]
            for name, flows in _FLOWS.items()
        },
        fixed={department: _TODAY[department] for department in _PINNED},
        facility_names=_TODAY,
        location_names=_ROOMS,
        coordinates=list(_ROOMS.values()),
    )


def example_layout() -> Indices:
    """The layout that the example's hospital uses today."""
    return np.array([list(_ROOMS).index(room) for room in _TODAY.values()], np.int64)


def example_sheets() -> dict[str, list[list[Any]]]:
    """The example as a workbook's rows, with today's layout and a page of notes."""
    sheets: dict[str, list[list[Any]]] = {
        "Notes": [[line] for line in _NOTES],
        "Distances": [
            ["From / to", *_ROOMS],
            *([a, *(_walk(a, b) for b in _ROOMS)] for a in _ROOMS),
        ],
        "Locations": [["Name", "x", "y"], *([room, *point] for room, point in _ROOMS.items())],
    }
    for name, flows in _FLOWS.items():
        sheets[name] = [["From / to", *_TODAY]]
        sheets[name] += [[start, *map(flows.get(start, {}).get, _TODAY)] for start in _TODAY]
    for name, departments in (("Pins", _PINNED), ("Current layout", tuple(_TODAY))):
        sheets[name] = [["Facility", "Location"], *([unit, _TODAY[unit]] for unit in departments)]
    return sheets
