"""The arguments that name a problem or a result, which several commands share."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import _instances
from .._qap import QAP
from .terminal import note

Distances = Annotated[
    Path | None,
    Option(metavar="FILE", help="A CSV file of distances or locations, in place of FILE."),
]
Flows = Annotated[
    list[Path] | None,
    Option(metavar="FILE", help="A CSV file of flows, with --distances; repeat for more."),
]
Example = Annotated[
    bool, Option("--example", help="The bundled hospital example, in place of FILE.")
]
Seed = Annotated[int | None, Option(metavar="N", help="Drawn and reported if not given.")]
SavedResult = Annotated[
    Path, Argument(metavar="RESULT", help="A .json file from 'spls solve --output'.")
]


def read_problem(
    file: Path | None, distances: Path | None, flows: list[Path] | None, example: bool
) -> QAP:
    """Reads the problem from the one source given, and says what was read and assumed."""
    if [file is not None, bool(distances or flows), example].count(True) != 1:
        raise ValueError("give one problem: FILE, or --distances with --flows, or --example")
    if bool(distances) != bool(flows):
        raise ValueError("--distances and --flows go together: give both")
    if example:
        from .._example import example_problem

        problem = example_problem()
        note(
            f"The example is a hospital floor: {problem.size} departments, "
            f"{problem.n_locations} rooms, {problem.n_objectives} objectives."
        )
        return problem
    problem, notes = _instances.read_described(file, distances=distances, flows=flows or ())
    for line in notes:
        note(line)
    return problem


def flag(argument: str) -> str:
    """The option that stands for a Python argument."""
    return "--" + argument.replace("_", "-")


@contextmanager
def naming_flags(*arguments: str) -> Iterator[None]:
    """Makes an error that is about one of these Python arguments name its option instead."""
    try:
        yield
    except ValueError as error:
        subject = rf"^({'|'.join(arguments)})(?=:? )"
        raise ValueError(re.sub(subject, lambda found: flag(found[1]), str(error))) from None
