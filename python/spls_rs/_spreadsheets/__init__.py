"""Reads people's own workbooks and CSV files, and writes tables that are safe to open.

Files become ``sources``, which load into a ``sheet`` of cells. ``matrices`` and ``lists`` find
the table on a sheet; ``site``, ``objectives`` and ``placements`` give it a meaning; ``problem``
puts the parts together.
"""

from .placements import NoLayoutError, read_layout
from .problem import read_problem
from .sources import holds_sheets
from .writing import write_csv, write_workbook

__all__ = [
    "NoLayoutError",
    "holds_sheets",
    "read_layout",
    "read_problem",
    "write_csv",
    "write_workbook",
]
