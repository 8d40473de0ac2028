"""``spls example``."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from .outputs import check_outputs
from .terminal import note


def example(
    file: Annotated[Path, Argument(metavar="FILE", help="A new .xlsx file.")],
) -> None:
    """Write a workbook to start from: an invented hospital floor."""
    check_outputs([file], [".xlsx"])
    # By now it may well hold the user's own figures.
    if file.exists():
        raise ValueError(f"{file} already exists: use another name, or remove it first")
    from .._problems.example import example_sheets
    from .._views.tables import write_workbook

    write_workbook(file, example_sheets())
    note(f"Wrote {file}. Edit it, or give it as it is to 'spls solve'.")
