"""``spls example``."""

from enum import Enum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .outputs import check_outputs
from .terminal import note

Kind = Enum("Kind", {name: name for name in ("rooms", "row", "blocks")})  # type: ignore[misc]


def example(
    file: Annotated[Path, Argument(metavar="FILE", help="A new .xlsx file.")],
    *,
    kind: Annotated[
        Kind | None,
        Option(
            help="rooms, the default: a hospital's departments in rooms. row: machines of "
            "different lengths in a line. blocks: departments of different areas on a floor."
        ),
    ] = None,
) -> None:
    """Write an invented workbook to start from: rooms, a row, or blocks on a floor."""
    check_outputs([file], [".xlsx"])
    # By now it may well hold the user's own figures.
    if file.exists():
        raise ValueError(f"{file} already exists: use another name, or remove it first")
    from .._problems.example import example_sheets
    from .._problems.sized_examples import block_sheets, row_sheets
    from .._views.tables import write_workbook

    sheets = {"rooms": example_sheets, "row": row_sheets, "blocks": block_sheets}
    write_workbook(file, sheets[kind.value if kind else "rooms"]())
    note(f"Wrote {file}. Edit it, or give it as it is to 'spls solve'.")
