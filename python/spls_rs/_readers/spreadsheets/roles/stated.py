"""The roles that the user gave, with ``--sheet`` or ``sheets=``."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ...._common.errors import ArgumentError
from ..files.sources import Source
from ..names import key, shown, some, suggestion
from ..sheet import column_letters
from ..tables.table import Table
from .decision import AS_ASKED, ROLES, Decision

_SYNONYMS = {
    "notes": "ignore",
    "skip": "ignore",
    "objective": "flows",
    "fixed": "pins",
    "coordinates": "locations",
    "current layout": "layout",
    "departments": "facilities",
}
_OWN_DISTANCES = re.compile(r"distances of (.+)", re.IGNORECASE)
_CELL = re.compile(r"(.+)!([A-Za-z]{1,3})(\d{1,9})(:\w+)?")


class StatedRoles:
    """The roles that the user gave, by the name of a sheet, a file or a table."""

    def __init__(self, sheets: Mapping[str, str] | None) -> None:
        if not isinstance(sheets, Mapping | None):
            raise ArgumentError("sheets", "must be a mapping from a sheet's name to its role")
        self._roles: dict[str, Decision] = {}
        for name, text in (sheets or {}).items():
            word = _SYNONYMS.get(str(text).strip().lower(), str(text).strip().lower())
            if own := _OWN_DISTANCES.fullmatch(str(text).strip()):
                word = "own distances"
            if word not in ROLES:
                raise ArgumentError(
                    "sheets:",
                    f"the role of {shown(name)} must be one of {', '.join(ROLES)} or "
                    f"'distances of OBJECTIVE', not {shown(text)}",
                )
            self._roles[str(name)] = Decision(word, AS_ASKED, objective=own[1] if own else "")
        self._unused = dict.fromkeys(self._roles)

    def _first(self, names: Sequence[str]) -> Decision | None:
        for name, role in self._roles.items():
            if key(name) in map(key, names):
                self._unused.pop(name, None)
                return role
        return None

    def of_sheet(self, source: Source) -> Decision | None:
        """The role of all of a sheet's tables."""
        return self._first([source.label, source.name])

    def reaches_into(self, source: Source) -> bool:
        """Whether one of the sheet's tables is named by a cell."""
        return any(key(name.rpartition("!")[0]) == key(source.label) for name in self._roles)

    def of_table(self, table: Table) -> Decision | None:
        """By any of its cells, as in ``Flows!E1``, or by its title."""
        titles = [table.title] if table.title else []
        return self._first(titles + [name for name in self._roles if _points_into(name, table)])

    def check_all_used(self, where: str, tables: list[Table]) -> None:
        """Refuses a name that nothing has."""
        known = list(dict.fromkeys(table.handle for table in tables))
        for name in self._unused:
            near = suggestion(name, known) or f"; it has {some(list(map(shown, known)), 20)}"
            raise ValueError(f"{where} has no sheet or table {shown(name)}{near}")


def _points_into(name: str, table: Table) -> bool:
    """Whether a name such as ``Flows!E1`` is one of a table's cells."""
    cell = _CELL.fullmatch(name)
    if cell is None or table.corners is None:
        return False
    if key(cell[1]) not in (key(table.source.label), key(table.source.name)):
        return False
    top, left, bottom, right = table.corners
    columns = map(column_letters, range(left, right + 1))
    return top <= int(cell[3]) <= bottom and cell[2].upper() in columns
