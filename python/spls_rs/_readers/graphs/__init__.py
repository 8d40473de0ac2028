"""Reads graphs and sparse matrices: Matrix Market and METIS files."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from ..._common.arguments import PathLike
from ..._common.file_kinds import (
    MATRIX_MARKET_EXTENSIONS,
    PACKED_EXTENSIONS,
    has_banner,
    is_graph,
    start_of,
)
from .lines import Graph, Lines
from .matrix_market import read_matrix_market
from .metis import read_metis

__all__ = ["Graph", "read_graph"]

_METIS_START = re.compile(rb"%|\d+[ \t]+\d+([ \t]+[01]{1,3}([ \t]+\d+)?)?[ \t]*[\r\n]")


def read_graph(path: PathLike) -> Graph | None:
    """The graph in a file, or None if it is something else.

    METIS has no banner. Under another extension than its own, only a faultless file is one.
    """
    file, extension = Path(path), Path(path).suffix.lower()
    if not is_graph(file):
        if extension not in (".csv", ".tsv") and _METIS_START.match(start_of(file)):
            with suppress(ValueError):
                return read_metis(Lines(file))
        return None
    if extension in PACKED_EXTENSIONS:
        raise ValueError(f"{file} is compressed: unpack it first")
    if extension in MATRIX_MARKET_EXTENSIONS or has_banner(file):
        return read_matrix_market(Lines(file))
    return read_metis(Lines(file))
