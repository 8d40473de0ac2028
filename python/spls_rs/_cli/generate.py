"""``spls generate``."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .._common.arguments import seed_or_drawn
from .._problems.generators import generate_structured, generate_uniform
from .._readers.instances import write_instance
from .inputs import Seed, naming_flags
from .outputs import OUTPUT, Force, check_outputs
from .terminal import note


def generate(
    n: Annotated[int, Argument(metavar="N", help="The number of facilities.")],
    *,
    objectives: Annotated[int, Option(metavar="M", help="The number of flow matrices.")] = 2,
    correlation: Annotated[
        float, Option(metavar="R", help="Between the first flow matrix and each other: -1 to 1.")
    ] = 0.0,
    structured: Annotated[
        bool, Option("--structured", help="Real-like flows and distances, in place of uniform.")
    ] = False,
    seed: Seed = None,
    output: Annotated[
        Path | None,
        Option(*OUTPUT, metavar="FILE", help="Where to write it. Default: standard output."),
    ] = None,
    force: Force = False,
) -> None:
    """Write a random instance in the Knowles-Corne format."""
    if output is not None:
        if output.suffix.lower() in (".csv", ".tsv", ".xlsx", ".json"):
            raise ValueError(f"{output}: an instance is plain text, so use an extension like .dat")
        check_outputs([output], force=force)
    generator = generate_structured if structured else generate_uniform
    with naming_flags("objectives", "correlation", "seed"):
        seed = seed_or_drawn(seed)
        problem = generator(n, objectives=objectives, correlation=correlation, seed=seed)
    if output is None:
        print(problem._engine.to_text(), end="")
    else:
        write_instance(problem, output, force=force)
    note(f"Wrote {output or 'an instance'} with seed {seed}.")
