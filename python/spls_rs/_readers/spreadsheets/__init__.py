"""Reads people's own workbooks and CSV files.

``files`` loads each sheet's cells. A problem is then read in three steps:

1. ``tables`` finds the tables on each sheet.
2. ``roles`` decides what each is for: by its content, and where that leaves a choice, by its name.
3. ``assembly`` lines up their names.
"""

from .assembly.layouts import NoLayoutError, read_layout
from .assembly.problem import assemble
from .files.sources import holds_sheets
from .roles import Survey, is_own_table, survey

__all__ = [
    "NoLayoutError",
    "Survey",
    "assemble",
    "holds_sheets",
    "is_own_table",
    "read_layout",
    "survey",
]
